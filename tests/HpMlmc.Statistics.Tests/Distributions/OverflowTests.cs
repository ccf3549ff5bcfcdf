using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.InputDistribution;

namespace HpMlmc.Statistics.Tests;

public class OverflowTests
{
    private const string Remedy = "InputDistribution.LogNormalWithMean(mean, Spread.StandardDeviation(deviation))";

    private static readonly IUnivariateDistribution[] _wide =
    [
        new LogNormal(0, 50),
        new LogNormal(70, 3),
        new LogNormal(-70, 3),
        new LogNormal(Math.Log(1e21), 3 * Math.Log(10)),
        new LogNormal(Math.Log(1e54), 2 * Math.Log(10)),
        new LogNormal(Math.Log(1e80), 1),
        LogNormal.WithMeanVariance(2.1e11, 1e26),
        Truncated(new LogNormal(Math.Log(1e5), 10), 1e3, 1e7),
        new Normal(0, 1e300),
        new Normal(1e20, 1),
        new ContinuousUniform(0, double.MaxValue),
        new Cauchy(0, 1e100),
        new Pareto(1, 0.05),
        new Weibull(0.02, 1),
        new Gamma(0.001, 0.001),
        new Bernoulli(1e-9),
        Truncated(new LogNormal(0, 1000), 1e-3, 1e3),
        Truncated(new Pareto(1, 0.001), upper: 100),
    ];

    private static readonly IUnivariateDistribution[] _overflowing =
    [
        new Pareto(600, 0.002),
        new Weibull(0.001, 2),
        new InverseGamma(0.001, 0.001),
        new Exponential(1e-308),
        new Normal(0, 1e308),
        new ContinuousUniform(double.MinValue, double.MaxValue),
    ];

    [TestCase(600, 250, "overflow")]
    [TestCase(600, 20, "overflow")]
    [TestCase(100, 300, "overflow")]
    [TestCase(2.1e11, 1e10, "overflow")]
    [TestCase(210, 10, "reach 4e104")]
    [TestCase(355, 0.5, "reach")]
    [TestCase(100, 5, "reach")]
    [TestCase(100, 150, "reach")]
    [TestCase(35, 7, "reach")]
    [TestCase(-600, 250, "zero")]
    [TestCase(-800, 1, "zero")]
    public void ALogNormalGivenTheMomentsOfItsValueIsRefused(double mean, double deviation, string fate) =>
        Assert.That(
            () => new RandomInputs { { "load", new LogNormal(mean, deviation) } },
            Throws
                .ArgumentException.With.Message.Contains("'load'")
                .And.Message.Contains(fate)
                .And.Message.Contains(Remedy)
        );

    [Test]
    public void TheRemedyGivesTheMomentsThatWereMeant()
    {
        var inputs = new RandomInputs { { "load", LogNormalWithMean(600, Spread.StandardDeviation(250)) } };
        double[] draws = Draws.Of(inputs, 4096, quasi: true)[0];
        Assert.That(draws.Average(), Is.EqualTo(600).Within(0.1).Percent);
        Assert.That(Math.Sqrt(draws.Average(x => (x - 600) * (x - 600))), Is.EqualTo(250).Within(1).Percent);
    }

    [Test]
    public void TheMistakeIsFoundWhereverADistributionGoes([Values(600, 210, 50)] double mean)
    {
        double deviation = 0.4 * mean;
        var mistake = new LogNormal(mean, deviation);
        Refusal.Names(() => new RandomInputs { { "loads", mistake, 3 } }, Remedy);
        Refusal.Names(() => new RandomInputs { { "loads", [new Normal(), mistake] } }, Remedy);
        Refusal.Names(() => Truncated(mistake, 100, 2000), Remedy);
        Refusal.Names(() => new RandomInputs { { "load", Truncated(new LogNormal(100, 300), lower: 1) } }, Remedy);
        Refusal.Names(
            () =>
                new GaussianCopula(
                    [mistake],
                    new double[,]
                    {
                        { 1 },
                    }
                ),
            Remedy
        );
        Refusal.Names(() => RandomField.LogNormal([0, 1], mean, (a, b) => a == b ? deviation * deviation : 0), Remedy);
    }

    [TestCaseSource(nameof(_overflowing))]
    public void AnyOtherLawThatOverflowsIsRefused(IUnivariateDistribution distribution) =>
        Assert.That(
            () => new RandomInputs { { "load", distribution } },
            Throws.ArgumentException.With.Message.Contains("'load'").And.Message.Contains("overflow")
        );

    [TestCaseSource(nameof(_wide))]
    public void AWideLawIsDrawnFrom(IUnivariateDistribution distribution) =>
        Assert.That(
            Draws.Of(new RandomInputs { { "x", distribution } }, 200)[0].Select(Math.Abs),
            Is.All.LessThan(double.MaxValue)
        );
}
