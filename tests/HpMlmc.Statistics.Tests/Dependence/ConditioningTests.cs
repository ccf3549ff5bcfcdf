using MathNet.Numerics.LinearAlgebra;

namespace HpMlmc.Statistics.Tests;

/// <summary>A covariance given measurements is a small difference of large numbers, with their rounding.</summary>
public class ConditioningTests
{
    private const int Size = 41;

    [Test]
    public void AKrigingCovarianceIsMet(
        [Values(4, 5, 8, 10)] int spacing,
        [Values(0.2, 0.3)] double length,
        [Values(1, 3e-9, 7e12)] double variance,
        [Values] bool asField
    )
    {
        double Prior(int i, int j) => variance * Math.Exp(-Math.Pow((i - j) / (length * (Size - 1)), 2));
        int count = ((Size - 1) / spacing) + 1;
        var cross = CreateMatrix.Dense(count, Size, (k, j) => Prior(k * spacing, j));
        var measured = CreateMatrix.Dense(count, count, (k, l) => Prior(k * spacing, l * spacing));
        var explained = cross.TransposeThisAndMultiply(measured.Cholesky().Solve(cross));
        double[,] given = Draws.Matrix(Size, (i, j) => Prior(i, j) - explained[i, j]);
        double largest = Enumerable.Range(0, Size).Max(i => given[i, i]);

        Assert.That(Draws.CovarianceOf(Make(given, asField)), Is.EqualTo(given).Within(1e-5 * largest));
    }

    [Test]
    public void ANegativeVarianceIsJudgedByTheLargest([Values(1e-20, 1, 1e20)] double unit, [Values] bool asField)
    {
        double[,] With(double variance) => Draws.Matrix(2, (i, j) => i == j ? unit * new[] { 1e-4, variance }[i] : 0);
        Assert.That(Draws.CovarianceOf(Make(With(-4e-16), asField)), Is.EqualTo(With(0)).Within(1e-19 * unit));
        Refusal.Names(() => Make(With(-1e-10), asField), "no negative variance; see its entry [1, 1]");
    }

    [Test]
    public void RoundingThatLeftNoVarianceNegativeIsRepairedToo()
    {
        double[,] given =
        {
            { 0.75, 0.25 + 2e-16, 1e-16, 0 },
            { 0.25, 0.5, 0, -1e-16 },
            { 0, 0, 1e-16, 3e-16 },
            { 0, 0, -1e-16, 2e-16 },
        };
        Assert.That(Draws.CovarianceOf(Make(given, asField: false)), Is.EqualTo(given).Within(2e-15));
    }

    [Test]
    public void AVarianceThatCameOutFarBelowTheRoundingIsRepairedToo()
    {
        double[,] given =
        {
            { 0.5, 2e-13, 3e-13 },
            { -1e-13, -1e-13, 0 },
            { -2e-13, 0, 1e-17 },
        };
        Assert.That(Draws.CovarianceOf(Make(given, asField: false)), Is.EqualTo(given).Within(1e-12));
    }

    [Test]
    public void RoundingInLargeUnitsTakesNoVarianceFromSmallOnes()
    {
        double[,] given = Draws.Matrix(3, (i, j) => i == j ? new[] { 1e14, -256, 1e-8 }[i] : 0);
        Assert.That(Draws.CovarianceOf(Make(given, asField: false))[2, 2], Is.EqualTo(1e-8).Within(1e-10).Percent);
    }

    // The values are a modulus in pascals, two lengths in metres, and one that is fixed.
    [TestCase(2e-8, 2e-8, "semi-definite")]
    [TestCase(5e-9, -5e-9, "symmetric")]
    public void AFaultAmongSmallUnitsIsNotTakenForRounding(double above, double below, string fault)
    {
        double[,] given =
        {
            { 1e20, 0, 0, 0 },
            { 0, 1e-8, above, 0 },
            { 0, below, 1e-8, 0 },
            { 0, 0, 0, 0 },
        };
        Refusal.Names(() => Make(given, asField: false), fault);
    }

    private static IDependence Make(double[,] covariance, bool asField) =>
        asField
            ? RandomField.Gaussian(Enumerable.Range(0, covariance.GetLength(0)), 0, (i, j) => covariance[i, j])
            : new CorrelatedNormals(new double[covariance.GetLength(0)], covariance);
}
