using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>
/// Foretells a level's error for one goal at other counts, as a share of the variance that the goal allows.
/// </summary>
/// <param name="Error">The level's error.</param>
/// <param name="Cost">What its samples cost.</param>
/// <param name="Rates">How fast the variance falls with the points.</param>
/// <param name="Allowed">The standard error that the goal allows all levels together.</param>
internal sealed record QuasiForecast(LevelError Error, LevelCost Cost, PointRates Rates, double Allowed)
{
    // Slightly more than for plain samples, so that a level whose gain has not shown yet still tries more points.
    private const double SlowestRate = 1.1;

    // Smooth, bounded integrands reach 3. Counting on 2 keeps the points so many that a jump which no replicate has met
    // cannot break the tolerance.
    private const double FastestRate = 2;

    // A polynomial of a smooth quantity gains ever faster, but a forecast that is too bold costs iterations.
    private const double FastestFitRate = 5;

    // An error this far below the samples' scatter is beyond any reach, and short of overflow.
    private const double LeastError = 1e-20;

    /// <summary>The forecast of each level.</summary>
    /// <param name="standing">The run so far.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="totals">The samples that each level is expected to have.</param>
    /// <param name="zeta">
    /// For each level, from 0 for the observed rate to 1 for the fastest, which asks for the fewest samples.
    /// </param>
    public static QuasiForecast[] Of(Standing standing, Goal goal, IReadOnlyList<double> totals, Func<int, double> zeta)
    {
        var errors = goal.Errors(totals);
        double allowed = Math.Max(
            goal.Allowed.Sampling,
            LeastError * Math.Sqrt(goal.Levels.Max(level => level.Single.Variance))
        );
        return
        [
            .. errors.Select(
                (error, l) =>
                {
                    // A level with no replicates shows no rate, and takes that of the levels below.
                    double observed = errors.Take(l + 1).Select(ObservedRate).LastOrDefault(rate => rate is not null)
                        ?? FastestRate;
                    observed = l == 0 ? Math.Min(observed, goal.BaseRate ?? observed) : observed;
                    return new QuasiForecast(
                        error,
                        standing.Levels[l],
                        new(
                            double.Lerp(observed, FastestRate, zeta(l)),
                            double.Lerp(FitRate(error.Seen.Fit), FastestFitRate, zeta(l))
                        ),
                        allowed
                    );
                }
            ),
        ];
    }

    public double Work => Cost.Work;

    public double VarianceAt(SampleCounts counts) =>
        Error.VarianceAt(counts, Rates) is > 0 and var variance ? variance / Allowed / Allowed : 0;

    /// <summary>Whether the level's estimate would be mostly that of its polynomial.</summary>
    public bool RestsOnFit(SampleCounts counts) => Error.FitShareAt(counts, Rates) > 0.5;

    private static double FitRate(FitScatter? fit) => fit?.Rate > 1 ? Math.Min(fit.Rate, FastestFitRate) : 1;

    /// <summary>The rate p from single samples to whole replicates.</summary>
    public static double? ObservedRate(LevelError error) =>
        error.Seen is { Counts.Points: > 1 and var points, Single.Variance: > 0 and var single }
            ? Math.Clamp(Math.Log(single / error.ReplicateVariance) / Math.Log(points), SlowestRate, FastestRate)
            : null;
}
