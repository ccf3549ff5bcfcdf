using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Statistics.Tests;

public class RandomFieldTests
{
    // More points than the modes that are sorted, with a variance that changes and a point that occurs twice.
    [Test]
    public void TheCovarianceIsMetToRounding([Values(1, 2)] int power)
    {
        (double X, double Y)[] points = [.. Line(17).SelectMany(x => Line(17).Select(y => (x, y))), (0.5, 0.5)];
        double Kernel((double X, double Y) p, (double X, double Y) q) =>
            (1 + p.X) * (1 + q.X) * Math.Exp(-Math.Pow(double.Hypot(p.X - q.X, p.Y - q.Y) / 0.5, power));
        Assert.That(
            Draws.CovarianceOf(RandomField.Gaussian(points, mean: 0, Kernel)),
            Is.EqualTo(Draws.Matrix(points.Length, (i, j) => Kernel(points[i], points[j]))).Within(1e-11)
        );
    }

    [Test]
    public void DrawsHaveTheirLawAndCovariance([Values] bool quasi)
    {
        const int Count = 1 << 14;
        double[] x = Line(20);
        var inputs = new RandomInputs
        {
            { "g", RandomField.Gaussian(x, mean: p => 3 * p, Exponential) },
            { "k", RandomField.LogNormal(x, logMean: -1, Exponential) },
        };
        double[][] draws = Draws.Of(inputs, Count, quasi);
        double[][] normals = [.. draws[..20], .. draws[20..].Select(values => Array.ConvertAll(values, Math.Log))];

        double[,] expected = Draws.Matrix(40, (i, j) => i / 20 == j / 20 ? Exponential(x[i % 20], x[j % 20]) : 0);
        Assert.That(
            Draws.Matrix(40, (i, j) => normals[i].Covariance(normals[j])),
            Is.EqualTo(expected).Within(4 * Math.Sqrt(2.0 / Count))
        );
        for (int i = 0; i < x.Length; i += 6)
        {
            Draws.AssertLaw(draws[i], new Normal(3 * x[i], 1).CumulativeDistribution);
            Draws.AssertLaw(draws[20 + i], new LogNormal(-1, 1).CumulativeDistribution);
        }
    }

    // The eigenvalues of min(i, j) for i and j from 1 to n are 1/(4·sin²((2k − 1)π/(4n + 2))).
    [TestCase(100, 1e-8)]
    [TestCase(600, 1.0)]
    public void TheFirstModesOfBrownianMotionAreItsKarhunenLoeveModes(int count, double percent)
    {
        double Eigenvalue(int k) => Math.Pow(2 * double.SinPi(((2 * k) - 1.0) / ((4 * count) + 2)), -2);
        double[][] modes = Draws.Modes(
            RandomField.Gaussian(Enumerable.Range(1, count), mean: 0, (i, j) => Math.Min(i, j))
        );
        Assert.That(
            modes.Take(8).Select(mode => mode.Sum(value => value * value)),
            Is.EqualTo(Enumerable.Range(1, 8).Select(Eigenvalue)).Within(percent).Percent
        );
    }

    // The first field could take all the Sobol' coordinates, so the rest gain only if its lesser modes wait.
    [Test]
    public void QuasiMonteCarloGainsOnAFieldAndOnTheInputsAfterIt()
    {
        const int Points = 256;
        var inputs = new RandomInputs
        {
            { "first", RandomField.Gaussian(Line(SobolDirections.MaxDimension), 0, (x, y) => Math.Cos(x - y)) },
            { "second", RandomField.LogNormal(Line(65), 0, (x, y) => 0.25 * Exponential(x, y)) },
            { "load", new ContinuousUniform(1, 2) },
        };
        static double Flux(InputSample y) => y["load"] / y.Vector("second").ToArray().Average(k => 1 / k);
        double Scatter(Func<int, int, InputSample> draw) =>
            Enumerable
                .Range(0, 16)
                .Select(run => Enumerable.Range(0, Points).Average(i => Flux(draw(run, i))))
                .Variance();

        double gain = Scatter((run, i) => inputs.Draw(run, 0, i)) / Scatter((run, i) => inputs.DrawQuasi(run, 0, 0, i));
        Assert.That(gain, Is.GreaterThan(20));
    }

    // At the measured points the variance is what rounding leaves of a difference, of either sign.
    [Test]
    public void AFieldConditionedOnMeasurementsIsFixedAtThem()
    {
        static Func<double, double, double> Given(double at, Func<double, double, double> c) =>
            (x, y) => c(x, y) - (c(x, at) / Math.Sqrt(c(at, at)) * (c(at, y) / Math.Sqrt(c(at, at))));
        var kernel = Given(0.7, Given(0.5, Given(0.2, (x, y) => 3 * Exponential(x, y))));
        double[] points = Line(51);
        Assert.That(
            Draws.CovarianceOf(RandomField.Gaussian(points, mean: 0, kernel)),
            Is.EqualTo(Draws.Matrix(51, (i, j) => kernel(points[i], points[j]))).Within(1e-13)
        );
    }

    [Test]
    public void AFieldOfOnePointOrOfNoVarianceWorks()
    {
        Draws.AssertLaw(
            Draws.Of(new RandomInputs { { "f", RandomField.Gaussian([0], 1, (_, _) => 4) } }, 2000)[0],
            new Normal(1, 2).CumulativeDistribution
        );
        var inputs = new RandomInputs { { "f", RandomField.Gaussian(Line(3), x => x, (_, _) => 0) } };
        Assert.That(inputs.Draw(0, 0, 0).Values.ToArray(), Is.EqualTo(Line(3)));
    }

    [Test]
    public void MistakesAreNamed()
    {
        Refusal.Names(() => RandomField.Gaussian(Line(0), 0, Exponential), "from 1 to 8192");
        Refusal.Names(() => RandomField.Gaussian(Line(8193), 0, Exponential), "from 1 to 8192");
        Refusal.Names(() => RandomField.LogNormal(Line(9), Math.Log, Exponential), "logMean is not finite");
        Refusal.Names(() => RandomField.Gaussian(Line(9), 0, (x, y) => Math.Exp(y - x)), "symmetric");
        Refusal.Names(() => RandomField.Gaussian(Line(9), 0, (x, y) => Math.Sin(x - y) / (x - y)), "[0, 0]");
        Refusal.Names(
            () => RandomField.Gaussian(Line(50), 0, (x, y) => Math.Abs(x - y) < 0.3 ? 1 : 0),
            "semi-definite"
        );
    }

    [Test]
    public void EachLawHasItsOwnDescription()
    {
        RandomField[] fields =
        [
            RandomField.Gaussian(Line(9), 0, Exponential),
            RandomField.LogNormal(Line(9), 0, Exponential),
            RandomField.Gaussian(Line(9), 1e-9, Exponential),
            RandomField.Gaussian(Line(10), 0, Exponential),
            RandomField.Gaussian(Line(9), 0, (x, y) => 2 * Exponential(x, y)),
            RandomField.Gaussian([.. Line(9)[..8], 1.0001], 0, Exponential),
        ];
        Assert.That(fields.Select(field => new RandomInputs { { "f", field } }.Describe()[0]), Is.Unique);
    }

    private static double[] Line(int count) => [.. Enumerable.Range(0, count).Select(i => i / (count - 1.0))];

    private static double Exponential(double x, double y) => Math.Exp(-Math.Abs(x - y) / 0.3);
}
