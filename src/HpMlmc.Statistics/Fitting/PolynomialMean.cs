using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>
/// The exact mean of a fitted polynomial, plus the mean of what it misses at the points withheld from it.
/// </summary>
/// <param name="Weights">The mean is the sum of the values with these weights, which add up to 1.</param>
/// <param name="Variance">Its variance, if the points were independent.</param>
/// <param name="Residual">The mean square by which the polynomial misses a point that it was not fitted to.</param>
/// <param name="Terms">The number of the polynomial's terms.</param>
/// <param name="Spread">The variance of the values.</param>
internal sealed record PolynomialMean(double[] Weights, double Variance, double Residual, int Terms, double Spread)
{
    /// <summary>The masses are the probabilities that the points stand for, in any unit.</summary>
    public static PolynomialMean Of(FitData data, double[] masses)
    {
        (double total, var folds) = (masses.Sum(), CrossFit.Of(data));
        double[] shares = Array.ConvertAll(masses, weight => weight / total);
        (double[] weights, double[] squares) = ([.. shares], new double[shares.Length]);
        foreach (var same in folds.Index().GroupBy(place => place.Item, place => place.Index))
        {
            int[] withheld = [.. same.SelectMany(place => CrossFit.Withheld(place, shares.Length))];
            var (fold, points) = (same.Key, data.Points.Select(withheld));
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

        double SpreadOf(double[] column) =>
            OrderedSum.Dot(shares, column) is var mean
                ? shares.Zip(column, (share, value) => share * (value - mean) * (value - mean)).Sum()
                : 0;
        double variance = shares.Zip(squares, (share, square) => share * share * square).Sum();
        return new(
            weights,
            variance,
            OrderedSum.Dot(shares, squares),
            folds[0].Terms.Length,
            data.Values.Sum(SpreadOf)
        );
    }
}
