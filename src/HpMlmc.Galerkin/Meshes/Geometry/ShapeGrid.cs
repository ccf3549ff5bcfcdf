using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin;

/// <summary>
/// Evaluates elements' maps on one tensor grid, first index fastest. It gives the bits of <see cref="ElementShape"/>,
/// several times as fast, since the points of a column share their sums along ξ.
/// </summary>
internal sealed class ShapeGrid
{
    private static readonly ConcurrentDictionary<(int Order, LagrangeBasis Grid), ShapeGrid> Known = new();

    private readonly int _nodes;
    private readonly int _points;
    private readonly double[] _values;
    private readonly double[] _slopes;

    private ShapeGrid(LagrangeBasis basis, ReadOnlySpan<double> grid)
    {
        (_nodes, _points, _values) = (basis.Count, grid.Length, basis.InterpolationMatrix(grid));
        _slopes = new double[_values.Length];
        for (int i = 0; i < _points; i++)
        {
            basis.Differentiate(grid[i], _slopes.AsSpan(i * _nodes, _nodes));
        }
    }

    /// <summary>For the elements of a mesh, at the nodes of a basis.</summary>
    public static ShapeGrid For(Mesh mesh, LagrangeBasis grid) =>
        Known.GetOrAdd((mesh.GeometryOrder, grid), static key => new(LagrangeBasis.Lobatto(key.Order), key.Grid.Nodes));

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
