namespace HpMlmc.Statistics;

/// <summary>
/// The mean, variance and kurtosis of a stream of numbers, kept without storing them. Not thread-safe.
/// </summary>
/// <remarks>A value that is not finite makes the mean and the variance not finite.</remarks>
public sealed class ScalarMoments
{
    private double _mean;
    private double _s2;
    private double _s3;
    private double _s4;

    /// <summary>The number of samples.</summary>
    public long Count { get; private set; }

    /// <summary>The sample mean, or 0 with no samples.</summary>
    public double Mean => _mean;

    /// <summary>The unbiased sample variance, or 0 with fewer than two samples.</summary>
    public double Variance => Count < 2 ? 0 : _s2 / (Count - 1);

    /// <summary>
    /// The sample excess kurtosis, unbiased for normal data. It is 0 with fewer than four samples, with no variance,
    /// and where fourth powers of the deviations leave the range of a double (beyond about 1e±75).
    /// </summary>
    public double ExcessKurtosis => MomentMerge.ExcessKurtosis(Count, _s2, Math.Sqrt(_s4));

    /// <summary>Adds one sample.</summary>
    public void Add(double value) => Merge(1, value, 0, 0, 0);

    /// <summary>
    /// Adds all the samples of <paramref name="other"/>. The order of merging changes the result by rounding only.
    /// </summary>
    public void Merge(ScalarMoments other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Merge(other.Count, other._mean, other._s2, other._s3, other._s4);
    }

    private void Merge(long count, double mean, double s2, double s3, double s4)
    {
        if (Count == 0)
        {
            (_mean, _s2, _s3, _s4) = (mean, s2, s3, s4);
        }
        else if (count > 0)
        {
            new MomentMerge(Count, count).Apply(ref _mean, ref _s2, ref _s3, ref _s4, mean, s2, s3, s4);
        }

        Count += count;
    }
}
