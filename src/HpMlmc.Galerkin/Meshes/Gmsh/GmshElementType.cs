namespace HpMlmc.Galerkin;

/// <summary>A point, a line or a cell of Gmsh. An incomplete cell has nodes on its sides alone.</summary>
internal sealed class GmshElementType
{
    // Gmsh's numbers for the types, by ascending order from 1.
    private static readonly int[] Lines = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
    private static readonly int[] Triangles = [2, 9, 21, 23, 25, 42, 43, 44, 45, 46];
    private static readonly int[] IncompleteTriangles = [2, 9, 20, 22, 24, 52, 53, 54, 55, 56];
    private static readonly int[] Quadrilaterals = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
    private static readonly int[] IncompleteQuadrilaterals = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];

    private static readonly Dictionary<int, GmshElementType> Known = ListTypes();

    private readonly int[] _gridIndices;
    private readonly LagrangeBasis _basis;
    private readonly GmshTriangle? _triangle;

    private GmshElementType(int corners, int order, int nodeCount)
    {
        (Corners, Order, NodeCount) = (corners, order, nodeCount);
        _gridIndices = corners == 4 ? [.. GridIndices(order).Take(nodeCount)] : [];
        _basis = LagrangeBasis.Equispaced(order);
        _triangle = corners == 3 ? new(order) : null;
    }

    public static GmshElementType StraightTriangle => Known[Triangles[0]];

    /// <summary>1 for a point, 2 for a line, 3 for a triangle and 4 for a quadrilateral.</summary>
    public int Corners { get; }

    public int Order { get; }

    public int NodeCount { get; }

    public static GmshElementType? Find(int number) => Known.GetValueOrDefault(number);

    /// <summary>Whether this is one of the common tetrahedra, hexahedra, prisms and pyramids.</summary>
    public static bool IsSolid(int number) =>
        number is (>= 4 and <= 7) or (>= 11 and <= 14) or (>= 17 and <= 19) or (>= 29 and <= 33) or (>= 90 and <= 98);

    /// <summary>Writes the quadrilateral at a corner of a split cell, at the tensor grid of the targets.</summary>
    public void SamplePiece(ReadOnlySpan<Point> nodes, int corner, ReadOnlySpan<double> targets, Span<Point> result)
    {
        if (_triangle is not null)
        {
            _triangle.SampleThird(nodes, corner, targets, result);
            return;
        }

        Span<double> lower = stackalloc double[targets.Length],
            upper = stackalloc double[targets.Length];
        for (int i = 0; i < targets.Length; i++)
        {
            (lower[i], upper[i]) = ((targets[i] - 1) / 2, (targets[i] + 1) / 2);
        }

        Resample(nodes, corner is 1 or 2 ? upper : lower, corner >= 2 ? upper : lower, result);
    }

    /// <summary>Writes a quadrilateral's map at a tensor grid, given its nodes in Gmsh's order.</summary>
    public void Resample(
        ReadOnlySpan<Point> nodes,
        ReadOnlySpan<double> xi,
        ReadOnlySpan<double> eta,
        Span<Point> result
    )
    {
        Span<Point> grid = stackalloc Point[(Order + 1) * (Order + 1)];
        for (int i = 0; i < nodes.Length; i++)
        {
            grid[_gridIndices[i]] = nodes[i];
        }

        if (nodes.Length < grid.Length)
        {
            BlendInterior(grid);
        }

        new ElementShape(_basis, grid).Sample(xi, eta, result);
    }

    private static Dictionary<int, GmshElementType> ListTypes()
    {
        Dictionary<int, GmshElementType> types = new() { [15] = new(1, 1, 1) };
        for (int order = 1; order <= Lines.Length; order++)
        {
            types[Lines[order - 1]] = new(2, order, order + 1);
            types[Triangles[order - 1]] = new(3, order, (order + 1) * (order + 2) / 2);
            types[IncompleteTriangles[order - 1]] = new(3, order, 3 * order);
            types[Quadrilaterals[order - 1]] = new(4, order, (order + 1) * (order + 1));
            types[IncompleteQuadrilaterals[order - 1]] = new(4, order, 4 * order);
        }

        return types;
    }

    // Gmsh lists the corners, then the inner nodes of each side going round, and then the ring inside in the same way.
    private static IEnumerable<int> GridIndices(int order)
    {
        int row = order + 1;
        int[] steps = [1, row, -1, -row];
        for (int low = 0, high = order; low <= high; low++, high--)
        {
            int[] corners = [low * row + low, low * row + high, high * row + high, high * row + low];
            foreach (int corner in corners.Distinct())
            {
                yield return corner;
            }

            for (int side = 0; side < 4; side++)
            {
                for (int k = 1; k < high - low; k++)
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
        for (int j = 1; j < Order; j++)
        {
            for (int i = 1; i < Order; i++)
            {
                var (s, t) = ((double)i / Order, (double)j / Order);
                var bulgeBelow = grid[i].Minus(Between(grid[0], grid[Order], s));
                var bulgeAbove = grid[top + i].Minus(Between(grid[top], grid[top + Order], s));
                grid[j * row + i] = Between(grid[j * row], grid[j * row + Order], s)
                    .Plus(Between(bulgeBelow, bulgeAbove, t));
            }
        }

        static Point Between(Point from, Point to, double share) => from.Plus(to.Minus(from), share);
    }
}
