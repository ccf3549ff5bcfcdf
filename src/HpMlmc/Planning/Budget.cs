using HpMlmc.Options;

namespace HpMlmc.Planning;

/// <summary>What a run may still spend, in work, time and samples. Null stands for no limit.</summary>
/// <param name="Work">The work that is left.</param>
/// <param name="CoreSeconds">The time that is left, summed over the workers.</param>
/// <param name="Samples">The most samples that a level may have.</param>
internal sealed record Budget(double? Work = null, double? CoreSeconds = null, long? Samples = null)
{
    // The rest is for the samples that run long, since a deadline cuts off the coarse levels.
    private const double TimeShare = 0.8;

    // Another executor has cores unknown here. Its iterations grow by at most this factor, until the deadline ends one.
    private const double MostGrowth = 8;

    public static Budget Of(Study study, Standing standing, TimeSpan? timeLeft)
    {
        double spent = standing.Levels.Sum(level => level.Samples * level.Seconds);
        double? seconds =
            timeLeft is not { } left ? null
            : study.Options.Executor is null ? TimeShare * left.TotalSeconds * study.Workers
            : MostGrowth * spent;
        return new Budget(study.Options.MaxWork - standing.Work, seconds, study.Options.MaxSamples);
    }

    /// <summary>The limit that some totals per level would break, or null if they are within all.</summary>
    public StopReason? BrokenBy(Standing standing, IReadOnlyList<double> totals)
    {
        double work = standing.AddedWork(totals);
        return work == 0 ? null
            : work > Work ? StopReason.WorkBudget
            : standing.Added(totals, level => level.Seconds) > CoreSeconds ? StopReason.TimeBudget
            : totals.Where((total, l) => total > standing.Levels[l].Samples).Any(total => total > Samples)
                ? StopReason.SampleLimit
            : null;
    }

    /// <summary>Cuts totals per level to the budget. Each level keeps the same share of the samples it adds.</summary>
    public double[] Trim(Standing standing, IEnumerable<double> totals)
    {
        double[] capped = [.. totals.Select(total => Math.Min(total, Samples ?? total))];
        double Share(double? left, Func<LevelCost, double> cost) =>
            standing.Added(capped, cost) is > 0 and var added && added > left ? Math.Max(left.Value, 0) / added : 1;

        double share = Math.Min(Share(Work, level => level.Work), Share(CoreSeconds, level => level.Seconds));
        return [.. standing.Levels.Zip(capped, (level, total) => double.Lerp(level.Samples, total, share))];
    }
}
