using System.Numerics.Tensors;
using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis;

/// <summary>The standard error of each value's variance. It serves maps, and no plan rests on it.</summary>
internal static class VarianceNoise
{
    /// <summary>The errors in the space of the finest level.</summary>
    /// <param name="quantity">The quantity.</param>
    /// <param name="levels">The terms of the run's sums.</param>
    /// <remarks>
    /// A level's errors are carried up as its values are, which is right where neighbours err together, as in any
    /// field that the level resolves. A level with one sample adds nothing to the variance, and so no noise.
    /// </remarks>
    public static double[] Of(QuantityState quantity, IReadOnlyList<LevelState> levels)
    {
        var sum = new VarianceSum(quantity.Index, quantity.Mean.Values);
        double[] errors = [];
        foreach ((var level, var error) in levels.Zip(quantity.Variance.Errors).Where(l => !l.Second.Seen.IsLeftOut))
        {
            double[] own = OfTerm(sum, level, error);
            if (errors.Length > 0)
            {
                double[] carried = new double[own.Length];
                sum.Prolong(level, errors, carried);
                TensorPrimitives.Hypot(own, carried, own);
            }

            errors = own;
        }

        return errors;
    }

    private static double[] OfTerm(VarianceSum sum, LevelState level, LevelError error)
    {
        double[] errors = sum.SingleVariances(level);
        if (error.Seen is { Fit: not null, Single.Variance: > 0 and var single })
        {
            // A fit's error is known only as a norm, and is taken to be spread as the samples' scatter is.
            TensorPrimitives.Multiply(errors, error.TermVariance / single, errors);
            TensorPrimitives.Sqrt(errors, errors);
            return errors;
        }

        double plainShare = error.PlainShare;
        TensorPrimitives.Multiply(errors, plainShare * plainShare / Math.Max(level.Counts.Plain, 1), errors);
        if (LevelTerm.OfReplicates(sum, level) is { Count: var count } replicates)
        {
            double weight = (1 - plainShare) * (1 - plainShare) / (count * (count - 1));
            TensorPrimitives.MultiplyAdd(replicates.Squares(0, errors.Length), weight, errors, errors);
        }

        TensorPrimitives.Sqrt(errors, errors);
        return errors;
    }
}
