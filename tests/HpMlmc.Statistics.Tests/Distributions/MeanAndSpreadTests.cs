using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.InputDistribution;
using static HpMlmc.Statistics.Spread;

namespace HpMlmc.Statistics.Tests;

/// <summary>Distributions that are given by their mean and spread.</summary>
public class MeanAndSpreadTests
{
    private static readonly string[] _families = ["lognormal", "maxima", "minima", "Weibull"];

    // About 2e-16. Unlike a power of ten, it can be taken from 1 exactly.
    private static readonly double _rare = Math.ScaleB(1, -52);

    [Test]
    public void TheMomentsAreThoseThatWereStated(
        [ValueSource(nameof(_families))] string family,
        [Values(1e-6, 0.0125, 0.013, 0.15, 1)] double variation
    )
    {
        var law = Of(family, 40, CoefficientOfVariation(variation));
        double Mean(Func<double, double> of) =>
            Enumerable
                .Range(-80, 161)
                .Sum(i => 0.1 * Normal.PDF(0, 1, 0.1 * i) * of(law.Quantile(Normal.CDF(0, 1, 0.1 * i))));
        Assert.That(Mean(x => x), Is.EqualTo(40).Within(1e-9));
        Assert.That(Math.Sqrt(Mean(x => (x - 40) * (x - 40))) / (40 * variation), Is.EqualTo(1).Within(1e-8));
    }

    // The quantiles were computed with mpmath, to 40 digits.
    [TestCase(1e-6, 39.99889389192169, 40.00012980251833)]
    [TestCase(0.01, 30.28724623445086, 41.32485254799213)]
    [TestCase(0.15, 0.4452950968523161, 66.87589816871676)]
    [TestCase(3, 1.143264523639308e-37, 79055.5054863496)]
    public void WeibullsTailsAreAccurate(double variation, double least, double greatest)
    {
        var law = WeibullWithMean(40, CoefficientOfVariation(variation));
        Assert.That(law.Quantile(_rare) / least, Is.EqualTo(1).Within(1e-11));
        Assert.That(law.Quantile(1 - _rare) / greatest, Is.EqualTo(1).Within(1e-11));
    }

    [Test]
    public void BothTailsHoldTheirProbability([ValueSource(nameof(_families))] string family, [Values(30, 52)] int bits)
    {
        double p = Math.ScaleB(1, -bits);
        var law = Of(family, 40, StandardDeviation(40));
        Assert.That(Tails(family, law.Quantile(p)).Below / p, Is.EqualTo(1).Within(1e-8));
        Assert.That(Tails(family, law.Quantile(1 - p)).Above / p, Is.EqualTo(1).Within(1e-8));
    }

    // Each range holds less than 1e-20 of the probability, which no quantile of the whole distribution reaches.
    [TestCase("lognormal", 1e5, 1e-3)]
    [TestCase("maxima", 2000, -100)]
    [TestCase("minima", 180, -2000)]
    [TestCase("Weibull", 2000, 1e-20)]
    public void ATruncationMayLieFarOutInEitherTail(string family, double high, double low)
    {
        var law = Of(family, 40, StandardDeviation(40));
        var (above, below) = (Truncated(Truncated(law, lower: 0), lower: high), Truncated(law, upper: low));
        foreach (double p in (double[])[0.01, 0.5, 0.99])
        {
            Assert.That(
                Tails(family, above.Quantile(p)).Above / Tails(family, high).Above,
                Is.EqualTo(1 - p).Within(1e-6)
            );
            Assert.That(Tails(family, below.Quantile(p)).Below / Tails(family, low).Below, Is.EqualTo(p).Within(1e-6));
        }
    }

    [Test]
    public void DrawsFollowTheLaw([ValueSource(nameof(_families))] string family) =>
        Draws.AssertLaw(Of(family, 40, StandardDeviation(40)), x => Tails(family, x).Below);

    [Test]
    public void ARunKnowsTheLawByItsMeanAndDeviation()
    {
        string[] stored =
        [
            "LogNormalWithMean(40, deviation 10)",
            "GumbelWithMean(40, deviation 10)",
            "GumbelWithMean(40, deviation 10, of minima)",
            "WeibullWithMean(40, deviation 10)",
        ];
        foreach (var spread in (Spread[])[StandardDeviation(10), CoefficientOfVariation(0.25)])
        {
            RandomInputs Inputs(string family) => new() { { "x", Of(family, 40, spread) } };
            Assert.That(
                _families.Select(family => Inputs(family).Describe()[0]),
                Is.EqualTo(stored.Select(law => $"x ~ {law}"))
            );
        }

        Assert.That(GumbelWithMean(-40, CoefficientOfVariation(0.25)).ToString(), Does.EndWith("(-40, deviation 10)"));
    }

    [Test]
    public void BadInputIsRefusedWithItsCause()
    {
        Refusal.Names(() => StandardDeviation(0), "standard deviation must be positive");
        Refusal.Names(() => CoefficientOfVariation(double.NaN), "coefficient of variation must be positive");
        Refusal.Names(() => LogNormalWithMean(-1, StandardDeviation(1)), "lognormal value is positive");
        Refusal.Names(() => WeibullWithMean(0, StandardDeviation(1)), "Weibull value is positive");
        Refusal.Names(() => WeibullWithMean(double.NaN, StandardDeviation(1)), "mean must be finite");
        Refusal.Names(() => GumbelWithMean(0, CoefficientOfVariation(0.1)), "gives the deviation 0");
        Refusal.Names(() => LogNormalWithMean(1e-200, StandardDeviation(1)), "times the mean");
        Refusal.Names(() => Truncated(WeibullWithMean(1, StandardDeviation(1)), upper: 0), "no probability");
    }

    private static InputDistribution Of(string family, double mean, Spread spread) =>
        family switch
        {
            "lognormal" => LogNormalWithMean(mean, spread),
            "Weibull" => WeibullWithMean(mean, spread),
            _ => GumbelWithMean(mean, spread, ofMinima: family == "minima"),
        };

    // The textbook distribution functions at the mean and deviation 40, where Weibull's is the exponential one.
    private static (double Below, double Above) Tails(string family, double x)
    {
        static (double Below, double Above) OfHazard(double h) =>
            (h < 1e-5 ? h * (1 - (h / 2)) : 1 - Math.Exp(-h), Math.Exp(-h));
        double z = (Math.Log(x) - Math.Log(40 / Math.Sqrt(2))) / Math.Sqrt(Math.Log(2));
        double reduced = (x - 40) * Math.PI / (40 * Math.Sqrt(6));
        var maxima = OfHazard(Math.Exp(-reduced - 0.5772156649015329));
        return family switch
        {
            "lognormal" => (Normal.CDF(0, 1, z), Normal.CDF(0, 1, -z)),
            "maxima" => (maxima.Above, maxima.Below),
            "minima" => OfHazard(Math.Exp(reduced - 0.5772156649015329)),
            _ => OfHazard(x / 40),
        };
    }
}
