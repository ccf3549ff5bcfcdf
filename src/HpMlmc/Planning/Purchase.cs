namespace HpMlmc.Planning;

/// <summary>What an iteration buys: samples on the levels at hand, a further level, or both.</summary>
/// <param name="Allocations">The target of each level at hand.</param>
/// <param name="AddsLevel">Whether a further level warms up.</param>
internal sealed record Purchase(IReadOnlyList<Allocation> Allocations, bool AddsLevel = false)
{
    // So many samples reveal a variance that is off by about a third, or an event of a few in a thousand.
    private const long LookSamples = 1000;

    // A look that would add less than half to a level's samples is not worth an iteration.
    private const double LeastLookGrowth = 1.5;

    public static Purchase Nothing(Standing standing) =>
        new([.. standing.Levels.Select(level => new Allocation(level.Sampled))]);

    /// <summary>
    /// Samples that bring each level from a given one on to the same work, so that the cheap ones get the most.
    /// </summary>
    public static Purchase Levelled(Standing standing, IAllocator allocator, int from, double work) =>
        AtLeast(standing, allocator, (level, l) => l < from ? 0 : Math.Round(work / level.Work));

    /// <summary>Samples that only check some levels, each for at most a share of the work so far.</summary>
    public static Purchase Look(Standing standing, IAllocator allocator, Budget budget, int[] levels, double share) =>
        Check(standing, allocator, budget, LeastLookGrowth, (level, l) =>
            levels.Contains(l) ? Math.Min(LookSamples, share * standing.Work / level.Work) : 0
        );

    /// <summary>
    /// Samples that bring each level as near to a count as the budget allows. A level gets none unless they raise its
    /// count by more than a factor.
    /// </summary>
    public static Purchase Check(
        Standing standing,
        IAllocator allocator,
        Budget budget,
        double leastGrowth,
        Func<LevelCost, int, double> samples
    )
    {
        double[] Worthwhile(IEnumerable<double> totals) =>
            [.. standing.Levels.Zip(totals, (level, total) => total > leastGrowth * level.Samples ? total : 0)];

        double[] afforded = Worthwhile(budget.Trim(standing, Worthwhile(standing.Levels.Select(samples))));
        return AtLeast(standing, allocator, (_, l) => Math.Floor(afforded[l]));
    }

    public bool IsEmpty(Standing standing) =>
        !AddsLevel
        && Allocations
            .Select(allocation => allocation.Target)
            .SequenceEqual(standing.Levels.Select(level => level.Sampled));

    /// <summary>The limit that the purchase would break, or null if it is within the budget.</summary>
    public StopReason? Breaks(Standing standing, Budget budget)
    {
        double[] totals = Allocation.Totals(standing, Allocations);
        return AddsLevel
            ? budget.BrokenBy(standing.WithFurtherLevel(), [.. totals, standing.WarmUp(totals.Length)])
            : budget.BrokenBy(standing, totals);
    }

    /// <summary>Samples that bring each level to a count, which a function of it and its number gives.</summary>
    private static Purchase AtLeast(Standing standing, IAllocator allocator, Func<LevelCost, int, double> samples) =>
        new([
            .. standing.Levels.Select(
                (level, l) => new Allocation(allocator.AtLeast(level, SampleSizeOptimizer.Whole(samples(level, l))))
            ),
        ]);
}
