using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>Where the tolerance is in reach, chooses the cheapest next step towards it.</summary>
internal static class ToleranceBuyer
{
    /// <summary>
    /// Whether further levels could lower a goal's bias. The first few may be too coarse to converge.
    /// </summary>
    public static bool CanRefine(Standing standing, Goal goal) =>
        standing.Terms.Count < standing.MostLevels
        && !goal.IsLostInRounding
        && !(standing.Terms.Count >= Tuning.Window && goal.Bias.Posterior?.ChanceOfDivergence > TotalError.Confidence);

    /// <summary>The standing with the levels that the goals more likely than not still need.</summary>
    public static Standing WithNeededLevels(Standing standing)
    {
        while (standing.Goals.Any(goal => goal.Risk > 0.5 && goal.Bias.IsKnown && CanRefine(standing, goal)))
        {
            standing = standing.WithFurtherLevel();
        }

        return standing;
    }

    /// <summary>The next purchase, given each term's ζ. It is empty when nothing more is worth its price.</summary>
    public static Purchase Next(Standing standing, IReadOnlyList<double> zeta)
    {
        Goal[] staged = [.. standing.Goals.Select(Staged)];
        var sampling = new Purchase((standing with { Goals = staged }).Allocate(zeta));
        Goal[] doubtful = [.. standing.Goals.Where(goal => !goal.IsResolved || goal.Risk > 0)];

        // While a goal is only approached in steps, its corrections are too noisy to judge a further level by.
        if (doubtful.Length == 0 || !staged.SequenceEqual(standing.Goals))
        {
            return sampling;
        }

        double[] totals = standing.Project();
        double work = standing.Work + standing.AddedWork(totals);
        var further = standing.WithFurtherLevel();
        double price = Math.Max(
            further.Work + further.AddedWork(further.Project()) - work,
            standing.WarmUp(totals.Length) * further.Terms[^1].Work
        );
        double Worth(Goal goal) => Tuning.WorthOfRisk * goal.Risk * work;

        if (!sampling.IsEmpty(standing))
        {
            // A level that is likely to be needed warms up alongside, which saves trips through a queue.
            bool IsLikely(Goal goal) =>
                CanRefine(standing, goal) && price <= goal.Risk * Worth(goal) && !CouldSettle(standing, goal, totals);
            return sampling with { AddsLevel = doubtful.Any(IsLikely) };
        }

        foreach (var goal in doubtful.OrderByDescending(goal => goal.Risk))
        {
            double most = goal.IsResolved ? Worth(goal) : double.PositiveInfinity;

            // With no further level to buy, a closer look is the last chance to converge.
            double otherwise = CanRefine(standing, goal)
                ? price
                : Math.Max(price, Tuning.Growth * standing.Terms[0].Samples * standing.Terms[0].Work);
            if (CloserLook(standing, goal, Math.Min(otherwise, most)) is { } look)
            {
                return look;
            }

            if (price <= most && CanRefine(standing, goal))
            {
                return sampling with { AddsLevel = true };
            }
        }

        return sampling;
    }

    // One jump in a level's first three samples would ask for a thousand times too many, and so would a first fit.
    private static Goal Staged(Goal goal) =>
        goal.Terms[0].JumpSize is null && !goal.IsFitted
            ? goal
            : goal.Aiming(Math.Max(goal.Allowed.Sampling, goal.StatisticalError / Tuning.Growth));

    /// <summary>Whether the doubt about a bias could at least halve, once the levels have some totals.</summary>
    private static bool CouldSettle(Standing standing, Goal goal, IReadOnlyList<double> totals)
    {
        var hoped = goal.Bias.AtBest([
            .. standing.Terms.Select((level, l) => Math.Sqrt(level.Samples / Math.Max(totals[l], level.Samples))),
        ]);
        return hoped.IsKnown && hoped.RiskAbove(goal.Allowed.Bias) <= Math.Min(Tuning.BiasRisk, goal.Risk / 2);
    }

    /// <summary>
    /// More samples on the finest levels, if so much work on them could settle the bias. The first step is small, since
    /// what it shows may make the rest needless.
    /// </summary>
    private static Purchase? CloserLook(Standing standing, Goal goal, double mostWork)
    {
        int from = Math.Max(1, standing.Terms.Count - Tuning.Window);
        if (goal.Bias.Posterior is null || standing.Terms.Skip(from).All(term => term.Group.IsWeighted))
        {
            return null;
        }

        List<Purchase> steps = [];
        for (double each = 2 * standing.Terms.Skip(from).Min(level => level.Samples * level.Work); ; each *= 2)
        {
            steps.Add(Purchase.Levelled(standing, from, each));
            double[] totals = standing.Totals(steps[^1].Allocations);
            if (standing.AddedWork(totals) > mostWork)
            {
                return null;
            }

            if (CouldSettle(standing, goal, totals))
            {
                // A step that only tops up the cheaper levels is not worth an iteration of its own.
                return steps.Find(step => !step.Allocations[^1].Target.Equals(standing.Terms[^1].Sampled)) ?? steps[^1];
            }
        }
    }
}
