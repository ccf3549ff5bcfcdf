using HpMlmc.Statistics;

namespace HpMlmc.Planning;

/// <summary>Where the budget ends before the tolerance, chooses the levels and counts with the least error.</summary>
internal static class BudgetBuyer
{
    // Where only the bias is out of reach, sampling beyond half of its share would hardly change the error.
    private const double LeastAim = 0.5;

    /// <summary>The next purchase, which is empty when the budget is spent.</summary>
    public static Purchase Next(Standing standing, Budget budget)
    {
        var afforded = Afford(standing, budget);
        var withLevel = Purchase.Nothing(standing) with { AddsLevel = true };
        if (
            standing.Goals.Any(goal => ToleranceBuyer.CanRefine(standing, goal))
            && withLevel.Breaks(standing, budget) is null
            && Error(standing, Afford(standing.WithFurtherLevel(), budget))
                <= (1 - Tuning.SmallShare) * Error(standing, afforded)
        )
        {
            return withLevel;
        }

        // Work that is spent cannot go to a level that turns out to be needed. So each iteration goes half the way in
        // the logarithm, and twice that, and the choice of levels is made anew.
        double all = standing.Work + standing.AddedWork(afforded.Project());
        double stage = (2 * Math.Sqrt(standing.Work * all)) - standing.Work;
        var staged = Afford(standing, budget with { Work = Math.Min(stage, budget.Work ?? stage) });
        var allocations = staged.Allocate(new double[standing.Terms.Count]);

        // The allocator may go a little beyond its own projection.
        double[] most = staged.Project();
        Allocation Capped(Allocation one, int l) =>
            standing.Terms[l].SamplesAt(one.Target) > most[l] ? new(standing.AtLeast(l, (long)most[l]), one.Size) : one;
        var purchase = new Purchase([.. allocations.Select(Capped)]);
        return standing.AddedWork(standing.Totals(purchase.Allocations)) < Tuning.SmallShare * standing.Work
            ? Purchase.Nothing(standing)
            : purchase;
    }

    /// <summary>The root mean square error that the worst goal is expected to end with, over its tolerance.</summary>
    private static double Error(Standing asked, Standing afforded)
    {
        static double Of(Goal goal) =>
            double.Hypot(Math.Min(goal.Allowed.Sampling, goal.StatisticalError), goal.Bias.Quantile(0.5));
        var goals = asked.Goals.Zip(afforded.Goals).Where(goal => goal.First.Allowed.Sampling > 0);
        return goals.Select(goal => Of(goal.Second) / goal.First.Allowed.Sampling).DefaultIfEmpty(double.NaN).Max();
    }

    /// <summary>The goals, all loosened by the least factor that brings them within a budget.</summary>
    public static Standing Afford(Standing standing, Budget limits)
    {
        Goal Loosen(Goal goal, double factor) => goal.Aiming(factor * goal.Allowed.Sampling);
        Standing Loosened(double by) => standing with { Goals = [.. standing.Goals.Select(goal => Loosen(goal, by))] };
        bool Fits(double factor) => limits.BrokenBy(standing, Loosened(factor).Project()) is null;

        // At the upper end every goal is sampled already.
        double high = standing
            .Goals.Where(goal => goal.Allowed.Sampling > 0)
            .Select(goal => Math.Min(2 * goal.StatisticalError / goal.Allowed.Sampling, double.MaxValue))
            .Append(LeastAim)
            .Max();
        return Loosened(Fits(LeastAim) ? LeastAim : Bisection.RoughlyFirst(Fits, LeastAim, high));
    }
}
