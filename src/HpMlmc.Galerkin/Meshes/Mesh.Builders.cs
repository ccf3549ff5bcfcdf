namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>A rectangle of equal cells, periodic in both directions. Elements are numbered row by row from the lower left.</summary>
    /// <param name="lower">The lower left corner.</param>
    /// <param name="upper">The upper right corner.</param>
    /// <param name="columns">The number of elements along x₁.</param>
    /// <param name="rows">The number of elements along x₂.</param>
    public static Mesh PeriodicBox(Point lower, Point upper, int columns, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        var nodes = new Point[4 * columns * rows];
        var links = new FaceLink[4 * columns * rows];
        for (var element = 0; element < columns * rows; element++)
        {
            var (row, column) = Math.DivRem(element, columns);
            for (var k = 0; k < 4; k++)
            {
                nodes[4 * element + k] = new(
                    double.Lerp(lower.X1, upper.X1, (double)(column + k % 2) / columns),
                    double.Lerp(lower.X2, upper.X2, (double)(row + k / 2) / rows));
                var (i, j) = FaceLink.OnSide(k, 0);
                links[4 * element + k] = FaceLink.Between(k, (row + (int)j + rows) % rows * columns + (column + (int)i + columns) % columns, k ^ 1);
            }
        }

        return new(1, nodes, links, []);
    }
}
