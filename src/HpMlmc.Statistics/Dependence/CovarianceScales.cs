namespace HpMlmc.Statistics;

/// <summary>
/// The sizes against which a covariance's entries are judged. They are the standard deviations, except where a variance
/// is too small to tell from rounding.
/// </summary>
internal static class CovarianceScales
{
    // A variance below this share of the largest may be a zero with a rounding error, as at a measured point.
    private const double NoiseShare = 1e-8;

    // Conditioning subtracts, so it leaves the rounding errors of variances that were much larger than those that
    // remain. These errors may be this share of the largest variance, which no estimate would notice.
    private const double MostRounding = 1e-7;

    // The rounding errors of entries with one unit lie within this factor of each other.
    private const double RoundingSpread = 100;

    /// <summary>The scales to try, the strictest first. Stored runs depend on the first.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="entry">The entry in a row and a column.</param>
    /// <param name="hasOneUnit">Whether the variances can be compared, so that a tiny one is known to be noise.</param>
    public static IEnumerable<double[]> Of(int size, Func<int, int, double> entry, bool hasOneUnit)
    {
        double[] variances = [.. Enumerable.Range(0, size).Select(i => entry(i, i))];
        double largest = variances.Where(double.IsFinite).DefaultIfEmpty().Max();
        double noise = Math.Max(NoiseShare * largest, double.Epsilon);
        yield return Array.ConvertAll(variances, v => Math.Sqrt(v > (hasOneUnit ? noise : 0) ? v : noise));

        // With mixed units a small entry may be meant. So rounding must show, and excuses no variance far below it.
        double shown = hasOneUnit ? 0 : RoundingThatShows(variances, entry);
        double rounding = Math.Min(MostRounding * largest, hasOneUnit ? double.MaxValue : RoundingSpread * shown);
        double least = rounding / Covariance.Tolerance;

        // A variance may also be far below the rounding by chance. Its row then does not mirror its column.
        bool IsSpoilt(int i) =>
            Enumerable
                .Range(0, size)
                .Any(j =>
                    variances[j] > rounding
                    && Math.Abs(entry(i, j) - entry(j, i))
                        > Covariance.Tolerance * Math.Sqrt(variances[i] * variances[j])
                );
        bool[] isExcused =
        [
            .. variances.Select((v, i) => v <= 0 || (v < least && (v >= shown / RoundingSpread || IsSpoilt(i)))),
        ];
        if (least > 0 && isExcused.Contains(true))
        {
            yield return [.. variances.Select((v, i) => Math.Sqrt(isExcused[i] ? least : v))];
        }
    }

    // A value without variance has no covariance either, so whatever stands in its row is an error. So is a difference
    // between two mirrored entries that is too small for a slip of the pen.
    private static double RoundingThatShows(double[] variances, Func<int, int, double> entry)
    {
        double Error(int i, int j)
        {
            double asymmetry = Math.Abs(entry(i, j) - entry(j, i));
            return variances[i] <= 0 || variances[j] <= 0 ? Math.Abs(entry(i, j))
                : asymmetry <= Covariance.Tolerance * Math.Abs(entry(i, j)) ? asymmetry
                : 0;
        }

        var indices = Enumerable.Range(0, variances.Length);
        return indices.Max(i => indices.Max(j => Error(i, j)));
    }
}
