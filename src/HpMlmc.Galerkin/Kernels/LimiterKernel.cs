using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;
using static HpMlmc.Galerkin.Simd.Lanes;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// The positivity limiter of Zhang and Shu. It scales an element towards its mean until density and pressure, at the
/// nodes and on the sides, reach a share of the mean's. An element that does so already keeps its bits.
/// </summary>
internal sealed class LimiterKernel(KernelBuilder kernel, KernelShape shape, ElementKind kind)
    : BatchView(kernel, shape, kind)
{
    public const double Floor = 0.01;

    private const int Shrink = 0,
        Volume = 1,
        Sums = 2;

    private Conserved Mean => 1 / Totals[Volume] * Conserved.Of(Totals.From(Sums).Read(Conserved.Count));

    /// <summary>2ρ times the amount by which the internal energy exceeds a floor. It needs no division.</summary>
    public static Lanes Excess(Conserved state, Lanes floor) =>
        (state.Density + state.Density) * (state.Energy - floor)
        - state.Momentum.X1 * state.Momentum.X1
        - state.Momentum.X2 * state.Momentum.X2;

    /// <summary>
    /// Zero for a finite value, and otherwise NaN. It is added to a result, since a minimum may drop a NaN.
    /// </summary>
    public static Lanes ZeroIfFinite(Lanes value) => value - value;

    /// <summary>The result is positive unless the mean itself is no physical state.</summary>
    public void Limit()
    {
        var weights = Kernel.Table(Operators.Weights);
        Kernel.Once(() => Totals.Write([1, 0, 0, 0, 0, 0]));
        Kernel.Repeat(N, row =>
        {
            var weighted = Line(0, row)
                .Select(node =>
                    (Lanes[])[Metrics.RelativeVolume(node), .. (Metrics.RelativeVolume(node) * State(node)).Components]
                );
            var means = Operators.Mean.Apply([.. weighted])[0];
            Totals.From(Volume).Write([.. means.Select((mean, k) => Totals[Volume + k] + weights[row] * mean)]);
        });
        Kernel.Repeat(N, line =>
        {
            var row = States(Line(0, line));
            Lanes[][] points = [.. row, .. Operators.Trace.Apply(row), .. Operators.Trace.Apply(States(Line(1, line)))];
            Totals[Shrink] = points
                .Select(point => NeededShrink(Mean, Conserved.Of(point) - Mean))
                .Aggregate(Totals[Shrink], Max);
        });
        Kernel.Repeat(N * N, node =>
        {
            var limited = Mean + 1 / Totals[Shrink] * (State(node) - Mean);
            StateAt(node)
                .Write([
                    .. limited.Components.Zip(State(node).Components, (changed, kept) =>
                        Where(Totals[Shrink] > 1, changed, kept)
                    ),
                ]);
        });
        Kernel.Once(() => Totals[0] = Min(Mean.Density, Excess(Mean, 0)) + ZeroIfFinite(Excess(Mean, 0)));
    }

    /// <summary>
    /// The factor s by which a deviation must shrink. The excess of mean + deviation/s is a quadratic in 1/s.
    /// </summary>
    public static Lanes NeededShrink(Conserved mean, Conserved deviation)
    {
        var floor = Floor * Excess(mean, 0) / (2 * mean.Density);
        var (constant, quadratic) = (Excess(mean, floor), Excess(deviation, 0));
        var halfLinear =
            deviation.Density * (mean.Energy - floor)
            + deviation.Energy * mean.Density
            - deviation.Momentum.Dot(mean.Momentum);
        var forPressure = (Sqrt(Max(halfLinear * halfLinear - constant * quadratic, 0)) - halfLinear) * (1 / constant);
        return Max(forPressure, deviation.Density * (-1 / ((1 - Floor) * mean.Density)));
    }
}
