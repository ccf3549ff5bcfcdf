using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>
/// Tries a polynomial on the levels that would otherwise need many samples. Only a fit can show what it gains, so each
/// trial is kept small beside what it may save. The allocator buys the rest where it has paid.
/// </summary>
internal static class FitTrial
{
    // The first trial takes so many points for each term of a linear polynomial, if the level needs at least so many
    // times that without one.
    private const int FirstPointsPerTerm = 4;
    private const int FirstSaving = 3;

    // Later ones grow by a factor between these, as long as the level needs at least so many times their points.
    private const int LeastGrowth = 2;
    private const int Growth = 4;
    private const int LaterSaving = 8;

    // A level gives up if no polynomial fits it with so many times the points of the first trial.
    private const int Patience = 16;

    // If its scatter also comes from rare events, all levels give up, and already at so many times those points.
    private const int PatienceWithEvents = 3;

    // The base takes this times the points that its error asks for. It is the cheapest place to find a narrow feature,
    // and the error model then expects that feature on all levels. With this factor, a band whose height is twice the
    // deviation and that shifts the mean by two tolerances holds a point or two.
    private const double BaseCaution = 2.5;

    /// <summary>The next trials, which are empty when none is worth its price.</summary>
    /// <param name="standing">The run so far, and its goals.</param>
    /// <param name="totals">The samples that each level would otherwise end with.</param>
    /// <param name="inputs">The number of inputs.</param>
    public static Purchase Next(Standing standing, IReadOnlyList<double> totals, int inputs)
    {
        double first = FirstPointsPerTerm * (inputs + 1);
        return new([
            .. standing.Levels.Select(
                (level, l) =>
                    new Allocation(
                        level.TargetOf(level.Counts with { FitPoints = Points(standing, l, totals[l], first) })
                    )
            ),
        ]);
    }

    /// <summary>The points that even a perfect fit needs, since an event may lie between them.</summary>
    public static double FewestPoints(Goal goal, int level) =>
        (level == 0 ? BaseCaution : 1) * Math.Sqrt(goal.Levels[level].FitJump) / goal.Allowed.Sampling;

    /// <summary>The fit points that a level should have next, or 0 to leave it as it is.</summary>
    private static double Points(Standing standing, int l, double total, double first)
    {
        var level = standing.Levels[l];
        (double has, double needed) = (level.Sampled.FitPoints, total - level.Samples);
        Goal[] open = [.. standing.Goals.Where(goal => !goal.IsSampled && IsPromising(goal, l, first, total))];
        if (open.Length == 0)
        {
            return 0;
        }

        double fewest = Math.Max(first, open.Max(goal => FewestPoints(goal, l)));
        if (!(fewest <= Math.Min(level.MostFitPoints, needed / LeastGrowth)))
        {
            return 0;
        }

        // To save iterations, a trial takes all the points that the fit will need at least, as far as they cost no more
        // than the run has spent so far.
        double hoped = Math.Max(Growth * has, Math.Min(fewest, standing.Work / level.Work));
        double points = Math.Floor(Math.Min(Math.Min(hoped, needed / LaterSaving), level.MostFitPoints));
        return has >= first ? (points >= LeastGrowth * has ? points : 0)
            : needed >= FirstSaving * first ? Math.Max(points, first)
            : 0;
    }

    private static bool IsPromising(Goal goal, int l, double first, double total)
    {
        // What jumps on one level does so on all.
        bool jumps = goal.Levels.Any(level =>
            level is { IsRough: true, Single.Kurtosis: > Scatter.KurtosisOfEvents }
            && level.Counts.FitPoints >= PatienceWithEvents * first
        );

        // A warm-up can look calm by chance, so the first trial does not wait for the level to show its variance.
        return !jumps
            && !(goal.Levels[l].IsRough && goal.Levels[l].Counts.FitPoints >= Patience * first)
            && (goal.Levels[l].Counts.FitPoints < first || goal.Errors()[l].ShowsItsVariance(total));
    }
}
