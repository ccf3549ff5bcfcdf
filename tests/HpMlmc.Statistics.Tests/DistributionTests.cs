using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

public class DistributionTests
{
    private static readonly IContinuousDistribution[] _continuous =
    [
        new ContinuousUniform(-1, 3),
        new Normal(1, 2),
        new LogNormal(0.3, 0.5),
        new Exponential(3),
        new Cauchy(1, 2),
        new Laplace(1, 2),
        new Logistic(1, 2),
        new Rayleigh(2),
        new Weibull(1.5, 2),
        new Pareto(2, 3),
        new TruncatedPareto(1, 2, 5),
        new Burr(2, 3, 4),
        new Triangular(0, 4, 1),
        new Gamma(2.5, 3),
        new Gamma(0.6, 1e9),
        new Gamma(100, 2),
        new Erlang(3, 2),
        new ChiSquared(3),
        new Chi(3),
        new InverseGamma(4, 2),
        new Beta(2, 5),
        new Beta(0.5, 0.5),
        new BetaScaled(2, 3, 1, 4),
        new FisherSnedecor(5, 9),
        new StudentT(1, 2, 1),
        new StudentT(0, 1, 30),
        new InverseGaussian(2, 3),
        new InverseGaussian(1, 2000),
        new Stable(2, 0, 2, 1),
        new Stable(1, 0, 2, 1),
        new Stable(0.5, 1, 2, 1),
        new SkewedGeneralizedError(1, 2, 0.3, 1.5),
        new SkewedGeneralizedT(1, 2, -0.3, 2, 4),
    ];

    private static readonly IDiscreteDistribution[] _discrete =
    [
        new Bernoulli(0.3),
        new DiscreteUniform(-2, 4),
        new Geometric(0.2),
        new Categorical([0, 1, 0, 2, 5, 0]),
        new Zipf(1.2, 30),
        new BetaBinomial(12, 2, 3),
        new Poisson(3.5),
        new Poisson(900),
        new ConwayMaxwellPoisson(4, 1.5),
        new Binomial(0.3, 20),
        new Binomial(0, 5),
        new Binomial(1, 5),
        new NegativeBinomial(2.5, 0.4),
        new NegativeBinomial(0.5, 0.1),
        new Hypergeometric(30, 22, 12),
    ];

    private static readonly IUnivariateDistribution[] _extreme =
    [
        new Normal(3, 0),
        new ContinuousUniform(2, 2),
        new LogNormal(0, 200),
        new Pareto(1, 0.01),
        new Gamma(0.01, 1),
        new Gamma(1e6, 1),
        new ChiSquared(30930),
        new Beta(0.02, 0.02),
        new Beta(3000, 2),
        new InverseGamma(0.02, 1),
        new StudentT(0, 1, 0.1),
        new StudentT(0, 1, double.PositiveInfinity),
        new Poisson(1e9),
        new Geometric(1e-12),
        new Geometric(1),
        new Bernoulli(0),
        new DiscreteUniform(int.MinValue, int.MaxValue),
        new Binomial(0.5, int.MaxValue),
        new NegativeBinomial(2, 1e-6),
        new Hypergeometric(1_000_000, 400_000, 50_000),
        new BetaBinomial(5000, 0.5, 0.5),
        new Zipf(2, 100_000),
    ];

    internal static IEnumerable<IContinuousDistribution> Continuous => _continuous;

    internal static IEnumerable<IDiscreteDistribution> Discrete => _discrete;

    private static IEnumerable<IUnivariateDistribution> All => [.. _continuous, .. _discrete, .. _extreme];

    [Test]
    public void EveryMathNetFamilyIsTested() =>
        Assert.That(
            All.Select(distribution => distribution.GetType()).Distinct(),
            Is.EquivalentTo(
                typeof(Normal)
                    .Assembly.GetExportedTypes()
                    .Where(t => t.IsClass && t.IsAssignableTo(typeof(IUnivariateDistribution)))
            )
        );

    // The density is independent of both the closed forms and the distribution functions that are inverted.
    [TestCaseSource(nameof(_continuous))]
    public void TheDensityBetweenTwoQuantilesIntegratesToTheirDistance(IContinuousDistribution distribution)
    {
        Func<double, double> quantile = Marginal.Of(distribution).Quantile;
        double[] probabilities = [1e-4, 1e-3, .. Enumerable.Range(1, 99).Select(i => i / 100.0), 0.999, 0.9999];
        foreach ((double from, double to) in probabilities.Zip(probabilities.Skip(1)))
        {
            double mass = Integrate.GaussLegendre(distribution.Density, quantile(from), quantile(to), 128);
            Assert.That(mass, Is.EqualTo(to - from).Within(1e-4).Percent, $"from {from}");
        }
    }

    [TestCaseSource(nameof(_discrete))]
    public void EachValueTakesAsMuchOfTheUnitIntervalAsItsProbability(IDiscreteDistribution distribution)
    {
        const int Cells = 20_000;
        Func<double, double> quantile = Marginal.Of(distribution).Quantile;
        foreach ((double value, int count) in Enumerable.Range(0, Cells).CountBy(i => quantile((i + 0.5) / Cells)))
        {
            Assert.That(
                count,
                Is.EqualTo(Cells * distribution.Probability(checked((int)value))).Within(1.01),
                $"at {value}"
            );
        }
    }

    [TestCaseSource(nameof(All))]
    public void QuantilesAreFiniteAndAscendToBothEnds(IUnivariateDistribution distribution)
    {
        var inputs = new RandomInputs { { "x", distribution } };
        double[] tail = [0, .. Enumerable.Range(0, 120).Select(i => Math.Pow(10, -16 + (i / 7.7)))];
        double[] values =
        [
            .. tail.Concat([0.5]).Concat(tail.Reverse().Select(u => 1 - u)).Select(u => inputs.FromUniforms([u])["x"]),
        ];
        Assert.That(values.All(double.IsFinite));
        Assert.That(values, Is.Ordered);
    }

    [Test]
    public void QuantilesMatchClosedFormsInTheTails([Values(1e-12, 1e-5, 0.3, 0.5000001, 0.999)] double u)
    {
        Assert.That(
            Marginal.Of(new Gamma(1, 2)).Quantile(u),
            Is.EqualTo(-SpecialFunctions.Log1p(-u) / 2).Within(1e-7).Percent
        );
        Assert.That(Marginal.Of(new Beta(3, 1)).Quantile(u), Is.EqualTo(Math.Cbrt(u)).Within(1e-7).Percent);
        Assert.That(
            Marginal.Of(new StudentT(0, 1, 2)).Quantile(u),
            Is.EqualTo(((2 * u) - 1) / Math.Sqrt(2 * u * (1 - u))).Within(1e-4).Percent
        );
    }

    [Test]
    public void TheNormalQuantileAgreesWithMathNets()
    {
        foreach (
            double u in Enumerable
                .Range(1, 999)
                .SelectMany(i => new[] { i / 1000.0, Math.Pow(2, -i), 1 - Math.Pow(2, -i / 20.0) })
        )
        {
            Assert.That(NormalQuantile.At(u), Is.EqualTo(Normal.InvCDF(0, 1, u)).Within(1e-11).Percent, $"at {u}");
        }
    }

    // E[ln X] = ψ(shape). A fifth of this mass lies below 1e-15.
    [Test]
    public void AGammaOfSmallShapeKeepsItsLowerTail()
    {
        Func<double, double> quantile = Marginal.Of(new Gamma(0.05, 1)).Quantile;
        double meanLog = Enumerable.Range(0, 4000).Average(i => Math.Log(quantile((i + 0.5) / 4000)));
        Assert.That(meanLog, Is.EqualTo(SpecialFunctions.DiGamma(0.05)).Within(0.1).Percent);
    }

    [Test]
    public void AUsersDistributionIsInvertedAsItWasWhenAdded()
    {
        var ramp = new Ramp { End = 2 };
        var inputs = new RandomInputs { { "x", ramp } };
        ramp.End = 5;

        Assert.That(inputs.FromUniforms([0.25])["x"], Is.EqualTo(1).Within(1e-13));
        Assert.That(inputs.Describe(), Is.Not.EqualTo(new RandomInputs { { "x", ramp } }.Describe()));
    }

    [Test]
    public void DistributionsWithNoUsableDistributionFunctionAreRefusedByName()
    {
        IUnivariateDistribution[] unusable =
        [
            new Stable(1.5, 0, 1, 0),
            new Ramp { End = double.NaN },
            new Normal(0, double.PositiveInfinity),
            new Exponential(0),
        ];
        foreach (var distribution in unusable)
        {
            Assert.That(
                () => new RandomInputs { { "load", distribution } },
                Throws.ArgumentException.With.Message.Contains("'load'")
            );
        }
    }

    private sealed class Ramp : Normal, IUnivariateDistribution
    {
        public double End { get; set; }

        double IUnivariateDistribution.CumulativeDistribution(double x) => Math.Pow(Math.Clamp(x / End, 0, 1), 2);
    }
}
