using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.InputDistribution;

namespace HpMlmc.Statistics.Tests;

public class TruncationTests
{
    private const double Infinity = double.PositiveInfinity;

    [TestCase(-1, 2)]
    [TestCase(0, Infinity)]
    [TestCase(3.5, Infinity)]
    [TestCase(4, Infinity)]
    [TestCase(8, Infinity)]
    [TestCase(8, 8.1)]
    [TestCase(-Infinity, -8)]
    [TestCase(-9, -8)]
    [TestCase(30, 1e6)]
    [TestCase(-1e-6, 1e-6)]
    [TestCase(0, 1e-6)]
    public void ATruncatedNormalHasItsLaw(double from, double to)
    {
        Func<double, double> tail = z => SpecialFunctions.Erfc((to < 0 ? -z : z) / Math.Sqrt(2));
        double Cumulative(double z) => (tail(from) - tail(z)) / (tail(from) - tail(to));
        Draws.AssertLaw(Truncated(new Normal(), from, to), Cumulative);
        Draws.AssertLaw(Truncated(new Normal(2e5, 3), 2e5 + (3 * from), 2e5 + (3 * to)), x =>
            Cumulative((x - 2e5) / 3)
        );
        Draws.AssertLaw(Truncated(new LogNormal(0, 1), Math.Exp(from), Math.Exp(to)), x => Cumulative(Math.Log(x)));
    }

    [Test]
    public void FarTailsHaveTheirClosedForms()
    {
        Draws.AssertLaw(Truncated(new Exponential(2), lower: 1000), x => 1 - Math.Exp(-2 * (x - 1000)));
        Draws.AssertLaw(Truncated(new Weibull(2, 1), lower: 10), x => 1 - Math.Exp(100 - (x * x)));
        Draws.AssertLaw(Truncated(new Gamma(2, 1), lower: 60), x => 1 - ((1 + x) / 61 * Math.Exp(60 - x)));
        Draws.AssertLaw(Truncated(new Gamma(0.5, 1), upper: 1e-40), x => Math.Sqrt(x / 1e-40));
        Draws.AssertLaw(Truncated(new Pareto(1, 0.5), lower: 1e40), x => 1 - Math.Sqrt(1e40 / x));
        Draws.AssertLaw(Truncated(new Cauchy(), upper: -1e18), x => -1e18 / x);
        Draws.AssertLaw(Truncated(new Beta(1, 20), lower: 0.99), x => 1 - Math.Pow((1 - x) / 0.01, 20));
        Draws.AssertLaw(Truncated(new Logistic(0, 1), lower: 50), x => 1 - Math.Exp(50 - x));
        Draws.AssertLaw(Truncated(new Laplace(0, 1), upper: -50), x => Math.Exp(x + 50));
    }

    // These ranges are rebuilt from the density, and are still near enough for the family's own quantiles to check.
    [TestCaseSource(typeof(DistributionTests), nameof(DistributionTests.Continuous))]
    public void EveryContinuousFamilysTailsAgreeWithItsQuantiles(IContinuousDistribution distribution)
    {
        const double Mass = 1e-5;
        Func<double, double> whole = Marginal.Of(distribution).Quantile;
        foreach (double start in new[] { 0, 0.4, 1 - Mass })
        {
            var part = Truncated(
                distribution,
                start == 0 ? -Infinity : whole(start),
                start > 0.5 ? Infinity : whole(start + Mass)
            );
            foreach (double u in new[] { 0.05, 0.3, 0.7, 0.95 })
            {
                double probability = part.CumulativeDistribution(whole(start + (u * Mass)));
                Assert.That(probability, Is.EqualTo(u).Within(1e-4), $"from {start}");
            }
        }
    }

    [TestCaseSource(typeof(DistributionTests), nameof(DistributionTests.Discrete))]
    public void EveryDiscreteFamilyKeepsBothEndsOfItsRange(IDiscreteDistribution distribution)
    {
        Func<double, double> whole = Marginal.Of(distribution).Quantile;
        foreach ((double from, double to) in new[] { (0.2, 0.8), (1e-15, 1e-12), (1 - 1e-12, 1 - 1e-15), (0.5, 0.5) })
        {
            (int first, int last) = ((int)whole(from), (int)whole(to));
            AssertMasses(Truncated(distribution, first, last), first, last, distribution.ProbabilityLn);
            AssertMasses(Truncated(distribution, first - 0.5, last + 0.5), first, last, distribution.ProbabilityLn);
        }
    }

    [Test]
    public void DiscreteTailsFarOutHaveTheirMasses()
    {
        AssertMasses(Truncated(new Poisson(3), lower: 400), 400, 450, k =>
            (k * Math.Log(3)) - SpecialFunctions.FactorialLn(k)
        );
        AssertMasses(Truncated(new Binomial(0.5, 10_000), upper: 4500), 4200, 4500, k =>
            SpecialFunctions.BinomialLn(10_000, k)
        );
        AssertMasses(Truncated(new Geometric(0.1), lower: 1000), 1000, 1300, k => k * Math.Log(0.9));
        AssertMasses(Truncated(new Zipf(9, 100_000), lower: 100), 100, 2000, k => -9 * Math.Log(k));
        AssertMasses(Truncated(new ConwayMaxwellPoisson(4, 1), lower: 200), 200, 250, new Poisson(4).ProbabilityLn);
        AssertMasses(Truncated(new Categorical([1, 1e-20, 0, 3e-20]), lower: 1), 1, 3, k => Math.Log(k == 2 ? 0 : k));
    }

    [Test]
    public void UsersDistributionsAndOurOwnCanBeTruncated()
    {
        var user = new UserDistribution(x => Normal.CDF(0, 1, x));
        Draws.AssertLaw(Truncated(user, lower: 0), x => (2 * Normal.CDF(0, 1, x)) - 1);
        Draws.AssertLaw(Truncated(user, upper: -8), x => Normal.CDF(0, 1, x) / Normal.CDF(0, 1, -8));
        Draws.AssertLaw(Truncated(FromQuantileFunction(Math.Log), upper: -100), x => Math.Exp(x + 100));
        Draws.AssertLaw(Truncated(Truncated(new Exponential(1), lower: 1), lower: 60), x => 1 - Math.Exp(60 - x));
        AssertMasses(Truncated(Resampled([1, 2, 3, 3, 4]), 2, 3), 2, 3, k => Math.Log(k - 1));
    }

    [Test]
    public void TheMostExtremeDrawsStayInTheRange([Values(-9, -1, 8)] double lower)
    {
        var part = Truncated(new Normal(), lower, lower + 1);
        Assert.That(new[] { lower, part.Quantile(0), part.Quantile(1), lower + 1 }, Is.Ordered);
        Assert.That(Truncated(new Normal(), lower).Quantile(1), Is.LessThan(Math.Max(lower, 0) + 9));
    }

    // Many of MathNet's functions give nonsense outside the support, which must not pass for a tail.
    [Test]
    public void ARangeOutsideTheSupportIsRefusedForEveryFamily()
    {
        IUnivariateDistribution[] all = [.. DistributionTests.Continuous, .. DistributionTests.Discrete];
        foreach (var distribution in all)
        {
            Func<double, double> whole = Marginal.Of(distribution).Quantile;
            if (whole(1e-13) >= 0)
            {
                Refusal.Names(() => Truncated(distribution, upper: -0.5), "no probability");
            }

            if (
                distribution
                is Beta
                    or BetaScaled
                    or ContinuousUniform
                    or Triangular
                    or TruncatedPareto
                    or Bernoulli
                    or DiscreteUniform
                    or Categorical
                    or Zipf
                    or BetaBinomial
                    or Binomial
                    or Hypergeometric
            )
            {
                Refusal.Names(() => Truncated(distribution, lower: 31), "no probability");
            }
        }
    }

    [Test]
    public void ARangeWithNoProbabilityIsRefused()
    {
        (IUnivariateDistribution, double, double)[] empty =
        [
            (new Pareto(2, 3), 1, 2),
            (new Stable(0.5, 1, 2, 1), 0, 0.5),
            (new TruncatedPareto(1, 2, 5), 0, 0.5),
            (new Normal(), 1, 1),
            (new Normal(), Infinity, Infinity),
            (new Normal(), -Infinity, -Infinity),
            (new ContinuousUniform(0, 1), 2, 3),
            (new ContinuousUniform(0, 1), 1, 3),
            (new LogNormal(0, 1), -5, 0),
            (new Poisson(3), 1.2, 1.8),
            (new Poisson(3), -5, -1),
            (new Binomial(0.5, 10), 11, Infinity),
            (new Categorical([1, 0, 1]), 1, 1),
            (new Normal(3, 0), 4, 5),
            (Resampled([1, 2]), 3, 4),
            (Resampled([1, 2]), -1, 0),
            (new UserDistribution(x => Normal.CDF(0, 1, x)), 8, Infinity),
        ];
        foreach ((var distribution, double lower, double upper) in empty)
        {
            Assert.That(
                () => Truncated(distribution, lower, upper),
                Throws.ArgumentException.With.Message.Contains("no probability"),
                $"{distribution} from {lower}"
            );
        }

        Assert.That(() => Truncated(new Normal(), 2, 1), Throws.ArgumentException.With.Message.Contains("at most"));
        Assert.That(() => Truncated(new Normal(), double.NaN), Throws.ArgumentException.With.Message.Contains("NaN"));
    }

    private static void AssertMasses(InputDistribution distribution, int first, int last, Func<int, double> logMass)
    {
        double[] logs = [.. Enumerable.Range(first, last - first + 1).Select(logMass)];
        double[] below = new double[logs.Length + 1];
        double peak = logs.Max();
        for (int i = 0; i < logs.Length; i++)
        {
            below[i + 1] = below[i] + Math.Exp(logs[i] - peak);
        }

        Draws.AssertLaw(distribution, x =>
            below[(int)Math.Clamp(Math.Floor(x) - first + 1, 0, logs.Length)] / below[^1]
        );
    }
}
