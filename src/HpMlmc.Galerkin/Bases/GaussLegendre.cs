using System.Collections.Concurrent;

namespace HpMlmc.Galerkin;

/// <summary>
/// The Gauss–Legendre rule on [-1, 1]: n ascending nodes that integrate polynomials of degree 2n - 1 exactly.
/// </summary>
internal static class GaussLegendre
{
    private static readonly ConcurrentDictionary<int, (double[] Nodes, double[] Weights)> Rules = new();

    public static double[] Nodes(int count) => [.. Rules.GetOrAdd(count, Compute).Nodes];

    public static double[] Weights(int count) => [.. Rules.GetOrAdd(count, Compute).Weights];

    /// <summary>The Legendre polynomial of a degree at a point, and the one of the degree before.</summary>
    public static (double Previous, double Value) Polynomials(int degree, double x)
    {
        var (previous, value) = (0.0, 1.0);
        for (int k = 1; k <= degree; k++)
        {
            (previous, value) = (value, ((2 * k - 1) * x * value - (k - 1) * previous) / k);
        }

        return (previous, value);
    }

    // MathNet's rule stops at 1e-10 for the counts it does not tabulate, and conservation needs full precision.
    private static (double[] Nodes, double[] Weights) Compute(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        double[] nodes = new double[count];
        double[] weights = new double[count];
        for (int i = 0; i < (count + 1) / 2; i++)
        {
            double x = 2 * i + 1 == count ? 0 : Math.Cos(Math.PI * (i + 0.75) / (count + 0.5));
            for (int newtonStep = 0; newtonStep < 8; newtonStep++)
            {
                var (value, derivative) = Legendre(count, x);
                x -= value / derivative;
            }

            double slope = Legendre(count, x).Derivative;
            nodes[i] = -x;
            nodes[count - 1 - i] = x;
            weights[i] = weights[count - 1 - i] = 2 / ((1 - x * x) * slope * slope);
        }

        return (nodes, weights);
    }

    private static (double Value, double Derivative) Legendre(int degree, double x)
    {
        var (previous, value) = Polynomials(degree, x);
        return (value, degree * (previous - x * value) / (1 - x * x));
    }
}
