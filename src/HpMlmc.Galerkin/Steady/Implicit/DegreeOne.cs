using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Steady;

/// <summary>Carries values between a discretization's nodes and those of degree 1 on the same mesh.</summary>
internal sealed class DegreeOne(Discretization fine)
{
    public const int Nodes = 4;

    // For each degree, [node][coarse node]: the four polynomials of degree 1 at the element's nodes.
    private static readonly double[][] Shapes =
    [
        .. Enumerable
            .Range(0, Discretization.MaxDegree + 1)
            .Select(degree => Projection.Between(2, degree + 1))
            .Select(line =>
                line.SelectMany(_ => line, (up, along) => up.SelectMany(_ => along, (a, b) => a * b))
                    .SelectMany(shares => shares)
                    .ToArray()
            ),
    ];

    /// <summary>
    /// Each coarse node takes the mean of the values under its polynomial, which keeps their integral.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(ReadOnlySpan<State> values, Span<State> coarse)
    {
        double[] weights = fine.NodeGrid.Weights;
        for (int index = 0; index < coarse.Length; index++)
        {
            var (element, corner) = Math.DivRem(index, Nodes);
            var (shapes, first) = (Shapes[fine.Layout.Degree(element)], fine.Layout.First(element));
            (State sum, double volume) = (default, 0);
            for (int node = 0; node < shapes.Length / Nodes; node++)
            {
                double weight = weights[first + node] * shapes[node * Nodes + corner];
                (sum, volume) = (sum + weight * values[first + node], volume + weight);
            }

            coarse[index] = 1 / volume * sum;
        }
    }

    /// <summary>Adds a polynomial of degree 1 to an element's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int element, ReadOnlySpan<State> coarse, Span<State> values)
    {
        double[] shapes = Shapes[fine.Layout.Degree(element)];
        var own = values[fine.Layout.Of(element)];
        for (int node = 0; node < own.Length; node++)
        {
            var shares = shapes.AsSpan(node * Nodes, Nodes);
            own[node] += shares[0] * coarse[0] + shares[1] * coarse[1] + shares[2] * coarse[2] + shares[3] * coarse[3];
        }
    }
}
