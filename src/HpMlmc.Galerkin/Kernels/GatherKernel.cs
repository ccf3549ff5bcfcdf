using System.Collections.Concurrent;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// Collects face data, [component][node], from the lanes of several sources. Each source has a permutation and a mask
/// of the lanes that it fills. One with other nodes than the target is projected onto these, which keeps its integral.
/// </summary>
/// <param name="format">The vectors.</param>
/// <param name="nodes">The target's nodes.</param>
/// <param name="components">The components. As many as a side has are those of a side.</param>
/// <param name="sources">Each source's nodes, and whether it runs the other way along the face.</param>
internal sealed class GatherKernel(VectorFormat format, int nodes, int components, (int Nodes, bool Reversed)[] sources)
{
    public const int Pattern = 0,
        Target = 1,
        FirstSource = 2;

    // The limiter keeps a trace positive only at its own nodes. Between them it is held to this share of the least.
    private const double LeastShare = 0.5;

    private static readonly ConcurrentDictionary<(VectorFormat, int, int, string), Kernel> Compiled = new();

    public Kernel Compile() =>
        Compiled.GetOrAdd((format, nodes, components, string.Concat(sources)), _ => new("Gather", format, Record));

    private void Record(KernelBuilder kernel)
    {
        var pattern = kernel.Array(Pattern);
        var isPositive = kernel.Table(
            Enumerable.Range(0, components).Select(c => c is >= Primitive.FirstPositive and < Primitive.Count ? 1.0 : 0)
        );
        kernel.Repeat(components, component =>
        {
            Lanes From(int source, int node) =>
                Lanes.Permute(
                    kernel.Array(FirstSource + source)[
                        component * sources[source].Nodes
                            + (sources[source].Reversed ? sources[source].Nodes - 1 - node : node)
                    ],
                    pattern[2 * source]
                );
            Lanes Either(int source, Lanes own, Lanes others) => Lanes.Where(pattern[2 * source + 1], own, others);

            Lanes[]? target = null;
            foreach (var alike in Enumerable.Range(0, sources.Length).GroupBy(source => sources[source].Nodes))
            {
                Lanes Merged(int node) =>
                    alike.Skip(1).Aggregate(From(alike.First(), node), (sum, one) => Either(one, From(one, node), sum));
                var values = Resized([.. Enumerable.Range(0, alike.Key).Select(Merged)], isPositive[component]);
                target = target is null
                    ? values
                    : [.. values.Zip(target, (own, others) => Either(alike.First(), own, others))];
            }

            kernel.Array(Target).From(component * nodes).Write(target!);
        });
    }

    private Lanes[] Resized(Lanes[] values, Lanes isPositive)
    {
        if (values.Length == nodes)
        {
            return values;
        }

        double[][] shares = Projection.Between(values.Length, nodes);
        var resized = new EvenOddMatrix(nodes, 1, (to, from) => shares[to][from]).Apply(values);
        var least = LeastShare * values.Aggregate(Lanes.Min);
        return components == Frame.SideComponents
            ? Array.ConvertAll(resized, value => Lanes.Where(isPositive > 0, Lanes.Max(value, least), value))
            : resized;
    }
}
