using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>Where the tolerance is in reach, chooses the cheapest next step towards it.</summary>
internal sealed class ToleranceBuyer(IAllocator allocator)
{
    // A bias that passes may still be too large. Removing a chance of 1% of that is worth this many percent of the
    // work.
    private const double WorthOfRisk = 2;

    // A smaller chance is not worth an iteration.
    private const double NegligibleRisk = 0.01;

    // No level is added once there are so many, and their corrections so surely do not shrink. With fewer, the levels
    // may just be too coarse to converge yet.
    private const int MostDivergentLevels = 6;
    private const double SureDivergence = 0.9;

    // With no further level to buy, a closer look is the last chance to converge. It may cost this times level 0's
    // work.
    private const double LastLook = 4;

    // The bias hangs on the finest corrections, so a closer look samples only so many.
    private const int LevelsLookedAt = 4;

    // One jump in a level's first three samples would ask for a thousand times too many. So the error of a statistic
    // that is made of jumps falls by at most this factor an iteration.
    private const double MostGainOnJumps = 8;

    /// <summary>Whether further levels could bring a goal's bias down.</summary>
    public static bool CanRefine(Standing standing, Goal goal) =>
        standing.Levels.Count < standing.MostLevels
        && !goal.IsLostInRounding
        && !(standing.Levels.Count >= MostDivergentLevels && goal.Bias.Posterior?.ChanceOfDivergence > SureDivergence);

    /// <summary>The standing with the levels that the goals more likely than not still need.</summary>
    public static Standing WithNeededLevels(Standing standing)
    {
        while (standing.Goals.Any(goal => goal.Risk > 0.5 && goal.Bias.IsKnown && CanRefine(standing, goal)))
        {
            standing = standing.WithFurtherLevel();
        }

        return standing;
    }

    /// <summary>The next purchase, which is empty when nothing more is worth its price.</summary>
    /// <param name="standing">The run so far.</param>
    /// <param name="zeta">Each level's ζ.</param>
    public Purchase Next(Standing standing, IReadOnlyList<double> zeta)
    {
        Goal[] staged = [.. standing.Goals.Select(Staged)];
        var sampling = new Purchase(allocator.Allocate(standing with { Goals = staged }, zeta));
        Goal[] doubtful = [.. standing.Goals.Where(goal => !goal.IsResolved || goal.Risk > NegligibleRisk)];

        // While a goal is only approached in steps, its corrections are too noisy to judge a further level by.
        if (doubtful.Length == 0 || !staged.SequenceEqual(standing.Goals))
        {
            return sampling;
        }

        double[] totals = allocator.Project(standing);
        double work = standing.Work + standing.AddedWork(totals);
        var further = standing.WithFurtherLevel();
        double price = Math.Max(
            further.Work + further.AddedWork(allocator.Project(further)) - work,
            standing.WarmUp(totals.Length) * further.Levels[^1].Work
        );
        double Worth(Goal goal) => WorthOfRisk * goal.Risk * work;

        if (!sampling.IsEmpty(standing))
        {
            // A level that is likely to be needed warms up alongside, which saves trips through a queue.
            return sampling with
            {
                AddsLevel = doubtful.Any(goal =>
                    CanRefine(standing, goal)
                    && price <= goal.Risk * Worth(goal)
                    && !CouldSettle(standing, goal, totals)
                ),
            };
        }

        foreach (var goal in doubtful.OrderByDescending(goal => goal.Risk))
        {
            double most = goal.IsResolved ? Worth(goal) : double.PositiveInfinity;
            double otherwise = CanRefine(standing, goal)
                ? price
                : Math.Max(price, LastLook * standing.Levels[0].Samples * standing.Levels[0].Work);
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

    private static Goal Staged(Goal goal) =>
        goal.Levels[0].JumpSize is null
            ? goal
            : goal.Aiming(Math.Max(goal.Allowed.Sampling, goal.StatisticalError / MostGainOnJumps));

    /// <summary>
    /// Whether a goal's doubt about its bias could end, or at least halve, once the levels have some totals.
    /// </summary>
    private static bool CouldSettle(Standing standing, Goal goal, IReadOnlyList<double> totals)
    {
        var hoped = goal.Bias.AtBest([
            .. standing.Levels.Select((level, l) => Math.Sqrt(level.Samples / Math.Max(totals[l], level.Samples))),
        ]);
        return hoped.IsKnown && hoped.RiskAbove(goal.Allowed.Bias) <= Math.Min(BiasEstimate.Risk, goal.Risk / 2);
    }

    /// <summary>
    /// More samples on the finest levels, if so much work on them could settle the bias. The first step is small, since
    /// what it shows may make the rest needless.
    /// </summary>
    private Purchase? CloserLook(Standing standing, Goal goal, double mostWork)
    {
        if (goal.Bias.Posterior is null)
        {
            return null;
        }

        int from = Math.Max(1, standing.Levels.Count - LevelsLookedAt);
        List<Purchase> steps = [];
        for (double each = 2 * standing.Levels.Skip(from).Min(level => level.Samples * level.Work); ; each *= 2)
        {
            steps.Add(Purchase.Levelled(standing, allocator, from, each));
            double[] totals = Allocation.Totals(standing, steps[^1].Allocations);
            if (standing.AddedWork(totals) > mostWork)
            {
                return null;
            }

            if (CouldSettle(standing, goal, totals))
            {
                // A step that only tops up the cheaper levels is not worth an iteration of its own.
                return steps.Find(step => step.Allocations[^1].Target != standing.Levels[^1].Sampled) ?? steps[^1];
            }
        }
    }
}
