using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>
/// A distribution that MathNet lacks: one given by its mean and spread, a truncated one, one from measurements, or one
/// from a quantile function. It goes wherever <see cref="RandomInputs"/> takes a distribution. It is immutable.
/// </summary>
/// <remarks>
/// It is known by its quantiles. The moments of <see cref="IUnivariateDistribution"/> are not supported.
/// </remarks>
/// <example><code>inputs.Add("gap", InputDistribution.Truncated(new Normal(2, 0.5), lower: 0));</code></example>
public sealed class InputDistribution : IUnivariateDistribution, IHasMarginal
{
    private readonly Marginal _marginal;

    // A second truncation starts again from the whole distribution, whose density reaches further than these quantiles.
    private readonly Cut? _cut;

    private InputDistribution(Marginal marginal, Cut? cut = null) => (_marginal, _cut) = (marginal, cut);

    Marginal IHasMarginal.Marginal => _marginal;

    double IUnivariateDistribution.Median => Quantile(0.5);

    double IUnivariateDistribution.Mean => throw NoMoments();

    double IUnivariateDistribution.Variance => throw NoMoments();

    double IUnivariateDistribution.StdDev => throw NoMoments();

    double IUnivariateDistribution.Skewness => throw NoMoments();

    double IUnivariateDistribution.Entropy => throw NoMoments();

    Random IDistribution.RandomSource { get; set; } = Random.Shared;

    /// <summary>The lognormal distribution whose value, and not its logarithm, has this mean and spread.</summary>
    /// <param name="mean">The mean, which must be positive.</param>
    /// <param name="spread">The standard deviation or the coefficient of variation.</param>
    /// <exception cref="ArgumentException">The mean is not positive and finite.</exception>
    public static InputDistribution LogNormalWithMean(double mean, Spread spread) =>
        new(MomentMarginals.LogNormal(mean, spread));

    /// <summary>Gumbel's distribution, the extreme value distribution of type I, with this mean and spread.</summary>
    /// <param name="mean">The mean, which is not the mode.</param>
    /// <param name="spread">The standard deviation or the coefficient of variation.</param>
    /// <param name="ofMinima">Whether it is that of minima, with the long tail below, and not that of maxima.</param>
    /// <exception cref="ArgumentException">The mean is not finite, or is 0 with a coefficient of variation.</exception>
    public static InputDistribution GumbelWithMean(double mean, Spread spread, bool ofMinima = false) =>
        new(MomentMarginals.Gumbel(mean, spread, ofMinima));

    /// <summary>The Weibull distribution of two parameters, which starts at 0, with this mean and spread.</summary>
    /// <param name="mean">The mean, which must be positive.</param>
    /// <param name="spread">The standard deviation or the coefficient of variation.</param>
    /// <exception cref="ArgumentException">The mean is not positive and finite.</exception>
    public static InputDistribution WeibullWithMean(double mean, Spread spread) =>
        new(MomentMarginals.Weibull(mean, spread));

    /// <summary>A distribution given that its value lies in a range, which may be far out in a tail.</summary>
    /// <param name="distribution">
    /// Any distribution that <see cref="RandomInputs"/> takes, continuous or discrete.
    /// </param>
    /// <param name="lower">The least value, which belongs to the range.</param>
    /// <param name="upper">The greatest value, which belongs to the range.</param>
    /// <exception cref="ArgumentException">The range holds no probability, or too little to resolve.</exception>
    public static InputDistribution Truncated(
        IUnivariateDistribution distribution,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity
    )
    {
        ArgumentNullException.ThrowIfNull(distribution);
        Cut cut = distribution is InputDistribution { _cut: Cut earlier }
            ? new(earlier.Whole, Math.Max(lower, earlier.Lower), Math.Min(upper, earlier.Upper))
            : new(Marginal.Copy(distribution), lower, upper);
        return new(Truncation.Of(cut.Whole, cut.Lower, cut.Upper), cut);
    }

    /// <summary>One of the measurements, each as likely as any other.</summary>
    /// <param name="measurements">From 1 to 2²⁴ finite values, in any order. They are copied.</param>
    public static InputDistribution Resampled(IEnumerable<double> measurements) =>
        new(MeasuredMarginals.Resampled(measurements));

    /// <summary>
    /// Any value from the least measurement to the greatest. Each gap between two neighbours is as likely as any other,
    /// and is filled evenly.
    /// </summary>
    /// <param name="measurements">From 2 to 2²⁴ finite values, in any order. They are copied.</param>
    public static InputDistribution Interpolated(IEnumerable<double> measurements) =>
        new(MeasuredMarginals.Interpolated(measurements));

    /// <summary>The distribution with a given quantile function, the inverse of its distribution function.</summary>
    /// <param name="quantile">
    /// The value at a probability strictly between 0 and 1. It must never fall, must always give the same value for the
    /// same probability, and is called from several threads at once.
    /// </param>
    /// <exception cref="ArgumentException">The function falls, or is not finite.</exception>
    public static InputDistribution FromQuantileFunction(Func<double, double> quantile) =>
        new(QuantileProbes.MarginalOf(quantile));

    /// <summary>The value at a probability. 0 and 1 give the most extreme values that can be drawn.</summary>
    public double Quantile(double probability) =>
        probability is >= 0 and <= 1
            ? _marginal.Quantile(UnitInterval.Clamp(probability))
            : throw new ArgumentOutOfRangeException(nameof(probability), probability, "It must be from 0 to 1.");

    /// <summary>The probability of a value of at most <paramref name="x"/>. NaN gives NaN.</summary>
    public double CumulativeDistribution(double x) =>
        double.IsNaN(x) ? x
        : x < Quantile(0) ? 0
        : Bisection.First(u => Quantile(u) > x, 0, 1);

    /// <summary>The distribution and its parameters, as a run directory records them.</summary>
    public override string ToString() => _marginal.Description;

    private static NotSupportedException NoMoments() =>
        new("An InputDistribution is known by its quantiles. Estimate its moments from draws.");

    private sealed record Cut(IUnivariateDistribution Whole, double Lower, double Upper);
}
