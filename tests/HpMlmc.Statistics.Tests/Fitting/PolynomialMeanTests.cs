using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

public class PolynomialMeanTests
{
    private static IEnumerable<TestCaseData> Laws =>
        [
            // Each law with E[x³].
            new(new Normal(1, 2), 1 + 3 * 4.0),
            new(new ContinuousUniform(1, 3), (81 - 1) / 8.0),
            new(new Beta(2, 5), 2 * 3 * 4 / (7 * 8 * 9.0)),
            new(new Triangular(0, 1, 1), 2 / 5.0),
        ];

    [TestCaseSource(nameof(Laws))]
    public void CubicHasItsExactMeanFromAFewPoints(IContinuousDistribution law, double thirdMoment)
    {
        var inputs = new RandomInputs { { "x", law }, { "z", new Normal(0, 1) } };
        var (mean, fit) = Fit(inputs, points: 40, y => Math.Pow(y[0], 3) + y[0] * y[1] + y[1] * y[1]);
        Assert.That(mean, Is.EqualTo(thirdMoment + 1).Within(1e-6));
        Assert.That(fit.Variance, Is.LessThan(1e-20));
    }

    [Test]
    public void LongTailIsFittedInItsNormalScore()
    {
        var (mean, _) = Fit(new RandomInputs { { "x", new LogNormal(0, 0.5) } }, points: 60, y => y[0]);
        Assert.That(mean, Is.EqualTo(Math.Exp(0.125)).Within(1e-7));
    }

    [Test]
    public void InputWithStepsStillGetsItsMean()
    {
        var (mean, fit) = Fit(new RandomInputs { { "n", new Poisson(3) } }, points: 500, y => y[0]);
        Assert.That(mean, Is.EqualTo(3).Within(1e-10));
        Assert.That(fit.Variance, Is.LessThan(1e-20), "The polynomials are in the count itself.");
    }

    [Test]
    public void ErrorOfNoiseIsItsScatterOverSeeds()
    {
        var inputs = new RandomInputs { { "z", new Normal(0, 1), 2 } };
        var fits = Enumerable
            .Range(0, 200)
            .Select(seed => Fit(inputs, points: 200, y => y[0] + Math.Sin(1e4 * y[0] * y[1]), seed))
            .ToArray();
        double reported = Math.Sqrt(fits.Average(one => one.Fit.Variance));
        Assert.That(reported / fits.Rms(one => one.Mean), Is.EqualTo(1).Within(0.15));
    }

    [Test]
    public void PointsOfAFitNeverChange()
    {
        double[] scores = Wide(2).Point(seed: 1, level: 2, int.MaxValue, index: 3);
        Assert.That(
            scores[0],
            Is.EqualTo(2.7555837066128719).Within(1e-14),
            "Stored runs hold values at these points."
        );
    }

    private static (double Mean, FitError Fit) Fit(
        RandomInputs inputs,
        int points,
        Func<double[], double> function,
        long seed = 0
    )
    {
        var (law, space) = (Wide(inputs.Dimension), new InputSpace(inputs, seed));
        double[][] scores = [.. Enumerable.Range(0, points).Select(i => law.Point(seed, level: 0, int.MaxValue, i))];
        double[] values =
        [
            .. scores.Select(point => function([.. space.Laws.Zip(point, (table, score) => table.At(score))])),
        ];
        double[] weights = [.. scores.Select(point => 1 / law.Ratio(point))];
        var (shares, fit) = PolynomialMean.Of(new(space.At(scores), weights, [values]), weights);
        return (shares.Zip(values, (weight, value) => weight * value).Sum(), fit);
    }

    private static NormalMixture Wide(int dimension) => new([NormalPart.Wide(dimension)]);
}
