using System.Runtime.CompilerServices;

namespace HpMlmc.Statistics;

/// <summary>
/// Pébay's formulas for the mean and the sums of central powers, S2 to S4, of the union of two sets of samples.
/// They work on the difference of the means, so a large common offset costs no digits and equal values give exactly
/// zero.
/// </summary>
internal readonly struct MomentMerge
{
    private readonly double _ownShare;
    private readonly double _otherShare;
    private readonly double _reducedCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MomentMerge(long ownCount, long otherCount)
    {
        double total = ownCount + otherCount;
        _ownShare = ownCount / total;
        _otherShare = otherCount / total;
        _reducedCount = ownCount * _otherShare;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ref double mean, ref double s2, double otherMean, double otherS2)
    {
        double shift = otherMean - mean;
        mean += shift * _otherShare;
        s2 += otherS2 + (shift * shift * _reducedCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(
        ref double mean,
        ref double s2,
        ref double s3,
        ref double s4,
        double otherMean,
        double otherS2,
        double otherS3,
        double otherS4
    )
    {
        double a = _ownShare;
        double b = _otherShare;
        double shift = otherMean - mean;
        double square = shift * shift;
        double between = square * _reducedCount;
        s4 +=
            otherS4
            + (square * ((between * ((a * a) - (a * b) + (b * b))) + (6 * ((a * a * otherS2) + (b * b * s2)))))
            + (4 * shift * ((a * otherS3) - (b * s3)));
        s3 += otherS3 + (shift * ((between * (a - b)) + (3 * ((a * otherS2) - (b * s2)))));
        s2 += otherS2 + between;
        mean += shift * b;
    }

    /// <summary>The usual small-sample estimate of the excess kurtosis, from S2 and the root of S4.</summary>
    public static double ExcessKurtosis(long count, double s2, double rootOfS4)
    {
        double ratio = rootOfS4 / s2;
        if (count <= 3 || ratio == 0 || !double.IsFinite(ratio))
        {
            return 0;
        }

        double m = count;
        return (m - 1) / ((m - 2) * (m - 3)) * ((m * (m + 1) * ratio * ratio) - (3 * (m - 1)));
    }
}
