using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>The sums that paired samples would have if the level below had not been solved.</summary>
internal static class FineSums
{
    /// <param name="pair">The moments of the fine and the coarse values.</param>
    /// <param name="kurtosis">The kurtosis to assume, since a pair's moments end at the second.</param>
    public static HeldSums Of(FieldMoments pair, double kurtosis)
    {
        int n = pair.Length / 2;
        var sums = new HeldSums(n, isPaired: false);
        var raw = sums.Correction.Raw;
        pair.Means(0, n).CopyTo(raw);
        pair.Squares(0, n).CopyTo(raw[n..]);
        for (int i = 0; i < n; i++)
        {
            raw[(3 * n) + i] = kurtosis * raw[n + i] * raw[n + i] / Math.Max(pair.Count, 1);
        }

        sums.Correction.Assume(pair.Count);
        return sums;
    }
}
