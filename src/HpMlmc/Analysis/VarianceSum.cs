using System.Numerics.Tensors;
using HpMlmc.Analysis.Fitting;
using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>
/// The variance of each of a quantity's values: each level adds s²(Q_l) − s²(Q_(l−1)) from its own samples.
/// </summary>
/// <remarks>With D = fine − coarse and S = fine + coarse, that is the covariance of D and S.</remarks>
internal sealed class VarianceSum(int quantity, IReadOnlyList<double> means) : ITelescopingSum
{
    /// <summary>By how much a variance σ² may be off if each value is off by δ: (σ + δ)² − σ².</summary>
    public static double Shift(double variance, double offBy) =>
        offBy * ((2 * Math.Sqrt(Math.Max(variance, 0))) + offBy);

    public QuantitySpace Space(LevelState level) => level.Layout.Spaces[quantity];

    public void Prolong(LevelState level, ReadOnlySpan<double> below, Span<double> values) =>
        level.Layout.Prolong(quantity, below, values);

    public Scatter SingleScatter(LevelState level)
    {
        var correction = level.Corrections[quantity];
        if (correction.IsConstant)
        {
            return correction.Scatter;
        }

        var weights = Space(level).Weights.AsSpan();
        double[] ofValues = SingleVariances(level);
        double variance = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            variance += weights[i] * ofValues[i];
        }

        // The products' own kurtosis would take eighth moments, which samples hardly tell. D's stands in for it.
        return new Scatter(variance, correction.Kurtosis);
    }

    /// <summary>The variance of one sample's contribution to a level's term, value by value.</summary>
    public double[] SingleVariances(LevelState level)
    {
        int offset = level.Layout.Offset(quantity);
        double[] values = new double[Space(level).Length];
        Covariances(level.Pooled, offset, values);
        var c22 = level.Pooled.Cross is { } cross
            ? cross.SquaredProducts(offset, values.Length)
            : level.Pooled.Correction.Fourths(offset, values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ProductVariance(level.Samples, values[i], c22[i]);
        }

        return values;
    }

    public bool IsTied(LevelState level) => level.Corrections[quantity].IsTied;

    public bool IsFlat(LevelState level) => level.Corrections[quantity].IsFlat;

    public double Rounding(LevelState level) =>
        2 * level.Corrections[quantity].Rounding * Math.Sqrt(level.Corrections[quantity].FineVariance);

    public double EffectOfRounding(double share, QuantitySpace space, double[] values) =>
        space.Norm([
            .. values.Select(
                (variance, i) => Shift(variance, share * double.Hypot(means[i], Math.Sqrt(Math.Max(variance, 0))))
            ),
        ]);

    public void Term(LevelState level, SampleBlock plain, Span<double> values)
    {
        Covariances(plain, level.Layout.Offset(quantity), values);
        TensorPrimitives.Divide(values, Math.Max(plain.Count - 1, 1), values);
    }

    /// <summary>
    /// The variance within the replicate plus its share of that between them, since its points are not independent.
    /// </summary>
    public void ReplicateTerm(LevelState level, SampleBlock replicate, Span<double> values)
    {
        double between = level.Replicates!.Count / (level.Replicates.Count - 1.0);
        (int offset, int length) = (level.Layout.Offset(quantity), values.Length);
        double[] Offsets(int at)
        {
            double[] offsets = new double[length];
            if (at < replicate.Values.Length)
            {
                TensorPrimitives.Subtract(
                    replicate.Values.Means(at, length),
                    level.Pooled.Values.Means(at, length),
                    offsets
                );
            }

            return offsets;
        }

        Covariances(replicate, offset, values);
        (double[] fine, double[] coarse) = (Offsets(offset), Offsets(level.Layout.Length + offset));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] / replicate.Count) + (between * (fine[i] - coarse[i]) * (fine[i] + coarse[i]));
        }
    }

    public FittedTerm Fit(LevelState level, FitPoints points) =>
        points.Term(nameof(VarianceSum), quantity, () => FitAnew(level, points));

    /// <summary>Fits the products of D and S, about means that are then corrected with the same weights.</summary>
    private FittedTerm FitAnew(LevelState level, FitPoints points)
    {
        (int offset, int length) = (level.Layout.Offset(quantity), Space(level).Length);
        double[] fineMean = [.. level.FineMean(quantity)];
        double[] coarseMean = level.Layout.Below is null
            ? []
            : [.. level.Pooled.Values.Means(level.Layout.Length + offset, length)];
        (double[] coarse, double[] sums) = (new double[length], new double[length]);

        // The fine value plus a sign times the coarse one, each about its mean.
        Contribution Combined(int sign) =>
            (point, values) =>
            {
                TensorPrimitives.Subtract(point.Fine.Span.Slice(offset, length), fineMean, values);
                if (!point.Coarse.IsEmpty)
                {
                    TensorPrimitives.Subtract(point.Coarse.Span.Slice(offset, length), coarseMean, coarse);
                    TensorPrimitives.MultiplyAdd<double>(coarse, sign, values, values);
                }
            };

        var (difference, sum) = (Combined(-1), Combined(1));
        Contribution product = (point, values) =>
        {
            difference(point, values);
            sum(point, sums);
            TensorPrimitives.Multiply<double>(values, sums, values);
        };
        (double[] weights, var scatter) = points.Fit(Space(level), product);
        double[] Mean(Contribution contribution) => points.Mean(weights, length, contribution);
        double[] Values() =>
            [.. Mean(product).Zip(Mean(difference), Mean(sum)).Select(m => m.First - (m.Second * m.Third))];
        return new(scatter, new(Values));
    }

    /// <summary>M times the jackknife variance of a value's covariance, M²·(C₂₂ − C₁₁²/M)/((M − 1)(M − 2)²).</summary>
    private static double ProductVariance(double count, double c11, double c22)
    {
        // Two samples leave nothing to the jackknife, so their products count as normal ones.
        return count < 3
            ? 2 * c11 * c11
            : Math.Max(c22 - (c11 * c11 / count), 0) * Math.Pow(count / (count - 2), 2) / (count - 1);
    }

    /// <summary>C₁₁ = Σ(D − D̄)(S − S̄) of the values from an offset on.</summary>
    private static void Covariances(SampleBlock block, int offset, Span<double> sums)
    {
        block.Values.Squares(offset, sums.Length).CopyTo(sums);
        if (block.Pair is { } pair)
        {
            TensorPrimitives.Subtract(sums, pair.Squares(block.Correction.Length + offset, sums.Length), sums);
        }
    }
}
