namespace HpMlmc.Statistics;

/// <summary>
/// The exact covariance of two fitted polynomials, plus what that misses at the points withheld from them.
/// </summary>
internal static class PolynomialCovariance
{
    /// <param name="data">The points, with the columns of the left functions and then those of the right ones.</param>
    /// <param name="masses">The probabilities that the points stand for, in any unit.</param>
    /// <param name="norm">The weight of each covariance in their norm.</param>
    public static (double[] Values, FitError Error) Of(FitData data, double[] masses, IReadOnlyList<double> norm)
    {
        double total = masses.Sum();
        double[] shares = Array.ConvertAll(masses, mass => mass / total);
        double[] Centred(double[] column)
        {
            double mean = OrderedSum.Dot(shares, column);
            return Array.ConvertAll(column, value => value - mean);
        }

        double[][] columns = Array.ConvertAll(data.Values, Centred);

        // The two sides share their terms, and have an equal say in them.
        double[][] Balanced(double[][] side) =>
            Math.Sqrt(side.Zip(norm, (column, weight) => weight * OrderedSum.Dot(column, column)).Sum())
                is > 0
                    and var size
                ?
                [
                    .. side.Zip(norm, (column, weight) =>
                        Array.ConvertAll(column, value => Math.Sqrt(weight) * value / size)
                    ),
                ]
                : side;
        var folds = CrossFit.Of(data with { Values = [.. columns.Chunk(norm.Count).SelectMany(Balanced)] });
        (double[] products, double[] means, double[] squares) = (
            new double[norm.Count],
            new double[columns.Length],
            new double[shares.Length]
        );
        double[] swings = new double[columns.Length];
        foreach ((var fold, int[] withheld) in CrossFit.Parts(folds, shares.Length))
        {
            (var points, double share) = (data.Points.Select(withheld), withheld.Sum(point => shares[point]));
            var fits = Array.ConvertAll(columns, fold.Through);
            double[][] foretold = Array.ConvertAll(fits, fit => fit.At(points));
            for (int column = 0; column < columns.Length; column++)
            {
                swings[column] +=
                    (fold.Swing - 1)
                    * withheld
                        .Select((point, i) => shares[point] * Math.Pow(columns[column][point] - foretold[column][i], 2))
                        .Sum();
                means[column] +=
                    (share * fits[column].Coefficients[0])
                    + withheld
                        .Select((point, i) => shares[point] * (columns[column][point] - foretold[column][i]))
                        .Sum();
            }

            for (int left = 0, right = norm.Count; left < norm.Count; left++, right++)
            {
                products[left] += share * OrderedSum.Dot(fits[left].Coefficients, fits[right].Coefficients);
                foreach ((int i, int point) in withheld.Index())
                {
                    double miss =
                        (columns[left][point] * columns[right][point]) - (foretold[left][i] * foretold[right][i]);
                    products[left] += shares[point] * miss;
                    squares[point] += norm[left] * miss * miss;
                }
            }
        }

        double[][] plain =
        [
            .. norm.Select(
                (weight, i) =>
                    columns[i].Zip(columns[norm.Count + i], (left, right) => Math.Sqrt(weight) * left * right).ToArray()
            ),
        ];
        var error = FitError.Of(shares, squares, folds, plain);
        double swung = norm.Select((weight, i) => weight * swings[i] * swings[norm.Count + i]).Sum();
        return (
            [.. products.Select((product, i) => product - (means[i] * means[norm.Count + i]))],
            error with
            {
                Variance = error.Variance + swung,
            }
        );
    }
}
