using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>How much geometry the faces of a batch need.</summary>
internal enum FaceKind
{
    /// <summary>Every normal is (1, 0).</summary>
    FacingX1,

    /// <summary>Every normal is (0, 1).</summary>
    FacingX2,

    /// <summary>Each face has one normal.</summary>
    Straight,

    /// <summary>Each node has its own normal.</summary>
    Curved,
}

/// <summary>
/// The numerical flux on a batch of faces, one in each lane, from left to right and per unit of the reference
/// coordinate. The metrics are the unit normal, the length element, and the weight of the penalty: for each node if the
/// faces are curved.
/// </summary>
internal sealed class FaceKernels(KernelBuilder kernel, KernelShape shape, FaceKind kind)
{
    public const int Left = Frame.Across,
        Right = Left + 1,
        Flux = Left + 2;

    /// <summary>The outward fluxes of the artificial viscosity on the two sides.</summary>
    public const int LeftDiffusion = Left + 3,
        RightDiffusion = Frame.Data;

    public const int MetricsPerPoint = 4;

    private readonly int _n = shape.Degree + 1;

    private NavierStokes Gas => shape.Gas(kernel);

    /// <summary>Roe's flux less the mean of the two viscous fluxes.</summary>
    public void InnerFlux()
    {
        ForEachNode(node =>
        {
            var (left, right) = (Trace(Left, node), Trace(Right, node));

            // Each side's load is along its own outward normal.
            var viscous = 0.5 * (Load(Left, node).Flux(left.Velocity) - Load(Right, node).Flux(right.Velocity));
            WriteFlux(node, RoeFlux.Between(left, right, Normal(node), Gas, shape.IsRobust), viscous);
        });
        Prefetcher.AddTo(kernel, shape, StagePart.InnerFlux);
    }

    /// <summary>
    /// Adds the mean of the two sides' artificial diffusion. At a strong shock that could drain the thin side, so it
    /// takes no more from either than the fastest wave could carry away.
    /// </summary>
    public void AddDiffusion() => kernel.Repeat(_n, node =>
        {
            Conserved Read(int array) => Conserved.Of(kernel.Array(array).From(node).Read(Conserved.Count, _n));
            Lanes Fastest(Primitive state) => Gas.FastestWave(state, Normal(node));

            var (left, right) = (Trace(Left, node), Trace(Right, node));
            var flux = 0.5 * (Read(LeftDiffusion) - Read(RightDiffusion));
            var carried = 1 / (MetricsAt(node)[2] * Lanes.Max(Fastest(left), Fastest(right))) * flux;
            var shrink = Lanes.Max(
                LimiterKernel.NeededShrink(Gas.ToConserved(left), -1 * carried),
                LimiterKernel.NeededShrink(Gas.ToConserved(right), carried)
            );
            kernel.Array(Flux).From(node).Write((Read(Flux) + 1 / Lanes.Max(shrink, 1) * flux).Components, _n);
        });

    /// <summary>Writes the trace to the right of a boundary.</summary>
    public void OuterTrace(BoundaryKind boundary) =>
        ForEachNode(node =>
        {
            var data = kernel.Array(Frame.Data).From(node).Read(Conserved.Count, _n);
            kernel
                .Array(Right)
                .From(node)
                .Write(BoundaryPhysics.Outer(boundary, Trace(Left, node), data, Normal(node), Gas).Components, _n);
        });

    public void BoundaryFlux(BoundaryKind boundary) =>
        ForEachNode(node =>
        {
            var (inner, outer) = (Trace(Left, node), Trace(Right, node));
            WriteFlux(
                node,
                BoundaryPhysics.ConvectiveFlux(boundary, inner, outer, Normal(node), Gas, shape.IsRobust),
                BoundaryPhysics.ViscousFlux(
                    boundary,
                    inner,
                    outer,
                    Load(Left, node),
                    MetricsAt(node)[2] * kernel.Array(Frame.Data)[node + 2 * _n],
                    Normal(node)
                )
            );
        });

    private void ForEachNode(Action<LoopIndex> body)
    {
        // Two nodes at a time hide the divisions and roots, and still fit the registers.
        const int together = 2;
        kernel.Repeat(_n / together, group => kernel.Interleave(together, i => body(group * together + i)));
        kernel.Once(() => kernel.Interleave(_n % together, i => body(_n - 1 - i)));
    }

    private Primitive Trace(int side, LoopIndex node) =>
        Primitive.Of(kernel.Array(side).From(node).Read(Primitive.Count, _n));

    private ViscousLoad Load(int side, LoopIndex node) =>
        shape.Viscous
            ? ViscousLoad.Of(kernel.Array(side).From(node + Primitive.Count * _n).Read(ViscousLoad.Count, _n))
            : ViscousLoad.None;

    private LanesArray MetricsAt(LoopIndex node) =>
        kernel.Array(Frame.Metrics).From(kind == FaceKind.Curved ? node * MetricsPerPoint : 0);

    private Vector Normal(LoopIndex node) =>
        kind switch
        {
            FaceKind.FacingX1 => new(1, 0),
            FaceKind.FacingX2 => new(0, 1),
            _ => new(MetricsAt(node)[0], MetricsAt(node)[1]),
        };

    private void WriteFlux(LoopIndex node, Conserved convective, Conserved viscous)
    {
        viscous = shape.Viscous
            ? viscous + Gas.Penalty(Trace(Left, node), Trace(Right, node), MetricsAt(node)[3])
            : viscous;
        kernel.Array(Flux).From(node).Write((MetricsAt(node)[2] * convective - viscous).Components, _n);
    }
}
