using HpMlmc.Analysis;

namespace HpMlmc.Planning.Rules;

/// <summary>What a fit needs beside the samples that its errors ask for, and when it is given up.</summary>
internal static class FitSupport
{
    /// <summary>Buys the solves without which a fit's error says too little.</summary>
    public static Decision? Next(Situation run)
    {
        if (
            !(run.Study.StartsWithFit || (run.Study.IsAutomatic && run.Buying.Limit is not null))
            || run.Standing.Placing is not { } design
        )
        {
            return null;
        }

        var standing = run.Standing;
        double Room(TermCost term) => Math.Max(0, design.Capacity(term.Group) - term.Sampled[design.Id].Points);
        double[] totals = run.Budget.Trim(
            standing,
            standing.Terms.Select(term => term.Samples + Math.Min(Room(term), design.Lacking(run.State, term.Group)))
        );
        var targets = standing.Terms.Zip(totals, (term, total) =>
            term.Sampled.Plus(design.Id, Math.Max(0, Math.Floor(total - term.Samples)))
        );
        return run.Propose(
            new([.. targets.Select(target => new Allocation(target))]),
            "solves that put the fit to the test"
        );
    }

    /// <summary>
    /// Leaves a statistic to ordinary samples once the fit has had all the points that it is worth, or ends the run if
    /// those cannot answer it.
    /// </summary>
    public static Decision? GiveUp(Situation run)
    {
        if (
            run.Study.Table is null
            || run.Study.Designs.OfType<IPlacingDesign>().SingleOrDefault() is not { IsOffered: true } design
        )
        {
            return null;
        }

        if (
            run.State.Terms.Any(term => design.Capacity(term.Samples.Group) == 0)
            && run.Study.Options.Statistics.FirstOrDefault(one => one.NeedsRows && !run.Study.IsSampled(one))
                is { } asked
        )
        {
            return run.Study.CountsFailedSolves(asked)
                ? new(
                    StopReason.SampleLimit,
                    "FailedSolveIsFailure needs a fit, but a level has too many values to keep. Leave out large fields."
                )
                : Fallback(asked.Name, "a level has too many values to keep");
        }

        foreach (
            (var target, var goal) in run
                .Targets.Zip(run.Standing.Goals)
                .Where(one => one.Second.IsFitted && !one.Second.IsSampled)
        )
        {
            var term = run.Standing.Terms[goal.NoisiestTerm()];
            var needs = target.Needs!;
            bool countsFailures = run.Study.Options.Statistics.Any(one =>
                one.Name == needs.Statistic && run.Study.CountsFailedSolves(one)
            );
            double most = countsFailures
                ? design.Capacity(term.Group)
                : Math.Min(design.Capacity(term.Group, needs.Tail is not null), needs.MostPoints);
            if (term.Sampled[design.Id].Points >= most)
            {
                return needs.IsBeyondSampling || countsFailures
                    ? new(
                        StopReason.SampleLimit,
                        $"A level has all the solves that a search can hold, and {target.Name} needs more. "
                            + "Loosen its tolerance."
                    )
                    : Fallback(needs.Statistic, "the fit was tried, and left too much unexplained");
            }
        }

        return null;
    }

    private static Decision Fallback(string statistic, string reason) =>
        new(StopReason.Running, "") { Fallback = (statistic, reason) };
}
