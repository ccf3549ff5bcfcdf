using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Statistics.Tests;

public class CopulaTests
{
    [Test]
    public void MarginalsAndRankCorrelationsAreMet([Values] bool quasi)
    {
        IUnivariateDistribution[] marginals =
        [
            new LogNormal(0, 1),
            new Beta(2, 5),
            InputDistribution.Truncated(new Exponential(1), lower: 50),
            new Poisson(1),
        ];
        Func<double, double>[] laws =
        [
            marginals[0].CumulativeDistribution,
            marginals[1].CumulativeDistribution,
            x => 1 - Math.Exp(50 - x),
            x => x < 0 ? 0 : Poisson.CDF(1, Math.Floor(x)),
        ];
        double[,] asked =
        {
            { 1, 0.6, -0.4, 0.5 },
            { 0.6, 1, 0, 0.3 },
            { -0.4, 0, 1, -0.6 },
            { 0.5, 0.3, -0.6, 1 },
        };
        double[][] draws = Draws.Of(new RandomInputs { { "c", new GaussianCopula(marginals, asked) } }, 1 << 15, quasi);

        // Four standard errors of plain sampling. Taking the normals' correlation for the ranks' would miss by 0.018.
        Assert.That(Correlation.SpearmanMatrix(draws).ToArray(), Is.EqualTo(asked).Within(quasi ? 0.002 : 0.022));
        for (int i = 0; i < laws.Length; i++)
        {
            Draws.AssertLaw(draws[i], laws[i]);
        }
    }

    // For two fair coins the rank correlation is (2/π)·arcsin ρ, by Sheppard's formula.
    [Test]
    public void TwoCoinsNeedSheppardsCorrelation([Values(-0.99, -0.5, 0.1, 0.8, 0.95, 0.98, 1)] double asked)
    {
        var coin = new Ranks(Marginal.Of(new Bernoulli(0.5)));
        double normals = new RankCorrelation(coin, coin).OfNormalsFor(asked);
        Assert.That(2 * Math.Asin(normals) / Math.PI, Is.EqualTo(asked).Within(Math.Abs(asked) < 0.9 ? 1e-8 : 0.01));
    }

    [Test]
    public void TiesInMeasurementsDoNotWeakenTheCorrelation([Values(-0.7, 0.7)] double asked)
    {
        InputDistribution[] marginals =
        [
            InputDistribution.Resampled([1, 1, 1, 2, 5]),
            InputDistribution.Interpolated([0, 1, 1, 1, 2, 3]),
        ];
        var inputs = new RandomInputs { { "c", Pair(marginals[0], marginals[1], asked) } };
        double[][] draws = Draws.Of(inputs, 1 << 14, quasi: true);
        Assert.That(Correlation.Spearman(draws[0], draws[1]), Is.EqualTo(asked).Within(0.002));
    }

    [Test]
    public void ACorrelationOfOneMakesOneValueAFunctionOfTheOther([Values(-1, 1)] double sign)
    {
        double[][] draws = Draws.Of(new RandomInputs { { "c", Pair(new Normal(), new LogNormal(0, 1), sign) } }, 100);
        Assert.That(draws[1].Select(value => sign * Math.Log(value)), Is.EqualTo(draws[0]).Within(1e-9));
    }

    [Test]
    public void AConstantMarginalStaysConstant() =>
        Assert.That(
            Draws.Of(new RandomInputs { { "c", Pair(new Poisson(2), new Normal(3, 0), 0.5) } }, 20)[1],
            Is.All.EqualTo(3)
        );

    [Test]
    public void MistakesAreNamed()
    {
        var normal = new Normal();
        Refusal.Names(() => Pair(normal, normal, 1.2), "[0, 1] is 1.2");
        Refusal.Names(() => Pair(normal, normal, double.NaN), "NaN");
        Refusal.Names(() => Pair(normal, new Stable(1.5, 0, 1, 0), 0), "index 1");
        Refusal.Names(() => new GaussianCopula([normal], new double[2, 2]), "2 by 2");
        Refusal.Names(
            () =>
                new GaussianCopula(
                    [normal],
                    new[,]
                    {
                        { 4.0 },
                    }
                ),
            "diagonal"
        );
        Refusal.Names(
            () =>
                new GaussianCopula(
                    [normal, normal],
                    new[,]
                    {
                        { 1, 0.5 },
                        { 0, 1 },
                    }
                ),
            "symmetric"
        );
        Refusal.Names(() => new GaussianCopula([], new double[0, 0]), "from 1 to 1024");
        double[,] opposed = Draws.Matrix(3, (i, j) => i == j ? 1 : -0.5);
        Refusal.Names(() => new GaussianCopula([normal, normal, normal], opposed), "by 0.95");

        // A coin with chance p and a continuous value reach √(3p(1 − p)).
        Refusal.Names(() => Pair(new Bernoulli(0.1), normal, -0.6), "beyond -0.520");
    }

    [Test]
    public void EachLawHasItsOwnDescription()
    {
        GaussianCopula[] copulas =
        [
            Pair(new Normal(), new Gamma(2, 1), 0.5),
            Pair(new Normal(), new Gamma(2, 1), 0.51),
            Pair(new Gamma(2, 1), new Normal(), 0.5),
            Pair(new Normal(), new Gamma(3, 1), 0.5),
        ];
        Assert.That(copulas.Select(copula => new RandomInputs { { "c", copula } }.Describe()[0]), Is.Unique);
    }

    private static GaussianCopula Pair(IUnivariateDistribution first, IUnivariateDistribution second, double rank) =>
        new(
            [first, second],
            new[,]
            {
                { 1, rank },
                { rank, 1 },
            }
        );
}
