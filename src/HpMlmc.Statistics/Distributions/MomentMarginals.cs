using MathNet.Numerics;
using static System.FormattableString;
using Standard = HpMlmc.Statistics.StandardQuantiles;

namespace HpMlmc.Statistics;

/// <summary>
/// Distributions that are given by their mean and spread. Each is described by its mean and deviation, since its own
/// parameters are computed, and may differ in their last bits from one platform to another.
/// </summary>
internal static class MomentMarginals
{
    // Within this factor of 1, the square of a coefficient of variation neither overflows nor vanishes.
    private const double WidestVariation = 1e100;

    // Below this 1/shape, two logarithms of Γ cancel to fewer than the eleven digits that the series keeps.
    private const double SeriesLimit = 0.01;

    // Riemann's ζ(2) to ζ(8).
    private static readonly double[] _zeta =
    [
        1.6449340668482264,
        1.2020569031595942,
        1.0823232337111381,
        1.03692775514337,
        1.0173430619844492,
        1.008349277381923,
        1.0040773561979444,
    ];

    public static Marginal LogNormal(double mean, Spread spread)
    {
        double variance = LogSecondMoment(mean, spread, "lognormal");
        double sigma = Math.Sqrt(variance);
        double LogDensity(double x) => -Math.Log(x) - (Math.Pow((Math.Log(x / mean) / sigma) + (sigma / 2), 2) / 2);
        return new(Describe(nameof(InputDistribution.LogNormalWithMean), mean, spread), u =>
            mean * Math.Exp((sigma * Standard.Normal(u)) - (variance / 2))
        )
        {
            Density = (LogDensity, 0),
        };
    }

    public static Marginal Gumbel(double mean, Spread spread, bool ofMinima)
    {
        // Minima are mirrored maxima, so their scale is negative here.
        double scale = (ofMinima ? -1 : 1) * Deviation(mean, spread) * (Math.Sqrt(6) / Math.PI);
        double mode = mean - (Constants.EulerMascheroni * scale);
        double LogDensity(double x) => ((mode - x) / scale) - Math.Exp((mode - x) / scale);
        return new(Describe(nameof(InputDistribution.GumbelWithMean), mean, spread, ofMinima ? ", of minima" : ""), u =>
            mode - (scale * Math.Log(ofMinima ? Standard.Exponential(u) : -Math.Log(u)))
        )
        {
            Density = (LogDensity, double.NegativeInfinity),
        };
    }

    public static Marginal Weibull(double mean, Spread spread)
    {
        double target = LogSecondMoment(mean, spread, "Weibull");

        // The power is 1/shape. Beyond 1, the logarithm of the second moment exceeds the power less 1.
        double power = Bisection.First(t => WeibullLogSecondMoment(t) >= target, 0, target + 1);
        double logGamma = SpecialFunctions.GammaLn(1 + power);
        double LogDensity(double x)
        {
            double logHazard = (Math.Log(x / mean) + logGamma) / power;
            return logHazard - Math.Exp(logHazard) - Math.Log(x);
        }

        return new(Describe(nameof(InputDistribution.WeibullWithMean), mean, spread), u =>
            mean * Math.Exp((power * Math.Log(Standard.Exponential(u))) - logGamma)
        )
        {
            Density = (LogDensity, 0),
        };
    }

    /// <summary>ln Γ(1 + 2t) − 2 ln Γ(1 + t).</summary>
    private static double WeibullLogSecondMoment(double t) =>
        t < SeriesLimit
            ? _zeta.Select((zeta, i) => zeta * (Math.Pow(2, i + 2) - 2) / (i + 2) * Math.Pow(-t, i + 2)).Sum()
            : SpecialFunctions.GammaLn(1 + (2 * t)) - (2 * SpecialFunctions.GammaLn(1 + t));

    /// <summary>ln(E[X²]/mean²) = ln(1 + v²), for a positive value with the coefficient of variation v.</summary>
    private static double LogSecondMoment(double mean, Spread spread, string family)
    {
        if (mean <= 0)
        {
            throw new ArgumentException(
                Invariant($"A {family} value is positive, so its mean must be too, but it is {mean}."),
                nameof(mean)
            );
        }

        double variation = Deviation(mean, spread) / mean;
        return variation is >= 1 / WidestVariation and <= WidestVariation
            ? -Standard.Exponential(-variation * variation)
            : throw new ArgumentException(
                Invariant($"The standard deviation is {variation:G3} times the mean, which is beyond what doubles ")
                    + "can resolve. Check the units of both.",
                nameof(spread)
            );
    }

    private static double Deviation(double mean, Spread spread)
    {
        ArgumentNullException.ThrowIfNull(spread);
        if (!double.IsFinite(mean))
        {
            throw new ArgumentException(Invariant($"The mean must be finite, not {mean}."), nameof(mean));
        }

        double deviation = spread.DeviationAt(mean);
        return deviation > 0 && double.IsFinite(deviation)
            ? deviation
            : throw new ArgumentException(
                Invariant($"With the mean {mean}, the coefficient of variation gives the deviation {deviation}. ")
                    + "State a Spread.StandardDeviation instead.",
                nameof(spread)
            );
    }

    private static string Describe(string family, double mean, Spread spread, string detail = "") =>
        $"{family}({NumberText.Of(mean)}, deviation {NumberText.Of(spread.DeviationAt(mean))}{detail})";
}
