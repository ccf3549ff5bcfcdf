using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin;

/// <summary>
/// Evaluates elements' maps on one tensor grid, first index fastest. It gives the bits of <see cref="ElementShape"/>,
/// several times as fast, since the points of a column share their sums along ξ.
/// </summary>
internal sealed class ShapeGrid
{
    private static readonly ConcurrentDictionary<(int Order, LagrangeBasis Grid, bool IsProjected), ShapeGrid> Known =
        new();

    private readonly int _nodes;
    private readonly int _points;
    private readonly double[] _values;
    private readonly double[] _slopes;

    private ShapeGrid(LagrangeBasis basis, ReadOnlySpan<double> grid, bool projects)
    {
        (_nodes, _points) = (basis.Count, grid.Length);
        double[] read = projects ? GaussLegendre.Nodes(_nodes) : grid.ToArray();
        (_values, _slopes) = (basis.InterpolationMatrix(read), new double[read.Length * _nodes]);
        for (int i = 0; i < read.Length; i++)
        {
            basis.Differentiate(read[i], _slopes.AsSpan(i * _nodes, _nodes));
        }

        double[] Projected(double[] matrix) =>
            [
                .. Projection
                    .Between(_nodes, _points)
                    .SelectMany(
                        _ => Enumerable.Range(0, _nodes),
                        (shares, node) => shares.Select((share, i) => share * matrix[i * _nodes + node]).Sum()
                    ),
            ];
        (_values, _slopes) = projects ? (Projected(_values), Projected(_slopes)) : (_values, _slopes);
    }

    /// <summary>For the elements of a mesh, at the nodes of a basis.</summary>
    public static ShapeGrid For(Mesh mesh, LagrangeBasis grid) => For((mesh.GeometryOrder, grid, false));

    /// <summary>
    /// For the metric terms of elements of some degree. Those of a mesh that the degree does not resolve are projected
    /// onto it, so that a uniform flow still stays uniform.
    /// </summary>
    public static ShapeGrid ForMetrics(Mesh mesh, int degree) =>
        For((mesh.GeometryOrder, LagrangeBasis.Gauss(degree), mesh.GeometryOrder > Mesh.OrderResolvedBy(degree)));

    public void Map(ElementShape shape, Span<Point> points) => Combine(shape.Nodes, _values, _values, default, points);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ElementShape shape, Span<Jacobian> jacobians)
    {
        Span<Point> byXi = stackalloc Point[jacobians.Length];
        Span<Point> byEta = stackalloc Point[jacobians.Length];
        Combine(shape.Nodes, _slopes, _values, shape.Nodes[0], byXi);
        Combine(shape.Nodes, _values, _slopes, shape.Nodes[0], byEta);
        for (int i = 0; i < jacobians.Length; i++)
        {
            jacobians[i] = new(byXi[i].X1, byEta[i].X1, byXi[i].X2, byEta[i].X2);
        }
    }

    private static ShapeGrid For((int Order, LagrangeBasis Grid, bool IsProjected) key) =>
        Known.GetOrAdd(key, static key => new(LagrangeBasis.Lobatto(key.Order), key.Grid.Nodes, key.IsProjected));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(ReadOnlySpan<Point> nodes, double[] alongXi, double[] alongEta, Point origin, Span<Point> sums)
    {
        Span<Point> rows = stackalloc Point[_nodes];
        for (int column = 0; column < _points; column++)
        {
            for (int j = 0; j < _nodes; j++)
            {
                rows[j] = Sum(nodes.Slice(j * _nodes, _nodes), alongXi.AsSpan(column * _nodes, _nodes), origin);
            }

            for (int row = 0; row < _points; row++)
            {
                sums[row * _points + column] = Sum(rows, alongEta.AsSpan(row * _nodes, _nodes), default);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Sum(ReadOnlySpan<Point> points, ReadOnlySpan<double> weights, Point origin)
    {
        Point sum = default;
        for (int i = 0; i < points.Length; i++)
        {
            sum = sum.Plus(points[i].Minus(origin), weights[i]);
        }

        return sum;
    }
}
