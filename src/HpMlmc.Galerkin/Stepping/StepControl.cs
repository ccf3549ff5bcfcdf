namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// Chooses the length and the scheme of each step in time. A step with shock capturing that breaks down is taken back,
/// and so is a multirate one that the flow has outrun. A shorter and safer one then takes its place.
/// </summary>
internal sealed class StepControl(Stepper stepper, Team team, double endTime)
{
    // Positivity is sure at about this share of the default scheme's step, unless a boundary lets in faster gas.
    private const double RobustShare = 0.25;
    private const int MostHalvings = 20;

    // Heun's scheme is a mean of Euler steps, each of which keeps the means physical.
    private static readonly RungeKuttaScheme Heun = new([0, -1], [1, 0.5], 1, 1);

    private readonly Discretization _grid = stepper.Discretization;

    private static RungeKuttaScheme Usual => RungeKuttaScheme.FourthOrder;

    /// <summary>Takes one step towards a time that it must not pass.</summary>
    /// <returns>The time that is reached, and the node-stages.</returns>
    public (double Time, long Work) Advance(double time, double stop, int threads)
    {
        double stable = stepper.StableStep(time, endTime);
        var (scheme, step) = ShortStep(stop - time, stable) is { } shorter ? (Usual, shorter) : (_grid.Scheme, stable);
        scheme = scheme.IsMultirate ? RungeKuttaScheme.MultirateFor((stop - time) / stable) : scheme;

        // A step may stretch by a rounding error, so that no sliver of one is left over.
        double next = stop - time <= step * (1 + 1e-9) ? stop : time + step;
        if (_grid.ShockCapturing is null && !scheme.IsMultirate)
        {
            return (next, stepper.Step(scheme, time, next - time, team, threads));
        }

        stepper.Rollback.Keep();
        try
        {
            long work = stepper.Step(scheme, time, next - time, team, threads);
            if (stepper.HaveStagesSufficed)
            {
                return (next, work);
            }
        }
        catch (FlowBreakdownException) { }

        double usualStep = stable / _grid.Scheme.ConvectiveFactor;
        if (!scheme.IsMultirate)
        {
            return StepRobustly(time, Math.Min(next, time + RobustShare * usualStep), threads);
        }

        next = Math.Min(next, time + usualStep);
        stepper.Rollback.TakeBack();
        return (next, Wasted(scheme.Stages) + stepper.Step(Usual, time, next - time, team, threads));
    }

    /// <summary>
    /// The step of the default scheme if such steps cover a time in fewer stages than one long step has, or else null.
    /// </summary>
    private double? ShortStep(double timeLeft, double longStep)
    {
        double step = longStep / Math.Max(_grid.Scheme.ConvectiveFactor, _grid.Scheme.ViscousFactor);
        return _grid.Scheme.HasLongSteps && Math.Ceiling(timeLeft / step) * Usual.Stages < _grid.Scheme.Stages
            ? step
            : null;
    }

    // The viscosity is still that of the step's start, since it is spread only after a step that succeeds.
    private (double Time, long Work) StepRobustly(double time, double next, int threads)
    {
        try
        {
            stepper.ChooseFlux(isRobust: true);
            for (int halvings = 0; ; halvings++, next = (time + next) / 2)
            {
                stepper.Rollback.TakeBack();
                long wasted = Wasted(_grid.Scheme.Stages + halvings * Heun.Stages);
                try
                {
                    return (next, wasted + stepper.Step(Heun, time, next - time, team, threads));
                }
                catch (FlowBreakdownException) when (halvings + 1 < MostHalvings && (time + next) / 2 > time) { }
            }
        }
        finally
        {
            stepper.ChooseFlux(isRobust: false);
        }
    }

    /// <summary>The node-stages of so many stages that were taken back.</summary>
    private long Wasted(int stages) => (long)stages * _grid.Layout.Count;
}
