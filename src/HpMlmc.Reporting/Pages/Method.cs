namespace HpMlmc.Reporting.Pages;

/// <summary>The runs of a comparison that share a name, from the loosest tolerance to the tightest.</summary>
internal sealed record Method(string Name, int Ink, IReadOnlyList<ComparedRun> Runs)
{
    /// <summary>The runs that have a place on an axis of tolerances.</summary>
    public IEnumerable<ComparedRun> WithTolerance => Runs.Where(run => run.Estimate.Tolerance > 0);

    /// <summary>The run that knows the hierarchy best: the one with the most levels, and then the most work.</summary>
    public ComparedRun Deepest =>
        Runs.MaxBy(run => (run.Estimate.Levels.Count(level => level.Samples > 1), run.Result.TotalWork))!;

    public static Method[] Group(IEnumerable<ComparedRun> runs) =>
        [
            .. runs.GroupBy(run => run.Method)
                .Select(
                    (group, index) =>
                        new Method(group.Key, index, [.. group.OrderByDescending(run => run.Estimate.Tolerance)])
                ),
        ];
}
