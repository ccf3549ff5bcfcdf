using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>The Gauss points of a mesh, as the space of a field.</summary>
internal static class FieldSpaces
{
    // A map of the degrees has so many cells across an element, which follow a curved side well enough.
    private const int MapCells = 2;

    /// <summary>With cells, the field can be drawn.</summary>
    public static QuantitySpace Of(Mesh mesh, NodeLayout layout, bool hasCells)
    {
        var grid = new PointGrid(mesh, layout);
        return QuantitySpace.Field(
            Array.ConvertAll(grid.Points, point => point.X1),
            Array.ConvertAll(grid.Points, point => point.X2),
            grid.Weights,
            hasCells ? Cells(mesh, layout) : []
        );
    }

    public static LevelMap DegreeMap(Discretization level) =>
        new(
            "degree",
            Of(level.Geometry, level.Layout.With(_ => MapCells - 1), hasCells: true),
            [.. level.Degrees.SelectMany(degree => Enumerable.Repeat<double>(degree, MapCells * MapCells))]
        );

    // A node's cell is as wide as its weight, so the cells tile the element.
    private static double[] Cells(Mesh mesh, NodeLayout layout)
    {
        List<double> cells = [];
        foreach (var (element, degree) in layout.Degrees.Index())
        {
            var (n, weights) = (degree + 1, GaussLegendre.Weights(degree + 1));
            double[] edges = [.. Enumerable.Range(0, n + 1).Select(i => weights.Take(i).Sum() - 1)];
            var corners = new Point[edges.Length * edges.Length];
            mesh.Shape(element).Sample(edges, edges, corners);
            for (int node = 0; node < n * n; node++)
            {
                int first = node + node / n;
                foreach (int corner in (ReadOnlySpan<int>)[first, first + 1, first + n + 2, first + n + 1])
                {
                    cells.AddRange(corners[corner].X1, corners[corner].X2);
                }
            }
        }

        return [.. cells];
    }
}
