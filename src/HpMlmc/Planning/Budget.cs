using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>What a run may still spend, in work, time and samples.</summary>
/// <param name="state">The run so far.</param>
/// <param name="timeLeft">What is left of the budget of time, if there is one.</param>
internal sealed class Budget(RunState state, TimeSpan? timeLeft)
{
    // The rest is for the samples that run long, since a deadline cuts off the coarse levels.
    private const double TimeShare = 0.8;

    private readonly MlmcOptions _options = state.Study.Options;

    /// <summary>The limit that some counts per level would break, or null if they are within all.</summary>
    public StopReason? BrokenBy(IReadOnlyList<double> counts)
    {
        double work = Added(counts, level => level.Work);
        if (work > 0 && work > _options.MaxWork - state.TotalWork)
        {
            return StopReason.WorkBudget;
        }

        // Another executor has cores unknown here, so the deadline alone holds it.
        if (work > 0 && _options.Executor is null
            && Added(counts, level => level.Pooled.MeanSeconds) / state.Study.Workers > TimeShare * timeLeft?.TotalSeconds)
        {
            return StopReason.TimeBudget;
        }

        return counts.Where((count, l) => count > state.Levels[l].Samples).Any(count => count > _options.MaxSamples) ? StopReason.SampleLimit : null;
    }

    /// <summary>The limit that a new level's warm-up would break, with its cost extrapolated from the levels below.</summary>
    public StopReason? BrokenByNewLevel(long samples)
    {
        LevelState finest = state.Levels[^1];
        double growth = state.Levels.Count > 1 ? Math.Max(1, finest.Work / state.Levels[^2].Work) : 4;
        if (state.Study.StatedWork(state.Levels.Count) is { } stated)
        {
            growth = stated / finest.Work;
        }

        double[] counts = [.. state.Levels.Select(level => level.Samples + (level == finest ? samples * growth : 0))];
        return BrokenBy(counts) is { } reason and not StopReason.SampleLimit ? reason : null;
    }

    /// <summary>The cost of going from the samples at hand to some counts per level.</summary>
    public double Added(IReadOnlyList<double> counts, Func<LevelState, double> cost) =>
        state.Levels.Select((level, l) => counts[l] > level.Samples ? (counts[l] - level.Samples) * cost(level) : 0).Sum();

    /// <summary>The goals, all loosened by the least factor that brings them within the limits.</summary>
    public IReadOnlyList<Goal> Afford(IReadOnlyList<Goal> goals, IAllocator allocator)
    {
        IReadOnlyList<Goal> Loosened(double log) => [.. goals.Select(goal => goal with { Tolerance = Loosen(goal.Tolerance, log) })];

        // At the upper end every goal is sampled already.
        double low = 0;
        double high = 1 + goals.Max(goal => Math.Log(2 * goal.Quantity.StatisticalError) - Math.Log(goal.Tolerance));
        for (int step = 0; step < 50; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = BrokenBy(allocator.Project(state, Loosened(middle))) is null ? (low, middle) : (middle, high);
        }

        return Loosened(high);
    }

    private static double Loosen(double tolerance, double log) => Math.Min(Math.Exp(Math.Log(tolerance) + log), double.MaxValue);
}
