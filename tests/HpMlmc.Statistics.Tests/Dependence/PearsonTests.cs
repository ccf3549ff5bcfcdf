using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static HpMlmc.Statistics.InputDistribution;

namespace HpMlmc.Statistics.Tests;

/// <summary>Nataf's transformation.</summary>
public class PearsonTests
{
    // What the manual promises of the values' correlation.
    private const double Accuracy = 1e-5;

    [Test]
    public void TwoLogNormals([Values(0.05, 0.5, 1.5)] double sigma, [Values(-1, -0.6, 0.1, 0.9, 0.995, 1)] double rho)
    {
        double Pearson(double r) => (Math.Exp(r * sigma * 0.8) - 1) / (Variation(sigma) * Variation(0.8));
        AssertMet(
            new LogNormal(3, sigma),
            LogNormalWithMean(7, Spread.CoefficientOfVariation(Variation(0.8))),
            Pearson,
            rho
        );
    }

    [Test]
    public void TwoUniforms([Values(-1, -0.5, 0.3, 0.98, 0.9995)] double rho) =>
        AssertMet(
            new ContinuousUniform(0, 1),
            new ContinuousUniform(-5e200, 1e200),
            r => 6 / Math.PI * Math.Asin(r / 2),
            rho
        );

    [Test]
    public void NormalWithLogNormal([Values(-0.999, -0.4, 0.7)] double rho) =>
        AssertMet(new Normal(1e6, 2), new LogNormal(0, 1), r => r / Variation(1), rho);

    // Sheppard's formula. Near ±1 no series of a practical length gives it.
    [Test]
    public void TwoCoins([Values(-0.99999, -0.5, 0.2, 0.98, 0.995, 0.9999)] double rho) =>
        AssertMet(new Bernoulli(0.5), Resampled([3, 8]), r => 2 / Math.PI * Math.Asin(r), rho);

    // The point-biserial correlation.
    [Test]
    public void NormalWithAnEvent([Values(0.3, 1e-3, 1e-9)] double p, [Values(-0.8, 0.999)] double rho) =>
        AssertMet(
            new Normal(),
            new Bernoulli(p),
            r => r * Normal.PDF(0, 1, Normal.InvCDF(0, 1, p)) / Math.Sqrt(p * (1 - p)),
            rho
        );

    // The chance of both events is integrated over the first normal, given which the second is normal again.
    [Test]
    public void TwoUnequalEvents([Values(-0.9, 0.6, 0.997, 0.9999)] double rho)
    {
        (double x, double y) = (Normal.InvCDF(0, 1, 0.3), Normal.InvCDF(0, 1, 0.31));
        double Both(double r) =>
            MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(
                z => Normal.PDF(0, 1, z) * Normal.CDF(r * z, Math.Sqrt(1 - (r * r)), y),
                -8,
                x,
                20_000
            );
        AssertMet(
            new Bernoulli(0.3),
            new Bernoulli(0.31),
            r => (Both(r) - (0.3 * 0.31)) / Math.Sqrt(0.3 * 0.7 * 0.31 * 0.69),
            rho
        );
    }

    [Test]
    public void DrawsHaveTheCorrelations()
    {
        IUnivariateDistribution[] marginals =
        [
            GumbelWithMean(25, Spread.CoefficientOfVariation(0.3)),
            WeibullWithMean(40, Spread.StandardDeviation(50)),
            new Poisson(0.7),
            Resampled([1, 1, 2, 3, 10]),
            Truncated(new Gamma(0.8, 1), upper: 6),
            new Beta(2, 5),
        ];
        double[,] asked = Draws.Matrix(6, (i, j) => i == j ? 1 : (i == 0 || j == 0 ? -0.3 : 0.5));
        double[][] draws = Draws.Of(
            new() { { "x", GaussianCopula.FromPearson(marginals, asked) } },
            1 << 15,
            quasi: true
        );
        Assert.That(
            Draws.Matrix(6, (i, j) => Correlation.Pearson(draws[i], draws[j])),
            Is.EqualTo(asked).Within(0.005)
        );
    }

    [Test]
    public void AnImpossibleCorrelationIsRefusedWithThePairAndItsRange()
    {
        // Two standard lognormals reach from −1/e, and two exponentials from 1 − π²/6.
        var (wide, normal) = (new LogNormal(0, 1), new Normal());
        Refusal.Names(
            () => GaussianCopula.FromPearson([wide, normal, wide], Draws.Matrix(3, (i, j) => i == j ? 1 : -0.4)),
            "[2, 0] is -0.4, but LogNormal(0, 1) and LogNormal(0, 1) can only have "
                + "a Pearson correlation from -0.3678 to 1,"
        );
        Refusal.Names(() => Pair(new Exponential(1), new Exponential(3), -0.65), "from -0.6449 to 1,");
        Refusal.Names(() => Pair(new Bernoulli(0.2), new Bernoulli(0.5), 1), "from -0.5 to 0.5,");
        Refusal.Names(() => Pair(normal, Resampled([4]), 0.1), "from 0 to 0,");
        Assert.That(() => Pair(wide, wide, -0.3678), Throws.Nothing);
        Assert.That(() => Pair(normal, Resampled([4]), 0), Throws.Nothing);
    }

    [Test]
    public void AMarginalNeedsAFiniteVariance()
    {
        foreach (
            var heavy in (IUnivariateDistribution[])
                [new Cauchy(), new StudentT(0, 1, 2), new Pareto(1, 2), new InverseGamma(2, 1), new Pareto(1, 0.05)]
        )
        {
            Refusal.Names(
                () => Pair(new Normal(), heavy, 0.1),
                $"index 1, {Marginal.Of(heavy).Description}, has no finite variance"
            );
        }

        foreach (
            var finite in (IUnivariateDistribution[])
                [
                    new StudentT(0, 1, 3),
                    new Pareto(1, 3),
                    new Gamma(0.1, 1),
                    new LogNormal(0, 2.15),
                    Truncated(new Cauchy(), -50, 50),
                ]
        )
        {
            Assert.That(() => Pair(new Normal(), finite, 0.1), Throws.Nothing);
        }
    }

    [Test]
    public void AMatrixThatTheTransformationSpoilsIsRefused()
    {
        // Three values may all have the correlation −0.5, but these need ln(1 − 0.3·(e − 1)) = −0.72 of their normals.
        double[,] matrix = Draws.Matrix(3, (i, j) => i == j ? 1 : -0.3);
        Assert.That(() => GaussianCopula.FromPearson(Enumerable.Repeat(new Normal(), 3), matrix), Throws.Nothing);
        Refusal.Names(
            () => GaussianCopula.FromPearson(Enumerable.Repeat(new LogNormal(0, 1), 3), matrix),
            "positive semi-definite after Nataf's transformation"
        );
        Refusal.Names(() => GaussianCopula.FromPearson([new Normal()], matrix), "3 by 3");
        Refusal.Names(() => Pair(new Normal(), new Normal(), double.NaN), "from -1 to 1");
    }

    [Test]
    public void ARunTellsPearsonsCorrelationsFromRanks() =>
        Assert.That(
            ((IDependence)Pair(new Normal(), new Poisson(3), 0.5)).Describe(),
            Is.EqualTo("GaussianCopula.FromPearson([Normal(0, 1), Poisson(3)], [0.5])")
        );

    private static double Variation(double sigma) => Math.Sqrt(Math.Exp(sigma * sigma) - 1);

    private static GaussianCopula Pair(IUnivariateDistribution first, IUnivariateDistribution second, double r) =>
        GaussianCopula.FromPearson([first, second], Draws.Matrix(2, (i, j) => i == j ? 1 : r));

    /// <summary>Asks for the correlation that a formula gives at ρ, and puts the ρ found back into it.</summary>
    private static void AssertMet(
        IUnivariateDistribution first,
        IUnivariateDistribution second,
        Func<double, double> pearson,
        double rho
    )
    {
        double asked = pearson(rho);
        var pair = new PearsonCorrelation(
            StandardisedSteps.Of(Marginal.Of(first)),
            StandardisedSteps.Of(Marginal.Of(second))
        );
        Assert.That(() => Pair(first, second, asked), Throws.Nothing);
        Assert.That(pearson(pair.OfNormalsFor(asked)), Is.EqualTo(asked).Within(Accuracy));
    }
}
