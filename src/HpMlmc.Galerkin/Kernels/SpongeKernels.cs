using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// Sponge zones. Each node has the target Ū, the strength d·σ, and the rate 1/Δ at which the target follows the state.
/// </summary>
internal sealed class SpongeKernels(KernelBuilder kernel, KernelShape shape)
    : BatchView(kernel, shape, ElementKind.Affine)
{
    public const int Strength = Conserved.Count,
        Following = Strength + 1,
        PerNode = Following + 1;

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
            SpongeAt(node).Write((Target(node) + share * (State(node) - Target(node))).Components);
        });

    private LanesArray SpongeAt(LoopIndex node) => Kernel.Array(Frame.Data).From(node * PerNode);

    private Conserved Target(LoopIndex node) => Conserved.Of(SpongeAt(node).Read(Conserved.Count));
}
