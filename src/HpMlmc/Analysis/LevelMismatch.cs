using System.Numerics.Tensors;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>A level whose coarse values have another mean than the fine values of the level below, though both are the same solve.</summary>
internal sealed record LevelMismatch(int Level, double Difference, double StandardError)
{
    // Far beyond chance, even for skewed values and few samples, since a mismatch denies convergence.
    private const double Threshold = 5;

    // Fewer samples on the better-sampled side tell too little of the scatter.
    private const int LeastSamples = 10;

    // The chance that a bound on a variance is wrong. It is small, since a mismatch withholds the variance.
    private const double VarianceMiss = 1e-4;

    public static LevelMismatch? Find(LevelState below, LevelState level, int quantity)
    {
        if (Math.Max(below.Samples, level.Samples) < LeastSamples)
        {
            return null;
        }

        LevelLayout layout = level.Layout;
        QuantitySpace space = layout.Spaces[quantity];
        double[] difference = new double[space.Length];
        layout.Prolong(quantity, below.FineMean(quantity), difference);
        ReadOnlySpan<double> coarse = level.Pooled.Pair!.Means(layout.Length + layout.Offset(quantity), space.Length);
        TensorPrimitives.Subtract(difference, coarse, difference);
        double size = space.Norm(difference);

        // If the two agree they have one variance, and the larger estimate is the safe one.
        double variance = Math.Max(
            below.Corrections[quantity].FineVariance,
            level.Pooled.Pair.Variance(layout.Length + layout.Offset(quantity), space.Weights.AsSpan()));
        double error = Math.Sqrt(variance * ((1.0 / below.Samples) + (1.0 / level.Samples)));
        double rounding = 1e-14 * space.Norm(level.FineMean(quantity));
        double threshold = Threshold * (1 + (10.0 / Math.Max(below.Samples, level.Samples)));
        return size > (threshold * error) + rounding ? new LevelMismatch(layout.Level, size, error) : null;
    }

    /// <summary>
    /// The first level whose coarse values have another variance than the levels below sum to. An antithetic coupling
    /// does this: it keeps the means, but averages away part of the scatter on one side.
    /// </summary>
    public static int? FirstInVariance(IReadOnlyList<LevelState> levels, int quantity)
    {
        // The values' own kurtosis is kept on level 0 alone.
        double kurtosis = levels.Count > 0 ? levels[0].Corrections[quantity].Scatter.Tails : 0;
        double excess = kurtosis - ErrorModel.Scatter.NormalKurtosis;
        double Bound(Func<double, long, double, double, double> bound, double variance, long samples) =>
            bound(Math.Sqrt(variance), samples, excess, VarianceMiss);

        double sum = 0;
        foreach (LevelState level in levels.TakeWhile(level => level.Samples >= Math.Max(LeastSamples, 3 * kurtosis)))
        {
            LevelLayout layout = level.Layout;
            double coarse = level.Pooled.Pair?.Variance(layout.Length + layout.Offset(quantity), layout.Spaces[quantity].Weights.AsSpan()) ?? 0;

            // The sum is known at least as well as the level below knows its own values.
            if (coarse > 0 && sum > 0 && levels[layout.Level - 1].Samples is var below
                && (Bound(ConfidenceBounds.UpperStandardDeviation, coarse, level.Samples) < Bound(ConfidenceBounds.LowerStandardDeviation, sum, below)
                    || Bound(ConfidenceBounds.LowerStandardDeviation, coarse, level.Samples) > Bound(ConfidenceBounds.UpperStandardDeviation, sum, below)))
            {
                return layout.Level;
            }

            sum += level.Corrections[quantity].FineVariance - coarse;
        }

        return null;
    }
}
