using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>A term's next target, with the optimal count behind it if one was estimated.</summary>
internal sealed record Allocation(SampleCounts Target, SampleSize? Size = null);

/// <summary>What an iteration buys: samples on the levels at hand, a further level, or both.</summary>
/// <param name="Allocations">The target of each level at hand.</param>
/// <param name="AddsLevel">Whether a further level warms up.</param>
internal sealed record Purchase(IReadOnlyList<Allocation> Allocations, bool AddsLevel = false)
{
    public static Purchase Nothing(Standing standing) =>
        new([.. standing.Terms.Select(level => new Allocation(level.Sampled))]);

    /// <summary>Samples that bring each plain correction from a given one on to the same work.</summary>
    public static Purchase Levelled(Standing standing, int from, double work) =>
        AtLeast(standing, (level, l) => l < from || level.Group.IsWeighted ? 0 : Math.Round(work / level.Work));

    /// <summary>Samples that check some levels, for a share of the work so far that is divided among some.</summary>
    public static Purchase Look(Standing standing, Budget budget, int[] levels, int among)
    {
        double work =
            standing.Work
            - levels.Select(standing.Terms.ElementAtOrDefault).Sum(term => term?.Samples * term?.Work ?? 0);
        return Check(standing, budget, (term, l) =>
            levels.Contains(l)
                ? Math.Min(Tuning.LookSamples, standing.WarmUp(l) + (Tuning.SideShare / among * work / term.Work))
                : 0
        );
    }

    /// <summary>
    /// Samples that bring each level as near to a count as the budget allows. A level gets none unless they raise its
    /// count enough.
    /// </summary>
    public static Purchase Check(Standing standing, Budget budget, Func<TermCost, int, double> samples)
    {
        double[] Worthwhile(IEnumerable<double> totals) =>
            [.. standing.Terms.Zip(totals, (level, total) => total > Tuning.Slack * level.Samples ? total : 0)];

        double[] afforded = Worthwhile(budget.Trim(standing, Worthwhile(standing.Terms.Select(samples))));
        return AtLeast(standing, (_, l) => Math.Floor(afforded[l]));
    }

    public bool IsEmpty(Standing standing) =>
        !AddsLevel
        && Allocations
            .Select(allocation => allocation.Target)
            .SequenceEqual(standing.Terms.Select(level => level.Sampled));

    /// <summary>The limit that the purchase would break, or null if it is within the budget.</summary>
    public StopReason? Breaks(Standing standing, Budget budget)
    {
        double[] totals = standing.Totals(Allocations);
        return AddsLevel
            ? budget.BrokenBy(standing.WithFurtherLevel(), [.. totals, standing.WarmUp(totals.Length)])
            : budget.BrokenBy(standing, totals);
    }

    /// <summary>Samples that bring each level to a count, which a function of it and its number gives.</summary>
    private static Purchase AtLeast(Standing standing, Func<TermCost, int, double> samples) =>
        new([
            .. standing.Terms.Select(
                (level, l) => new Allocation(standing.AtLeast(l, SampleSizeOptimizer.Whole(samples(level, l))))
            ),
        ]);
}
