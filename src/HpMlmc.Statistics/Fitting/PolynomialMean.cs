using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>
/// The exact mean of a fitted polynomial, plus the mean of what it misses at the points withheld from it.
/// </summary>
internal static class PolynomialMean
{
    /// <summary>
    /// The weights of the values in that mean. The masses are the probabilities that the points stand for.
    /// </summary>
    public static (double[] Weights, FitError Error) Of(FitData data, double[] masses)
    {
        (double total, var folds) = (masses.Sum(), CrossFit.Of(data with { MaySwing = true }));
        double[] shares = Array.ConvertAll(masses, weight => weight / total);
        (double[] weights, double[] squares) = ([.. shares], new double[shares.Length]);
        foreach ((var fold, int[] withheld) in CrossFit.Parts(folds, shares.Length))
        {
            var points = data.Points.Select(withheld);
            double[] own = [.. withheld.Select(point => shares[point])];

            // The constant's mean is what the points show of it, and any other term's is 0.
            foreach ((var term, double[] row) in fold.Terms.Zip(fold.Projector).Skip(1))
            {
                TensorPrimitives.MultiplyAdd<double>(row, -OrderedSum.Dot(own, points.At(term)), weights, weights);
            }

            foreach (double[] column in data.Values)
            {
                foreach ((int point, double foretold) in withheld.Zip(fold.Through(column).At(points)))
                {
                    squares[point] += (column[point] - foretold) * (column[point] - foretold);
                }
            }
        }

        // A polynomial's mean also rests on its values where no point lies. Only the other folds can contradict those,
        // so the error is at least the jackknife's.
        double Disagreement(double[] column)
        {
            double[] means = [.. folds.Distinct().Select(fold => fold.Through(column).Coefficients[0])];
            double usual = means.Average();
            return (means.Length - 1) * means.Average(mean => (mean - usual) * (mean - usual));
        }

        var error = FitError.Of(shares, squares, folds, data.Values);
        return (weights, error with { Variance = Math.Max(error.Variance, data.Values.Sum(Disagreement)) });
    }
}
