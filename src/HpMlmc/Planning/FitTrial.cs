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

    // A quantity is too rough if so many times the first points leave such a share of its variance.
    private const int Patience = 16;
    private const double RoughShare = 0.1;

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

    /// <summary>The fit points that a level should have next, or 0 to leave it as it is.</summary>
    private static double Points(Standing standing, int l, double total, double first)
    {
        var level = standing.Levels[l];
        (double has, double needed) = (level.Sampled.FitPoints, total - level.Samples);
        Goal[] open = [.. standing.Goals.Where(goal => !goal.IsSampled)];
        if (open.Length == 0 || (has >= Patience * first && open.All(goal => IsRough(goal.Levels[l]))))
        {
            return 0;
        }

        // Even a perfect fit needs so many, against an event between its points.
        double fewest = Math.Max(first, open.Max(goal => Math.Sqrt(goal.Levels[l].FitJump) / goal.Allowed.Sampling));
        if (!(fewest <= Math.Min(level.MostFitPoints, needed / LeastGrowth)))
        {
            return 0;
        }

        // A cheap level goes there at once, which saves iterations. It may cost as much as the run has so far.
        double hoped = Math.Max(Growth * has, Math.Min(fewest, standing.Work / level.Work));
        double points = Math.Floor(Math.Min(Math.Min(hoped, needed / LaterSaving), level.MostFitPoints));
        return has >= first ? (points >= LeastGrowth * has ? points : 0)
            : needed >= FirstSaving * first ? Math.Max(points, first)
            : 0;
    }

    private static bool IsRough(LevelSamples level) => !(level.Fit?.Residual < RoughShare * level.Single.Variance);
}
