using HpMlmc.Statistics;
using static System.Math;

namespace HpMlmc.Tool.Tests;

/// <summary>Holds each law's draws to the mean and the variance of a textbook.</summary>
public class InputTests : StudyFolder
{
    private const int Draws = 20_000;
    private const string Normal = "{ law = 'normal', mean = 0, deviation = 2 }";
    private const string Field = "'normal_field', mean = 1, deviation = 2, length = 10, correlation =";

    [TestCase("'normal', mean = -5, cov = 0.1", -5, 0.25)]
    [TestCase("'normal', mean = 0, deviation = 1, lower = 0", 0.79788, 0.36338)]
    [TestCase("'lognormal', mean = 20, deviation = 3", 20, 9)]
    [TestCase("'lognormal', log_mean = 0, log_deviation = 0.5", 1.13315, 0.36470)]
    [TestCase("'gumbel', mean = 10, cov = '20%', of_minima = true", 10, 4)]
    [TestCase("'weibull', mean = 10, deviation = 2", 10, 4)]
    [TestCase("'weibull', shape = 2, scale = 3", 2.65868, 1.93142)]
    [TestCase("'uniform', lower = 1, upper = 4", 2.5, 0.75)]
    [TestCase("'integer', lower = -1, upper = 4", 1.5, 35.0 / 12)]
    [TestCase("'triangular', lower = 0, upper = 3, mode = 3", 2, 0.5)]
    [TestCase("'beta', alpha = 1, beta = 3, lower = 2, upper = 6", 3, 0.6)]
    [TestCase("'exponential', mean = 4", 4, 16)]
    [TestCase("'poisson', mean = 4", 4, 4)]
    [TestCase("'gamma', shape = 3, scale = 2", 6, 12)]
    [TestCase("'rayleigh', scale = 2", 2.50663, 1.71681)]
    [TestCase("'student', location = 1, scale = 2, freedom = 10", 1, 5)]
    [TestCase("'bernoulli', probability = 0.2", 0.2, 0.16)]
    [TestCase("'binomial', probability = 0.2, trials = 10", 2, 1.6)]
    [TestCase("'categorical', weights = [1, 1, 2]", 1.25, 0.6875)]
    [TestCase("'measured', values = [1, 3]", 2, 1)]
    [TestCase("'measured', file = 'data.csv', column = 'y', gaps = 'NA', interpolate = true", 2, 1.0 / 3)]
    [TestCase("'quantile', formula = '-2 * log(1 - p)'", 2, 4)]
    public async Task LawHasItsMoments(string law, double mean, double variance)
    {
        Write("data.csv", "x;y\n0;1,0\n1;NA\n2;3,0\n");
        double[] values = [.. (await DrawAsync(law)).Select(draw => draw.Single())];
        Assert.That(values.Average(), Is.EqualTo(mean).Within(4 * Sqrt(variance / Draws)));
        Assert.That(Covariance(values, values), Is.EqualTo(variance).Within(8).Percent);
    }

    [TestCase("'normal', mean = 0, deviation = 2, count = 2", 0)]
    [TestCase("'vector', entries = [{ law = 'poisson', mean = 4 }, { law = 'exponential', mean = 2 }]", 0)]
    [TestCase("'multinormal', mean = [1, 2], covariance = [[4, -2], [-2, 4]]", -2)]
    [TestCase($"'copula', entries = [{Normal}, {Normal}], correlation = [[1, 0.5], [0.5, 1]]", 2)]
    [TestCase($"'copula', entries = [{Normal}, {Normal}], rank_correlation = [[1, -1], [-1, 1]]", -4)]
    [TestCase($"{Field} 'exponential', points = [[0, 0], [3, 4]]", 4 * 0.60653)]
    [TestCase($"{Field} 'gaussian', points = {{ from = 1, to = 6, count = 2 }}", 4 * 0.77880)]
    [TestCase($"{Field} 'gaussian', file = 'data.csv', columns = ['x', 'y']", 4 * 0.77880)]
    public async Task PairHasItsCovariance(string law, double covariance)
    {
        Write("data.csv", "x,y\n1,1\n4,5\n");
        double[][] draws = await DrawAsync(law);
        double[][] pair =
        [
            [.. draws.Select(draw => draw[0])],
            [.. draws.Select(draw => draw[1])],
        ];
        Assert.That(Covariance(pair[0], pair[1]), Is.EqualTo(covariance).Within(0.2));
        Assert.That(Covariance(pair[0], pair[0]), Is.EqualTo(4).Within(0.2));
    }

    [Test]
    public async Task PercentageHasTheBitsOfItsNumber()
    {
        var study = await ReadAsync(Changed("cov = 0.02", "cov = '0.7%'"));
        var law = InputDistribution.LogNormalWithMean(20, Spread.CoefficientOfVariation(0.007));
        Assert.That(study.Inputs.Median()["modulus"], Is.EqualTo(law.Quantile(0.5)));
    }

    private static double Covariance(double[] a, double[] b) =>
        a.Zip(b, (x, y) => x * y).Average() - a.Average() * b.Average();

    private async Task<double[][]> DrawAsync(string law)
    {
        var study = await ReadAsync(Changed("[inputs]", $"[inputs]\nx = {{ law = {law} }}"));
        return [.. Enumerable.Range(0, Draws).Select(index => study.Inputs.Draw(0, 0, index).Vector("x").ToArray())];
    }
}
