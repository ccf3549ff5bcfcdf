using System.Collections.Immutable;

namespace HpMlmc.Reporting.Drawing;

/// <summary>
/// The patch of the plane that each value of a field stands for: its cell, its box in a grid, or a disc.
/// </summary>
internal sealed class FieldShape
{
    private readonly QuantitySpace _space;
    private readonly (GridLines X, GridLines Y)? _grid;

    public FieldShape(QuantitySpace space)
    {
        _space = space;
        IEnumerable<double> xs,
            ys;
        if (!space.Cells.IsEmpty)
        {
            (xs, ys) = (space.Cells.Where((_, i) => i % 2 == 0), space.Cells.Where((_, i) => i % 2 == 1));
        }
        else
        {
            var (x, y) = (new GridLines(space.X1), new GridLines(space.X2));

            // Scattered points have a line each. A grid, even with parts cut out, has far fewer.
            _grid = (long)x.Count * y.Count <= 4L * space.Length ? (x, y) : null;
            (xs, ys) = (x.Edges, y.Edges);
        }

        (Left, double right) = Axes.Widen(xs.Min(), xs.Max());
        (Bottom, double top) = Axes.Widen(ys.Min(), ys.Max());
        (Width, Height) = (right - Left, top - Bottom);
    }

    public double Left { get; }

    public double Bottom { get; }

    public double Width { get; }

    public double Height { get; }

    public void Paint(Raster raster)
    {
        (double X, double Y) Pixel(double x, double y) =>
            ((x - Left) / Width * raster.Width, (1 - ((y - Bottom) / Height)) * raster.Height);

        var cells = _space.Cells;
        double pixelsPerWeight = raster.Owners.Length / _space.Weights.Sum();
        for (int i = 0; i < _space.Length; i++)
        {
            if (!cells.IsEmpty)
            {
                int c = 8 * i;
                raster.Fill(
                    i,
                    [
                        Pixel(cells[c], cells[c + 1]),
                        Pixel(cells[c + 2], cells[c + 3]),
                        Pixel(cells[c + 4], cells[c + 5]),
                        Pixel(cells[c + 6], cells[c + 7]),
                    ]
                );
            }
            else if (_grid is var (x, y))
            {
                var ((left, right), (bottom, top)) = (x.Around(_space.X1[i]), y.Around(_space.X2[i]));
                raster.Fill(i, [Pixel(left, bottom), Pixel(right, bottom), Pixel(right, top), Pixel(left, top)]);
            }
            else
            {
                raster.Claim(
                    i,
                    Pixel(_space.X1[i], _space.X2[i]),
                    Math.Max(1.2 * Math.Sqrt(_space.Weights[i] * pixelsPerWeight), 1.5)
                );
            }
        }
    }

    /// <summary>The distinct values of a coordinate, with edges halfway between them.</summary>
    private sealed class GridLines
    {
        private readonly double[] _lines;

        public GridLines(ImmutableArray<double> coordinates)
        {
            double[] lines = _lines = [.. coordinates.Distinct().Order()];
            (double least, double most) =
                lines.Length == 1
                    ? Axes.Widen(lines[0], lines[0])
                    : (lines[0] - ((lines[1] - lines[0]) / 2), lines[^1] + ((lines[^1] - lines[^2]) / 2));
            Edges = [least, .. lines.Zip(lines.Skip(1), (a, b) => (a + b) / 2), most];
        }

        public int Count => _lines.Length;

        public double[] Edges { get; }

        public (double From, double To) Around(double coordinate)
        {
            int index = Array.BinarySearch(_lines, coordinate);
            return (Edges[index], Edges[index + 1]);
        }
    }
}
