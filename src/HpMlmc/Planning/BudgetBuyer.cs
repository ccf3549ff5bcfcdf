namespace HpMlmc.Planning;

/// <summary>Where the budget ends before the tolerance, chooses the levels and counts with the least error.</summary>
internal sealed class BudgetBuyer(IAllocator allocator, Budget budget)
{
    // A further level must promise an error that is smaller by this factor, since its forecast is rough.
    private const double LeastGain = 0.98;

    // The last percent of a budget is not worth an iteration.
    private const double LeastStep = 0.01;

    // Where only the bias is out of reach, sampling beyond this part of its share would hardly change the error.
    private const double LeastAim = 0.5;

    // Halvings of a bracket that spans a factor of 4, which find the aim within a thousandth.
    private const int Bisections = 10;

    /// <summary>The next purchase, which is empty when the budget is spent.</summary>
    /// <param name="standing">The run so far.</param>
    public Purchase Next(Standing standing)
    {
        var afforded = Afford(standing, budget);
        var withLevel = Purchase.Nothing(standing) with { AddsLevel = true };
        if (
            standing.Goals.Any(goal => ToleranceBuyer.CanRefine(standing, goal))
            && withLevel.Breaks(standing, budget) is null
            && Error(standing, Afford(standing.WithFurtherLevel(), budget)) <= LeastGain * Error(standing, afforded)
        )
        {
            return withLevel;
        }

        // Work that is spent cannot go to a level that turns out to be needed. So each iteration goes half the way in
        // the logarithm, and twice that, and the choice of levels is made anew.
        double all = standing.Work + standing.AddedWork(allocator.Project(afforded));
        double stage = (2 * Math.Sqrt(standing.Work * all)) - standing.Work;
        var staged = Afford(standing, budget with { Work = Math.Min(stage, budget.Work ?? stage) });
        var allocations = allocator.Allocate(staged, new double[standing.Levels.Count]);

        // The allocator may go a little beyond its own projection.
        double[] most = allocator.Project(staged);
        var purchase = new Purchase([
            .. allocations.Select(
                (allocation, l) =>
                    standing.Levels[l].SamplesAt(allocation.Target) > most[l]
                        ? allocation with
                        {
                            Target = allocator.AtLeast(standing.Levels[l], (long)most[l]),
                        }
                        : allocation
            ),
        ]);
        return standing.AddedWork(Allocation.Totals(standing, purchase.Allocations)) < LeastStep * standing.Work
            ? Purchase.Nothing(standing)
            : purchase;
    }

    /// <summary>The root mean square error that the worst goal is expected to end with, over its tolerance.</summary>
    private static double Error(Standing asked, Standing afforded) =>
        asked
            .Goals.Zip(afforded.Goals)
            .Where(goal => goal.First.Allowed.Sampling > 0)
            .Select(goal =>
                double.Hypot(
                    Math.Min(goal.Second.Allowed.Sampling, goal.Second.StatisticalError),
                    goal.Second.Bias.Quantile(0.5)
                ) / goal.First.Allowed.Sampling
            )
            .DefaultIfEmpty(double.NaN)
            .Max();

    /// <summary>The goals, all loosened by the least factor that brings them within a budget.</summary>
    public Standing Afford(Standing standing, Budget limits)
    {
        Standing Loosened(double factor) =>
            standing with
            {
                Goals = [.. standing.Goals.Select(goal => goal.Aiming(factor * goal.Allowed.Sampling))],
            };
        bool Fits(double factor) => limits.BrokenBy(standing, allocator.Project(Loosened(factor))) is null;

        // At the upper end every goal is sampled already.
        double high = standing
            .Goals.Where(goal => goal.Allowed.Sampling > 0)
            .Select(goal => Math.Min(2 * goal.StatisticalError / goal.Allowed.Sampling, double.MaxValue))
            .Append(LeastAim)
            .Max();
        while (high > LeastAim && Fits(Math.Max(high / 4, LeastAim)))
        {
            high = Math.Max(high / 4, LeastAim);
        }

        double low = Math.Max(high / 4, LeastAim);
        for (int step = 0; step < Bisections; step++)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = Fits(middle) ? (low, middle) : (middle, high);
        }

        return Loosened(high);
    }
}
