using HpMlmc.Options;

namespace HpMlmc.Planning;

/// <summary>What a run may still spend, in work, time and samples. Null stands for no limit.</summary>
/// <remarks>The time is summed over the workers, and the samples are those of any one level.</remarks>
internal sealed record Budget(double? Work = null, double? CoreSeconds = null, long? Samples = null)
{
    public static Budget Of(Study study, Standing standing, TimeSpan? timeLeft)
    {
        double spent = standing.Terms.Sum(level => level.Samples * level.Seconds);

        // A reserve is for the samples that run long, since a deadline cuts off the coarse levels. Another executor has
        // cores unknown here, so its iterations grow until the deadline ends one.
        double? seconds =
            timeLeft is not { } left ? null
            : study.Options.Executor is null ? (1 - Tuning.SideShare) * left.TotalSeconds * study.Workers
            : Tuning.Growth * spent;
        return new Budget(study.Options.MaxWork - standing.Work, seconds, study.Options.MaxSamples);
    }

    /// <summary>The limit that some totals per level would break, or null if they are within all.</summary>
    public StopReason? BrokenBy(Standing standing, IReadOnlyList<double> totals)
    {
        double work = standing.AddedWork(totals);
        return work == 0 ? null
            : work > Work ? StopReason.WorkBudget
            : standing.Added(totals, level => level.Seconds) > CoreSeconds ? StopReason.TimeBudget
            : totals.Where((total, l) => total > standing.Terms[l].Samples).Any(total => total > Samples)
                ? StopReason.SampleLimit
            : null;
    }

    /// <summary>Cuts totals per level to the budget. Each level keeps the same share of the samples it adds.</summary>
    public double[] Trim(Standing standing, IEnumerable<double> totals)
    {
        double[] capped = [.. totals.Select(total => Math.Min(total, Samples ?? total))];
        double Share(double? left, Func<TermCost, double> cost) =>
            standing.Added(capped, cost) is > 0 and var added && added > left ? Math.Max(left.Value, 0) / added : 1;

        double share = Math.Min(Share(Work, level => level.Work), Share(CoreSeconds, level => level.Seconds));
        return [.. standing.Terms.Zip(capped, (level, total) => double.Lerp(level.Samples, total, share))];
    }
}
