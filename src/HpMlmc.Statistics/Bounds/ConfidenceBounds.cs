namespace HpMlmc.Statistics;

/// <summary>One-sided confidence bounds on a standard deviation and on a mean.</summary>
/// <remarks>
/// The bounds on a standard deviation are chi-square bounds whose degrees of freedom allow for the kurtosis (Banik,
/// Albatineh, Abu-Shawiesh and Kibria, 2014). They are exact for normal data. Those on a mean are asymptotic.
/// </remarks>
public static class ConfidenceBounds
{
    /// <summary>
    /// The degrees of freedom of a sample variance, 2M / (γ + 2M/(M−1)). They are M−1 for normal data.
    /// </summary>
    /// <param name="samples">The number of samples M, at least 2.</param>
    /// <param name="excessKurtosis">
    /// The excess kurtosis γ, above −2M/(M−1). That of any distribution is; an estimate from few samples may not be.
    /// </param>
    public static double DegreesOfFreedom(long samples, double excessKurtosis)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(samples, 2);
        double m = samples;

        // The same denominator, in a form that keeps its digits at γ = −2.
        double denominator = excessKurtosis + 2 + (2 / (m - 1));
        if (!(denominator > 0) || double.IsInfinity(denominator))
        {
            throw new ArgumentOutOfRangeException(
                nameof(excessKurtosis),
                "The excess kurtosis must be finite and above -2M/(M-1). Floor an estimate from few samples at 0."
            );
        }

        return 2 * m / denominator;
    }

    /// <summary>
    /// A value that the true standard deviation exceeds, but for the given probability. Never above the estimate.
    /// </summary>
    /// <param name="standardDeviation">The sample standard deviation.</param>
    /// <param name="samples">The number of samples, at least 2.</param>
    /// <param name="excessKurtosis">The excess kurtosis, as for <see cref="DegreesOfFreedom"/>.</param>
    /// <param name="missProbability">The probability that the bound is wrong, between 0 and 1.</param>
    public static double LowerStandardDeviation(
        double standardDeviation,
        long samples,
        double excessKurtosis,
        double missProbability
    )
    {
        Validate(standardDeviation, missProbability);
        double ratio = ChiSquareTails.UpperRatio(DegreesOfFreedom(samples, excessKurtosis), missProbability);
        return standardDeviation / Math.Sqrt(Math.Max(ratio, 1));
    }

    /// <summary>
    /// A value that the true standard deviation stays below, but for the given probability. Never below the estimate,
    /// and infinite where the degrees of freedom are too few for a double to hold it.
    /// </summary>
    /// <inheritdoc cref="LowerStandardDeviation" path="/param"/>
    public static double UpperStandardDeviation(
        double standardDeviation,
        long samples,
        double excessKurtosis,
        double missProbability
    )
    {
        Validate(standardDeviation, missProbability);
        double ratio = ChiSquareTails.LowerRatio(DegreesOfFreedom(samples, excessKurtosis), missProbability);
        return standardDeviation == 0 ? 0 : standardDeviation / Math.Sqrt(Math.Min(ratio, 1));
    }

    /// <summary>The lower bound mean − z·s/√M, where z is the normal quantile. It may be negative.</summary>
    /// <param name="mean">The sample mean.</param>
    /// <param name="standardDeviation">The sample standard deviation s.</param>
    /// <param name="samples">The number of samples M, at least 1.</param>
    /// <param name="missProbability">The probability that the bound is wrong, between 0 and 1.</param>
    public static double LowerMean(double mean, double standardDeviation, long samples, double missProbability) =>
        mean - Margin(standardDeviation, samples, missProbability);

    /// <summary>The upper bound mean + z·s/√M, where z is the normal quantile.</summary>
    /// <inheritdoc cref="LowerMean" path="/param"/>
    public static double UpperMean(double mean, double standardDeviation, long samples, double missProbability) =>
        mean + Margin(standardDeviation, samples, missProbability);

    private static double Margin(double standardDeviation, long samples, double missProbability)
    {
        Validate(standardDeviation, missProbability);
        ArgumentOutOfRangeException.ThrowIfLessThan(samples, 1);
        return -StandardQuantiles.Normal(missProbability) * standardDeviation / Math.Sqrt(samples);
    }

    private static void Validate(double standardDeviation, double missProbability)
    {
        if (!(standardDeviation >= 0) || double.IsInfinity(standardDeviation))
        {
            throw new ArgumentOutOfRangeException(
                nameof(standardDeviation),
                "A standard deviation is finite and not negative."
            );
        }

        if (missProbability is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(missProbability),
                "The probability must lie strictly between 0 and 1."
            );
        }
    }
}
