using System.Numerics.Tensors;

namespace HpMlmc.Analysis.Moments;

/// <summary>The standard error of each value of a sum, in the finest space.</summary>
/// <remarks>
/// A term's error is known as a norm, and is taken to be spread as its samples' scatter is. It is carried up as the
/// values are, which is right where neighbours err together, as in any field that the level resolves.
/// </remarks>
internal static class ValueErrors
{
    public static double[] OfMean(QuantityState quantity) =>
        Of(quantity, quantity.Mean, level => MeanSum.Squares(level, quantity.Index));

    public static double[] OfVariance(QuantityState quantity) =>
        Of(quantity, quantity.Variance, new VarianceSum(quantity.Index, quantity.Mean.Values).SingleVariances);

    // The scatter is the variance of one sample's contribution to each value, times any factor, in a new array.
    private static double[] Of(QuantityState quantity, SumEstimate estimate, Func<GroupState, double[]> scatter)
    {
        double[] errors = [];
        foreach ((var term, var error) in quantity.Terms.Zip(estimate.Errors).Where(one => !one.First.IsLeftOut))
        {
            var level = term.Samples;
            double[] own = scatter(level);
            double whole = level.Corrections[quantity.Index].IsConstant
                ? 0
                : level.Layout.Spaces[quantity.Index].Weights.Select((weight, i) => weight * own[i]).Sum();
            TensorPrimitives.Multiply(own, whole > 0 ? error.LikelyVariance / whole : 0, own);
            TensorPrimitives.Sqrt(own, own);
            if (errors.Length > 0)
            {
                double[] carried = new double[own.Length];
                level.Layout.Prolong(quantity.Index, errors, carried);
                TensorPrimitives.Hypot(own, carried, own);
            }

            errors = own;
        }

        return errors;
    }
}
