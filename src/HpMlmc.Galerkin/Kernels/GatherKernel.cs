using System.Collections.Concurrent;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// Collects face data, [component][node], from the lanes of several sources. Each source has a permutation and a mask
/// of the lanes that it fills. The last <paramref name="Reversed"/> sources run the other way along the face.
/// </summary>
internal sealed record GatherKernel(VectorFormat Format, int Nodes, int Components, int Sources, int Reversed)
{
    public const int Pattern = 0,
        Target = 1,
        FirstSource = 2;

    private static readonly ConcurrentDictionary<GatherKernel, Kernel> Compiled = new();

    public Kernel Compile() => Compiled.GetOrAdd(this, gather => new("Gather", gather.Format, gather.Record));

    private void Record(KernelBuilder kernel) => kernel.Repeat(Components, component =>
        {
            var pattern = kernel.Array(Pattern);
            for (int node = 0; node < Nodes; node++)
            {
                Lanes From(int source) =>
                    Lanes.Permute(
                        kernel.Array(FirstSource + source)[
                            component * Nodes + (source < Sources - Reversed ? node : Nodes - 1 - node)
                        ],
                        pattern[2 * source]
                    );

                kernel.Array(Target)[component * Nodes + node] = Enumerable
                    .Range(1, Sources - 1)
                    .Aggregate(From(0), (others, source) => Lanes.Where(pattern[2 * source + 1], From(source), others));
            }
        });
}
