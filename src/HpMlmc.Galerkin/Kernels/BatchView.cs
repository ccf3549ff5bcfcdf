using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>What tells the compiled kernels apart, besides the kind of geometry.</summary>
internal sealed record KernelShape(int Degree, VectorFormat Format, bool Viscous, int SeparableSources, bool Prefetches)
{
    public bool ViscosityVaries { get; init; }

    /// <summary>Whether each element has its own time step. See <see cref="Frame.StepFactors"/>.</summary>
    public bool LocalSteps { get; init; }

    /// <summary>Whether the faces take the flux that cannot break down. See <see cref="RoeFlux.Between"/>.</summary>
    public bool IsRobust { get; init; }

    /// <summary>Whether only a compression counts as a shock.</summary>
    public bool KeepsContacts { get; init; }

    /// <summary>Whether an element may rest in a stage. See <see cref="PairedStages"/>.</summary>
    public bool IsMultirate { get; init; }

    public NavierStokes Gas(KernelBuilder kernel) =>
        new(
            kernel.Array(Frame.Parameters).Read(NavierStokes.CoefficientCount),
            Format.IsSingle ? kernel.Array(Frame.Parameters)[Parameter.BasePressure] : 0,
            ViscosityVaries
        )
        {
            IsSingle = Format.IsSingle,
        };
}

/// <summary>
/// A batch of elements, one in each lane, as its kernels see it. Direction 0 is along ξ, and 1 along η.
/// </summary>
internal abstract class BatchView(KernelBuilder kernel, KernelShape shape, ElementKind kind)
{
    protected KernelBuilder Kernel => kernel;

    protected KernelShape Shape => shape;

    /// <summary>The number of nodes on a line, and of lines in a direction.</summary>
    protected int N => shape.Degree + 1;

    protected LineOperators Operators { get; } = new(shape.Degree);

    protected ElementMetrics Metrics { get; } = new(kernel.Array(Frame.Metrics), kind);

    protected NavierStokes Gas => shape.Gas(kernel);

    protected LanesArray Parameters => kernel.Array(Frame.Parameters);

    protected LanesArray Totals => kernel.Array(Frame.Totals);

    /// <summary>What a parameter that holds the time step must be multiplied by.</summary>
    protected Lanes StepFactor => shape.LocalSteps ? kernel.Array(Frame.StepFactors)[0] : 1;

    /// <summary>β of the <see cref="PairedStages"/>.</summary>
    protected Lanes PairedWeight => kernel.Array(Frame.StepFactors)[0];

    protected LoopIndex[] Line(int direction, LoopIndex line) =>
        [.. Enumerable.Range(0, N).Select(i => direction == 0 ? line * N + i : line + i * N)];

    protected LanesArray StateAt(LoopIndex node) => kernel.Array(Frame.State).From(node * Conserved.Count);

    protected LanesArray RateAt(LoopIndex node) => kernel.Array(Frame.Rate).From(node * Conserved.Count);

    protected Conserved State(LoopIndex node) => Conserved.Of(StateAt(node).Read(Conserved.Count));

    protected Lanes[][] States(LoopIndex[] nodes) => [.. nodes.Select(node => State(node).Components)];

    /// <summary>The point of a side where a line ends. Its components are <see cref="N"/> apart.</summary>
    protected LanesArray SideAt(int side, LoopIndex line) =>
        kernel.Array(Frame.Sides).From(line + side * Frame.SideComponents * N);

    protected LanesArray AcrossAt(int side, LoopIndex line) => kernel.Array(Frame.Across + side).From(line);

    /// <summary>
    /// Adds to the first vector of an array. A change can be less than a float's last bit, so in single precision
    /// Kahan's sum keeps what would be lost, at the index <paramref name="remainder"/>.
    /// </summary>
    protected void Accumulate(LanesArray sum, int remainder, Lanes change)
    {
        var before = sum[0];
        if (!shape.Format.IsSingle)
        {
            sum[0] = before + change;
            return;
        }

        var owed = change + sum[remainder];
        var after = sum[0] = before + owed;
        sum[remainder] = owed - (after - before);
    }
}
