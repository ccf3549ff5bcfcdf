using FsCheck;

namespace HpMlmc.Galerkin.Tests;

public class BasisTests
{
    [FsCheck.NUnit.Property(Replay = "1,3", MaxTest = 300)]
    public bool QuadratureIsExactToDegreeTwoQPlusOne(byte size, int seed)
    {
        int degree = size % 32;
        double[] coefficients = Coefficients(2 * degree + 1, seed);
        double exact = coefficients.Select((c, k) => k % 2 == 0 ? 2 * c / (k + 1) : 0).Sum();
        double sum = GaussLegendre
            .Nodes(degree + 1)
            .Zip(GaussLegendre.Weights(degree + 1), (x, w) => w * Value(coefficients, x))
            .Sum();
        return Math.Abs(sum - exact) < 2e-14;
    }

    [Test]
    public void ThreePointRuleMatchesItsClosedForm()
    {
        Assert.That(GaussLegendre.Nodes(3), Is.EqualTo(new[] { -Math.Sqrt(0.6), 0, Math.Sqrt(0.6) }).Within(2e-16));
        Assert.That(GaussLegendre.Weights(3), Is.EqualTo(new[] { 5.0 / 9, 8.0 / 9, 5.0 / 9 }).Within(5e-16));
    }

    [FsCheck.NUnit.Property(Replay = "2,5", MaxTest = 200)]
    public bool InterpolationIsExactToDegreeQ(byte size, int seed, NormalFloat place)
    {
        var basis = LagrangeBasis.Gauss(size % 21);
        var (coefficients, x) = (Coefficients(basis.Count - 1, seed), Math.Sin(place.Get));
        double value = basis
            .InterpolationMatrix([x])
            .Zip(basis.Nodes.ToArray(), (l, node) => l * Value(coefficients, node))
            .Sum();
        return Math.Abs(value - Value(coefficients, x)) < 1e-13;
    }

    [FsCheck.NUnit.Property(Replay = "3,7", MaxTest = 200)]
    public bool DerivativeMatrixIsExactToDegreeQ(byte size, int seed)
    {
        var basis = LagrangeBasis.Gauss(size % 11);
        var (coefficients, nodes) = (Coefficients(basis.Count - 1, seed), basis.Nodes.ToArray());
        double[] derivative = [.. coefficients.Select((c, k) => k * c).Skip(1)];
        return basis
            .DerivativeMatrix()
            .Chunk(basis.Count)
            .Select(
                (row, i) => row.Zip(nodes, (d, x) => d * Value(coefficients, x)).Sum() - Value(derivative, nodes[i])
            )
            .All(error => Math.Abs(error) < 1e-12);
    }

    private static double[] Coefficients(int degree, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, degree + 1).Select(_ => 2 * random.NextDouble() - 1)];
    }

    private static double Value(double[] coefficients, double x) =>
        coefficients.Select((c, k) => c * Math.Pow(x, k)).Sum();
}
