using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;

namespace HpMlmc.Statistics.Tests;

public class RepairTests
{
    private const int Size = 40;

    [TestCase(3, 5e-3)]
    [TestCase(4, 1e-3)]
    [TestCase(6, 1e-5)]
    public void ARoundedCovarianceIsRepairedAndKeepsItsVariances(int decimals, double change)
    {
        double[,] rounded = Draws.Matrix(Size, (i, j) => Math.Round(Smooth(i, j), decimals));
        Assert.That(CreateMatrix.DenseOfArray(rounded).Evd().EigenValues.Min(value => value.Real), Is.Negative);

        double[,] repaired = Draws.CovarianceOf(new CorrelatedNormals(new double[Size], rounded));
        Assert.That(repaired, Is.EqualTo(rounded).Within(change));
        Assert.That(Enumerable.Range(0, Size).Select(i => repaired[i, i]), Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void ARepairKeepsTheMeanAndHoldsInMixedUnits()
    {
        static double Unit(int i) => Math.Pow(10, (i % 21) - 10);
        double[,] given = Draws.Matrix(Size, (i, j) => Math.Round(Smooth(i, j), 5) * Unit(i) * Unit(j));
        double[,] repaired = Draws.CovarianceOf(new CorrelatedNormals(new double[Size], given));
        Assert.That(
            Draws.Matrix(Size, (i, j) => repaired[i, j] / Unit(i) / Unit(j)),
            Is.EqualTo(Draws.Matrix(Size, Smooth)).Within(2e-4)
        );

        double[] mean = [.. Enumerable.Range(0, Size).Select(Unit)];
        var inputs = new RandomInputs { { "c", new CorrelatedNormals(mean, given) } };
        Assert.That(inputs.FromUniforms([.. mean.Select(_ => 0.5)]).Values.ToArray(), Is.EqualTo(mean));
    }

    [Test]
    public void AVarianceThatRoundingMadeNegativeCountsAsZero()
    {
        double[,] given =
        {
            { 2, 1e-16 },
            { 1e-16, -2e-16 },
        };
        Assert.That(Draws.CovarianceOf(new CorrelatedNormals([0, 0], given)), Is.EqualTo(given).Within(1e-15));
    }

    [Test]
    public void TheRemedyInTheErrorWorks()
    {
        double[,] given =
        {
            { 4, 1.8, 1.8 },
            { 1.8, 1, 0.3 },
            { 1.8, 0.3, 1 },
        };
        string message = Assert.Throws<ArgumentException>(() => _ = new CorrelatedNormals([0, 0, 0], given)).Message;
        double factor = double.Parse(
            Regex.Match(message, @"by (0\.\d+)").Groups[1].Value,
            CultureInfo.InvariantCulture
        );

        double[,] mended = Draws.Matrix(3, (i, j) => (i == j ? 1 : factor) * given[i, j]);
        Assert.That(Draws.CovarianceOf(new CorrelatedNormals([0, 0, 0], mended)), Is.EqualTo(mended).Within(1e-14));
    }

    // The first value explains all the variance of the others, so only their covariance shows the fault.
    [Test]
    public void AFaultOffTheDiagonalAloneIsFound() =>
        Assert.That(
            () =>
                new CorrelatedNormals(
                    [0, 0, 0],
                    new double[,]
                    {
                        { 1, 1, 1 },
                        { 1, 1, -1 },
                        { 1, -1, 1 },
                    }
                ),
            Throws.ArgumentException.With.Message.Contains("semi-definite")
        );

    private static double Smooth(int i, int j) => Math.Exp(-Math.Pow((i - j) / 10.0, 2));
}
