using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// Sponge zones. Each node has the target Ū, the strength d·σ, and the rate 1/Δ at which the target follows the state.
/// In single precision, what rounding cut off the targets follows in the same layout.
/// </summary>
internal sealed class SpongeKernels(KernelBuilder kernel, KernelShape shape)
    : BatchView(kernel, shape, ElementKind.Affine)
{
    public const int Strength = Conserved.Count,
        Following = Strength + 1,
        PerNode = Following + 1;

    /// <summary>The length of a batch's array.</summary>
    public static int Vectors(int nodes, VectorFormat format) => (format.IsSingle ? 2 : 1) * nodes * PerNode;

    /// <summary>Adds the source −d·σ·(U − Ū).</summary>
    public void Damp() => Kernel.Repeat(N * N, node =>
        {
            var rate = Conserved.Of(RateAt(node).Read(Conserved.Count));
            RateAt(node).Write((rate - SpongeAt(node)[Strength] * (State(node) - Target(node))).Components);
        });

    /// <summary>Moves the running means on by one step.</summary>
    public void Follow() => Kernel.Repeat(N * N, node =>
        {
            var share = Lanes.Min(Parameters[Parameter.TimeStep] * SpongeAt(node)[Following], 1);
            foreach (var (c, change) in (share * (State(node) - Target(node))).Components.Index())
            {
                Accumulate(SpongeAt(node).From(c), N * N * PerNode, change);
            }
        });

    private LanesArray SpongeAt(LoopIndex node) => Kernel.Array(Frame.Data).From(node * PerNode);

    private Conserved Target(LoopIndex node) => Conserved.Of(SpongeAt(node).Read(Conserved.Count));
}
