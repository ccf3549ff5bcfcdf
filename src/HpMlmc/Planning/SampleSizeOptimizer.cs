using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>Finds the sample counts that reach a statistical error of half the tolerance for the least work.</summary>
public static class SampleSizeOptimizer
{
    /// <summary>
    /// Computes M_l = ⌈(ε/2)⁻²·σ_l/√w_l·Σ_k σ_k·√w_k⌉ and its lower confidence bound, both at most 2⁵³.
    /// </summary>
    /// <param name="levels">The statistics of each level.</param>
    /// <param name="tolerance">The tolerance ε. The counts give Σ σ_l²/M_l ≤ ε²/4.</param>
    /// <param name="alpha">The probability α that a lower bound exceeds the optimal count.</param>
    /// <returns>The counts of each level. A level with no variance needs none.</returns>
    public static IReadOnlyList<SampleSize> Optimize(
        IReadOnlyList<LevelStatistics> levels,
        double tolerance,
        double alpha = MlmcOptions.DefaultAlpha
    )
    {
        Check(levels, tolerance, alpha);
        return ForError(levels, ToleranceSplit.Of(tolerance).Sampling, alpha);
    }

    /// <summary>The counts and their lower bounds for a given standard error.</summary>
    internal static IReadOnlyList<SampleSize> ForError(
        IReadOnlyList<LevelStatistics> levels,
        double error,
        double alpha
    )
    {
        // The union bound runs over four intervals a level.
        double miss = alpha / (4 * levels.Count);
        double[] estimated = Counts(levels, error);
        var bounds = levels.Select(level => LowerBounds(level, miss)).ToArray();
        double sum = bounds.Sum(level => level.Sigma * Math.Sqrt(level.LeastWork));
        double Lower(int l) => Math.Min(estimated[l], Count(bounds[l].Sigma, bounds[l].MostWork, sum, error));
        return
        [
            .. estimated.Select(
                (count, l) => new SampleSize { Estimated = Whole(count), LowerBound = Whole(Lower(l)) }
            ),
        ];
    }

    /// <summary>The optimal counts for a given standard error, neither rounded nor capped.</summary>
    internal static double[] Counts(IReadOnlyList<LevelStatistics> levels, double error)
    {
        double sum = levels.Sum(level => Math.Sqrt(level.Variance) * Math.Sqrt(level.Work));
        return [.. levels.Select(level => Count(Math.Sqrt(level.Variance), level.Work, sum, error))];
    }

    internal static long Whole(double count) => (long)Math.Min(Math.Ceiling(count), Study.MostSamples);

    // Each factor is divided by the error on its own, so that no unit overflows.
    private static double Count(double sigma, double work, double sum, double error) =>
        sigma == 0 || sum == 0 ? 0 : sigma / error * (sum / error) / Math.Sqrt(work);

    private static (double Sigma, double LeastWork, double MostWork) LowerBounds(LevelStatistics level, double miss) =>
        level.Samples < 2
            ? (0, 0, level.Work)
            : (
                ConfidenceBounds.LowerStandardDeviation(
                    Math.Sqrt(level.Variance),
                    level.Samples,
                    Math.Max(level.ExcessKurtosis, 0),
                    miss
                ),
                Math.Max(0, ConfidenceBounds.LowerMean(level.Work, level.WorkDeviation, level.Samples, miss)),
                ConfidenceBounds.UpperMean(level.Work, level.WorkDeviation, level.Samples, miss)
            );

    private static void Check(IReadOnlyList<LevelStatistics> levels, double tolerance, double alpha)
    {
        ArgumentNullException.ThrowIfNull(levels);
        _ = Tolerance.Absolute(tolerance);
        if (alpha is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(alpha), alpha, "Alpha must lie between 0 and 1.");
        }

        for (int l = 0; l < levels.Count; l++)
        {
            if (
                levels[l] is not { Samples: >= 0, Variance: >= 0, Work: > 0, WorkDeviation: >= 0 } level
                || !double.IsFinite(level.Variance + level.Work + level.WorkDeviation + level.ExcessKurtosis)
            )
            {
                throw new ArgumentException(
                    $"Level {l} needs finite figures, positive work, and no negative count or variance.",
                    nameof(levels)
                );
            }
        }
    }
}
