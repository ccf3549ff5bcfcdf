using HpMlmc.Analysis;
using HpMlmc.Analysis.Fitting;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Where a run stands, as plain numbers. What to buy next is a pure function of it.</summary>
internal sealed record Standing(IReadOnlyList<LevelCost> Levels, IReadOnlyList<Goal> Goals)
{
    // What a second level is taken to cost against the first, before there is a ratio to go by.
    private const double FirstGrowth = 4;

    /// <summary>The work of a level's sample where the options state it.</summary>
    public Func<int, double?> StatedWork { get; init; } = _ => null;

    /// <summary>The samples with which a level starts.</summary>
    public Func<int, long> WarmUp { get; init; } = _ => 3;

    /// <summary>How many levels the run may use.</summary>
    public int MostLevels { get; init; } = int.MaxValue;

    /// <summary>The work of the samples that lost their place when coarse levels were left out.</summary>
    public double AbandonedWork { get; init; }

    public double Work => AbandonedWork + Levels.Sum(level => level.Samples * level.Work);

    /// <summary>The goals whose statistics have shown more than one value.</summary>
    public IEnumerable<Goal> Varying => Goals.Where(goal => !goal.IsConstant);

    public static Standing Of(RunState state, IEnumerable<Goal> goals) =>
        new([.. state.Terms.Select(level => CostOf(state.Study, level))], [.. goals])
        {
            AbandonedWork = state.Abandoned.Sum(level => level.Samples * level.Work),
            // The user's function of the level may not reach past the last one.
            StatedWork = level => level < state.Study.LevelCount ? state.Study.StatedWork(level) : null,
            WarmUp = state.Study.WarmUp,
            MostLevels = state.Study.LevelCount,
        };

    /// <summary>The cost of going from the samples at hand to some totals per level.</summary>
    public double Added(IReadOnlyList<double> totals, Func<LevelCost, double> cost) =>
        Levels.Select((level, l) => totals[l] > level.Samples ? (totals[l] - level.Samples) * cost(level) : 0).Sum();

    public double AddedWork(IReadOnlyList<double> totals) => Added(totals, level => level.Work);

    /// <summary>
    /// The standing with one more level, whose cost and scatter are extrapolated. Its warm-up is still to pay.
    /// </summary>
    public Standing WithFurtherLevel()
    {
        var finest = Levels[^1];
        double growth =
            StatedWork(Levels.Count) / finest.Work
            ?? (Levels.Count > 1 ? Math.Max(1, finest.Work / Levels[^2].Work) : FirstGrowth);
        long warmUp = WarmUp(Levels.Count);
        var further = new LevelCost(new LevelTarget(0), new SampleCounts(warmUp), growth * finest.Work)
        {
            Seconds = growth * finest.Seconds,
            FastestSeconds = growth * finest.FastestSeconds,
        };
        return this with
        {
            Levels = [.. Levels, further],
            Goals = [.. Goals.Select(goal => goal.WithFurtherLevel(warmUp))],
        };
    }

    public static LevelCost CostOf(Study study, LevelState level) =>
        new(level.Sampled, level.Counts, level.Work)
        {
            WorkDeviation = level.WorkDeviation,
            Seconds = level.Pooled.MeanSeconds,
            FastestSeconds = level.Pooled.FastestSeconds,
            Skipped = level.Skipped,
            MostFitPoints = FitPoints.Most(study, level.Layout),
        };
}
