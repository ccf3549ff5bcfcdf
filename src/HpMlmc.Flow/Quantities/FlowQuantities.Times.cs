using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

// What a flow that never settles does over the sample times.
public static partial class FlowQuantities
{
    /// <summary>The mean of any quantity over the solver's sample times: a field, a curve or a number.</summary>
    /// <remarks>
    /// The quantity is evaluated at each of those times, in every later solve of this solver. So it must be one of an
    /// instant, and not of a whole series.
    /// </remarks>
    /// <param name="solver">The solver, with two or more sample times.</param>
    /// <param name="quantity">The quantity, whose name the mean has too.</param>
    /// <param name="tapered">
    /// Whether a Hann window weights the times. A periodic flow's mean then hardly depends on where the window ends.
    /// </param>
    public static IQuantityOfInterest<FlowSolution> TimeMean(
        this FlowLevelSolver solver,
        IQuantityOfInterest<FlowSolution> quantity,
        bool tapered = false
    ) => Moment(solver, quantity?.Name ?? throw new ArgumentNullException(nameof(quantity)), quantity, null, tapered);

    /// <summary>The variance of any quantity over the solver's sample times.</summary>
    /// <param name="solver">The solver, with two or more sample times.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="quantity">The quantity.</param>
    /// <param name="tapered">See <see cref="TimeMean"/>.</param>
    public static IQuantityOfInterest<FlowSolution> TimeVariance(
        this FlowLevelSolver solver,
        string name,
        IQuantityOfInterest<FlowSolution> quantity,
        bool tapered = false
    ) => solver.TimeCovariance(name, quantity, quantity, tapered);

    /// <summary>The covariance of two quantities over the solver's sample times, such as a Reynolds stress.</summary>
    /// <param name="solver">The solver, with two or more sample times.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="first">One quantity.</param>
    /// <param name="second">Another, whose values lie at the same places.</param>
    /// <param name="tapered">See <see cref="TimeMean"/>.</param>
    public static IQuantityOfInterest<FlowSolution> TimeCovariance(
        this FlowLevelSolver solver,
        string name,
        IQuantityOfInterest<FlowSolution> first,
        IQuantityOfInterest<FlowSolution> second,
        bool tapered = false
    ) => Moment(solver, name, first, second ?? throw new ArgumentNullException(nameof(second)), tapered);

    /// <summary>The <see cref="MainFrequency"/> of a signal at the solver's sample times, which must be even.</summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="signal">
    /// The signal, such as <c>flow =&gt; flow.ForceSeries("wall").Select(f =&gt; f.X2)</c>.
    /// </param>
    public static IQuantityOfInterest<FlowSolution> Frequency(
        this FlowLevelSolver solver,
        string name,
        Func<FlowSolution, IEnumerable<double>> signal
    )
    {
        Check(solver, name, signal);
        string what = $"The frequency '{name}'";
        if (solver.Options.SampleTimes.Count < MainFrequency.FewestSamples)
        {
            throw new ArgumentException($"{what} needs at least {MainFrequency.FewestSamples} sample times.");
        }

        Interval(solver.Options.SampleTimes, what);
        return Quantity.Scalar(name, (FlowSolution flow) =>
            MainFrequency.Of([.. signal(flow)], Interval(flow.SampleTimes, what))
        );
    }

    private static TimeMoment Moment(
        FlowLevelSolver solver,
        string name,
        IQuantityOfInterest<FlowSolution> first,
        IQuantityOfInterest<FlowSolution>? second,
        bool tapered
    )
    {
        Check(solver, name, first);
        if (first is ISolveWatcher || second is ISolveWatcher)
        {
            throw new ArgumentException($"The quantity '{name}' would average what is an average over time already.");
        }

        var moment = new TimeMoment(name, first, second, tapered);
        _ = moment.Watch(level: 0, solver.Options.SampleTimes);
        solver.Watchers.Enqueue(moment);
        return moment;
    }

    private static double Interval(IReadOnlyList<double> times, string what)
    {
        double interval = times.Count < 2 ? 0 : (times[^1] - times[0]) / (times.Count - 1);
        return
            interval > 0
            && times.Index().All(time => Math.Abs(time.Item - times[0] - time.Index * interval) <= 1e-6 * interval)
            ? interval
            : throw new ArgumentException($"{what} needs two or more evenly spaced sample times.");
    }
}
