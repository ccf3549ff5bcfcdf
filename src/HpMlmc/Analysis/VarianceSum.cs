using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>The variance of each of a quantity's values: each level adds s²(Q_l) − s²(Q_(l−1)) from its own samples.</summary>
/// <remarks>With D = fine − coarse and S = fine + coarse, that is the covariance of D and S.</remarks>
internal sealed class VarianceSum(int quantity) : ITelescopingSum
{
    public QuantitySpace Space(LevelState level) => level.Layout.Spaces[quantity];

    public void Prolong(LevelState level, ReadOnlySpan<double> below, Span<double> values) =>
        level.Layout.Prolong(quantity, below, values);

    public Scatter SingleScatter(LevelState level)
    {
        CorrectionState correction = level.Corrections[quantity];
        if (correction.IsConstant)
        {
            return correction.Scatter;
        }

        ReadOnlySpan<double> weights = Space(level).Weights.AsSpan();
        double variance = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            variance += weights[i] * ProductVariance(level.Pooled, level.Layout.Offset(quantity) + i);
        }

        // The products' own kurtosis would take eighth moments, which samples hardly tell. D's stands in for it.
        return new Scatter(variance, correction.Kurtosis);
    }

    public bool IsTied(LevelState level) => level.Corrections[quantity].IsTied;

    public bool IsFlat(LevelState level) => level.Corrections[quantity].IsFlat;

    public double Rounding(LevelState level) =>
        2 * level.Corrections[quantity].Rounding * Math.Sqrt(level.Corrections[quantity].FineVariance);

    public void Term(LevelState level, SampleBlock plain, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Covariance(plain, level.Layout.Offset(quantity) + i) / Math.Max(plain.Count - 1, 1);
        }
    }

    /// <summary>The variance within the replicate plus its share of that between them, since its points are not independent.</summary>
    public void ReplicateTerm(LevelState level, SampleBlock replicate, Span<double> values)
    {
        double between = level.Replicates!.Count / (level.Replicates.Count - 1.0);
        double Offset(int at) => at < replicate.Values.Length ? replicate.Values.Mean[at] - level.Pooled.Values.Mean[at] : 0;

        for (int i = 0; i < values.Length; i++)
        {
            int at = level.Layout.Offset(quantity) + i;
            (double fine, double coarse) = (Offset(at), Offset(level.Layout.Length + at));
            values[i] = (Covariance(replicate, at) / replicate.Count) + (between * (fine - coarse) * (fine + coarse));
        }
    }

    /// <summary>M times the jackknife variance of a value's covariance, M²·(C₂₂ − C₁₁²/M)/((M − 1)(M − 2)²).</summary>
    private static double ProductVariance(SampleBlock block, int at)
    {
        double count = block.Count;
        double c11 = Covariance(block, at);
        double c22 = (block.Cross is { } cross ? cross.SquaredProducts : block.Correction.CentralFourths)[at];

        // Two samples leave nothing to the jackknife, so their products count as normal ones.
        return count < 3 ? 2 * c11 * c11 : Math.Max(c22 - (c11 * c11 / count), 0) * Math.Pow(count / (count - 2), 2) / (count - 1);
    }

    /// <summary>C₁₁ = Σ(D − D̄)(S − S̄) of one value.</summary>
    private static double Covariance(SampleBlock block, int at) =>
        block.Values.CentralSquares[at] - (block.Pair?.CentralSquares[block.Correction.Length + at] ?? 0);
}
