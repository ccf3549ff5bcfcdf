namespace HpMlmc.Galerkin;

/// <summary>A point, a line or a quadrilateral of Gmsh. An incomplete quadrilateral has nodes on its sides alone.</summary>
internal sealed class GmshElementType
{
    // Gmsh's numbers for the types, by ascending order from 1.
    private static readonly int[] Lines = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
    private static readonly int[] Quadrilaterals = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
    private static readonly int[] IncompleteQuadrilaterals = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];

    private static readonly Dictionary<int, GmshElementType> Known = ListTypes();

    private readonly int[] _gridIndices;
    private readonly LagrangeBasis _basis;

    private GmshElementType(int dimension, int order, int nodeCount)
    {
        (Dimension, Order, NodeCount) = (dimension, order, nodeCount);
        _gridIndices = dimension == 2 ? [.. GridIndices(order).Take(nodeCount)] : [];
        _basis = LagrangeBasis.Equispaced(order);
    }

    public int Dimension { get; }

    public int Order { get; }

    public int NodeCount { get; }

    public static GmshElementType? Find(int number) => Known.GetValueOrDefault(number);

    public static bool IsTriangle(int number) => number is 2 or 9 or (>= 20 and <= 25) or (>= 42 and <= 46) or (>= 52 and <= 56);

    /// <summary>Writes a quadrilateral's map at the tensor grid of <paramref name="targets"/>, given its nodes in Gmsh's order.</summary>
    public void Resample(ReadOnlySpan<Point> nodes, ReadOnlySpan<double> targets, Span<Point> result)
    {
        Span<Point> grid = stackalloc Point[(Order + 1) * (Order + 1)];
        for (var i = 0; i < nodes.Length; i++)
        {
            grid[_gridIndices[i]] = nodes[i];
        }

        if (nodes.Length < grid.Length)
        {
            BlendInterior(grid);
        }

        new ElementShape(_basis, grid).Sample(targets, targets, result);
    }

    private static Dictionary<int, GmshElementType> ListTypes()
    {
        Dictionary<int, GmshElementType> types = new() { [15] = new(0, 1, 1) };
        for (var order = 1; order <= Lines.Length; order++)
        {
            types[Lines[order - 1]] = new(1, order, order + 1);
            types[Quadrilaterals[order - 1]] = new(2, order, (order + 1) * (order + 1));
            types[IncompleteQuadrilaterals[order - 1]] = new(2, order, 4 * order);
        }

        return types;
    }

    // Gmsh lists the corners, then the inner nodes of each side going round, and then the ring inside in the same way.
    private static IEnumerable<int> GridIndices(int order)
    {
        var row = order + 1;
        int[] steps = [1, row, -1, -row];
        for (int low = 0, high = order; low <= high; low++, high--)
        {
            int[] corners = [low * row + low, low * row + high, high * row + high, high * row + low];
            foreach (var corner in corners.Distinct())
            {
                yield return corner;
            }

            for (var side = 0; side < 4; side++)
            {
                for (var k = 1; k < high - low; k++)
                {
                    yield return corners[side] + k * steps[side];
                }
            }
        }
    }

    // The Coons patch of the four sides.
    private void BlendInterior(Span<Point> grid)
    {
        var (row, top) = (Order + 1, Order * (Order + 1));
        for (var j = 1; j < Order; j++)
        {
            for (var i = 1; i < Order; i++)
            {
                var (s, t) = ((double)i / Order, (double)j / Order);
                var bulgeBelow = grid[i].Minus(Between(grid[0], grid[Order], s));
                var bulgeAbove = grid[top + i].Minus(Between(grid[top], grid[top + Order], s));
                grid[j * row + i] = Between(grid[j * row], grid[j * row + Order], s).Plus(Between(bulgeBelow, bulgeAbove, t));
            }
        }

        static Point Between(Point from, Point to, double share) => from.Plus(to.Minus(from), share);
    }
}
