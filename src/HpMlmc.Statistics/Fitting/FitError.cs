namespace HpMlmc.Statistics;

/// <summary>What the withheld points show of an estimate that rests on a fit.</summary>
/// <param name="Variance">Its variance, if the points were independent.</param>
/// <param name="Residual">The mean square by which the fit misses a point that it has not seen.</param>
/// <param name="Terms">The number of the fit's terms.</param>
/// <param name="Spread">The variance of the values.</param>
internal sealed record FitError(double Variance, double Residual, int Terms, double Spread)
{
    /// <summary>The shares of the points add up to 1, and the squares are those of their misses.</summary>
    public static FitError Of(double[] shares, double[] squares, CrossFit.Fold[] folds, double[][] values)
    {
        double SpreadOf(double[] column)
        {
            double mean = OrderedSum.Dot(shares, column);
            return shares.Zip(column, (share, value) => share * (value - mean) * (value - mean)).Sum();
        }

        double variance = shares.Zip(squares, (share, square) => share * share * square).Sum();
        return new(variance, OrderedSum.Dot(shares, squares), folds[0].Terms.Length, values.Sum(SpreadOf));
    }
}
