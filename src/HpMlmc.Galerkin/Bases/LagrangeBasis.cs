using System.Collections.Concurrent;

namespace HpMlmc.Galerkin;

/// <summary>The Lagrange polynomials l_j through a set of distinct nodes on [-1, 1].</summary>
internal sealed class LagrangeBasis
{
    private static readonly ConcurrentDictionary<int, LagrangeBasis> GaussBases = new();
    private static readonly ConcurrentDictionary<int, LagrangeBasis> LobattoBases = new();

    private readonly double[] _nodes;
    private readonly double[] _denominators;

    private LagrangeBasis(double[] nodes)
    {
        _nodes = nodes;
        _denominators = new double[nodes.Length];
        for (int j = 0; j < nodes.Length; j++)
        {
            _denominators[j] = Numerator(j, nodes[j]).Value;
        }
    }

    public int Count => _nodes.Length;

    public ReadOnlySpan<double> Nodes => _nodes;

    /// <summary>The basis of the solution.</summary>
    public static LagrangeBasis Gauss(int degree) => GaussBases.GetOrAdd(degree, q => new(GaussLegendre.Nodes(q + 1)));

    /// <summary>
    /// The basis of the geometry, on Chebyshev–Lobatto nodes: they include the ends, so neighbours share their edge.
    /// </summary>
    public static LagrangeBasis Lobatto(int degree) =>
        LobattoBases.GetOrAdd(degree, q =>
            new([.. Enumerable.Range(0, q + 1).Select(i => double.SinPi((i - 0.5 * q) / q))])
        );

    /// <summary>The basis of Gmsh and VTK cells.</summary>
    public static LagrangeBasis Equispaced(int degree) =>
        new([.. Enumerable.Range(0, degree + 1).Select(i => (2.0 * i - degree) / degree)]);

    /// <summary>Writes l_j(x).</summary>
    public void Evaluate(double x, Span<double> values)
    {
        for (int j = 0; j < Count; j++)
        {
            values[j] = Numerator(j, x).Value / _denominators[j];
        }
    }

    /// <summary>Writes l_j'(x).</summary>
    public void Differentiate(double x, Span<double> derivatives)
    {
        for (int j = 0; j < Count; j++)
        {
            derivatives[j] = Numerator(j, x).Derivative / _denominators[j];
        }
    }

    /// <summary>The row-major matrix [i * Count + j] = l_j(targets[i]).</summary>
    public double[] InterpolationMatrix(ReadOnlySpan<double> targets)
    {
        double[] matrix = new double[targets.Length * Count];
        for (int i = 0; i < targets.Length; i++)
        {
            Evaluate(targets[i], matrix.AsSpan(i * Count, Count));
        }

        return matrix;
    }

    /// <summary>The row-major matrix [i * Count + j] = l_j'(Nodes[i]).</summary>
    public double[] DerivativeMatrix()
    {
        double[] matrix = new double[Count * Count];
        for (int i = 0; i < Count; i++)
        {
            var row = matrix.AsSpan(i * Count, Count);
            Differentiate(_nodes[i], row);

            // The negative sum on the diagonal keeps the derivative of a constant closest to zero.
            row[i] = 0;
            double sum = 0.0;
            foreach (double entry in row)
            {
                sum += entry;
            }

            row[i] = -sum;
        }

        return matrix;
    }

    /// <summary>The tensor-product polynomial with the given nodal values (first index fastest) at (xi, eta).</summary>
    public double Interpolate(ReadOnlySpan<double> values, double xi, double eta)
    {
        Span<double> alongXi = stackalloc double[Count];
        Span<double> alongEta = stackalloc double[Count];
        Evaluate(xi, alongXi);
        Evaluate(eta, alongEta);
        double sum = 0.0;
        for (int j = 0; j < Count; j++)
        {
            for (int i = 0; i < Count; i++)
            {
                sum += alongXi[i] * alongEta[j] * values[j * Count + i];
            }
        }

        return sum;
    }

    /// <summary>The size of the highest powers in a tensor-product polynomial: small if it is resolved.</summary>
    public double Roughness(ReadOnlySpan<double> values)
    {
        double sum = 0.0;
        for (int line = 0; line < Count; line++)
        {
            var (alongXi, alongEta) = (0.0, 0.0);
            for (int j = 0; j < Count; j++)
            {
                alongXi += values[line * Count + j] / _denominators[j];
                alongEta += values[j * Count + line] / _denominators[j];
            }

            sum += Math.Abs(alongXi) + Math.Abs(alongEta);
        }

        return sum;
    }

    // The product form needs no special case at or near a node.
    private (double Value, double Derivative) Numerator(int j, double x)
    {
        var (value, derivative) = (1.0, 0.0);
        for (int k = 0; k < _nodes.Length; k++)
        {
            if (k != j)
            {
                derivative = derivative * (x - _nodes[k]) + value;
                value *= x - _nodes[k];
            }
        }

        return (value, derivative);
    }
}
