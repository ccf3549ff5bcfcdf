using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Moments;

/// <summary>The variance of each value: each level adds s²(Q_l) − s²(Q_(l−1)) from its own samples.</summary>
/// <remarks>With D = fine − coarse and S = fine + coarse, that is the covariance of D and S.</remarks>
internal sealed class VarianceSum(int quantity, IReadOnlyList<double> means) : ITelescopingSum
{
    /// <summary>By how much a variance σ² may be off if each value is off by δ: (σ + δ)² − σ².</summary>
    public static double Shift(double variance, double offBy) =>
        offBy * ((2 * Math.Sqrt(Math.Max(variance, 0))) + offBy);

    public int Quantity => quantity;

    public double Scale(double weight) => weight * weight;

    public Scatter SingleScatter(GroupState level)
    {
        var correction = level.Corrections[quantity];
        if (correction.IsConstant)
        {
            return correction.Scatter;
        }

        var weights = level.Layout.Spaces[quantity].Weights.AsSpan();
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
    public double[] SingleVariances(GroupState level)
    {
        int offset = level.Layout.Offset(quantity);
        double[] values = Covariances(level, level.Pooled);
        var c22 = level.Pooled.Cross is { } cross
            ? cross.SquaredProducts(offset, values.Length)
            : level.Pooled.Correction.Fourths(offset, values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ProductVariance(level.Samples, values[i], c22[i]);
        }

        return values;
    }

    public double Rounding(GroupState level) =>
        2 * level.Corrections[quantity].Rounding * Math.Sqrt(level.Corrections[quantity].FineVariance);

    public double EffectOfRounding(double share, QuantitySpace space, double[] values) =>
        space.Norm([
            .. values.Select(
                (variance, i) => Shift(variance, share * double.Hypot(means[i], Math.Sqrt(Math.Max(variance, 0))))
            ),
        ]);

    public double[] Term(GroupState level, SampleBlock samples)
    {
        double[] values = Covariances(level, samples);
        TensorPrimitives.Divide(values, Math.Max(samples.Count - 1, 1), values);
        return values;
    }

    /// <summary>Its points are not independent, so it adds its share of the variance between replicates.</summary>
    public double[] ReplicateTerm(GroupState level, SampleBlock replicate, int replicates)
    {
        (double[] values, double between) = (Covariances(level, replicate), replicates / (replicates - 1.0));
        (int offset, int length) = (level.Layout.Offset(quantity), values.Length);
        double[] Offsets(int at)
        {
            double[] offsets = new double[length];
            if (at < replicate.Values.Length)
            {
                var means = level.Pooled.Values.Means(at, length);
                TensorPrimitives.Subtract(replicate.Values.Means(at, length), means, offsets);
            }

            return offsets;
        }

        (double[] fine, double[] coarse) = (Offsets(offset), Offsets(level.Layout.Length + offset));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] / replicate.Count) + (between * (fine[i] - coarse[i]) * (fine[i] + coarse[i]));
        }

        return values;
    }

    /// <summary>The products of D and S, about means that are then corrected with the same weights.</summary>
    public Integrand Integrand(GroupState level)
    {
        (int offset, int length) = (level.Layout.Offset(quantity), level.Layout.Spaces[quantity].Length);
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
        return new(product, mean =>
            [.. mean(product).Zip(mean(difference), mean(sum)).Select(m => m.First - (m.Second * m.Third))]
        )
        {
            Factors = (difference, sum),
        };
    }

    /// <summary>M times the jackknife variance of a value's covariance, M²·(C₂₂ − C₁₁²/M)/((M − 1)(M − 2)²).</summary>
    /// <remarks>Two samples leave nothing to the jackknife, so their products count as normal ones.</remarks>
    private static double ProductVariance(double count, double c11, double c22) =>
        count < 3
            ? 2 * c11 * c11
            : Math.Max(c22 - (c11 * c11 / count), 0) * Math.Pow(count / (count - 2), 2) / (count - 1);

    /// <summary>C₁₁ = Σ(D − D̄)(S − S̄) of each value, in some of a group's samples.</summary>
    private double[] Covariances(GroupState level, SampleBlock block)
    {
        int offset = level.Layout.Offset(quantity);
        double[] sums = [.. block.Values.Squares(offset, level.Layout.Spaces[quantity].Length)];
        if (block.Pair is { } pair)
        {
            TensorPrimitives.Subtract(sums, pair.Squares(block.Correction.Length + offset, sums.Length), sums);
        }

        return sums;
    }
}
