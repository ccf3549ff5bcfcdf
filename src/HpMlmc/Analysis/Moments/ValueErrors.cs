using System.Numerics.Tensors;

namespace HpMlmc.Analysis.Moments;

/// <summary>The standard error of each value of a sum, in the finest space.</summary>
/// <remarks>
/// An error that is known only as a norm is taken to be spread as the samples' scatter is. It is carried
/// up as the values are, which is right where neighbours err together, as in any field that the level resolves.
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
            var designs = error.Seen.Designs.Any(one => one is not null)
                ? new ObservedTerm(estimate.Sum, level).Estimates
                : null;
            var apart = designs?.Where(design => design.Value.Spread is not null).ToArray() ?? [];

            // A design's share in the estimate is also its share in the variance.
            double rest = Math.Max(0, 1 - apart.Sum(design => error.Shares[design.Key]));
            TensorPrimitives.Multiply(own, whole > 0 ? rest * error.LikelyVariance / whole : 0, own);
            foreach ((int design, var shown) in apart)
            {
                double factor = error.Shares[design] * estimate.Sum.Scale(term.Weight(quantity.Index));
                TensorPrimitives.MultiplyAdd<double>(shown.Spread!(), factor * factor, own, own);
            }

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
