using System.Collections.Immutable;

namespace HpMlmc.Reporting.Drawing;

/// <summary>
/// The patch of the plane that each value of a field stands for: its cell, its box in a grid, or a disc.
/// </summary>
internal sealed class FieldShape
{
    private const double SmallCell = 2;

    private readonly QuantitySpace _space;
    private readonly (GridLines X, GridLines Y)? _grid;
    private readonly double _size;

    /// <summary>It shows as much of the region as the domain has, or with none of it the whole domain.</summary>
    public FieldShape(QuantitySpace space, MapRegion? region)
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
        _size = Math.Max(right - Left, top - Bottom);
        if (
            region is not null
            && region.Left < right
            && region.Right > Left
            && region.Bottom < top
            && region.Top > Bottom
        )
        {
            IsPart = region.Left > Left || region.Right < right || region.Bottom > Bottom || region.Top < top;
            (Left, right) = Axes.Widen(Math.Max(Left, region.Left), Math.Min(right, region.Right));
            (Bottom, top) = Axes.Widen(Math.Max(Bottom, region.Bottom), Math.Min(top, region.Top));
        }

        (Width, Height) = (right - Left, top - Bottom);
    }

    public bool IsPart { get; }

    public double Left { get; }

    public double Bottom { get; }

    public double Width { get; }

    public double Height { get; }

    /// <summary>If it is given values, it blends them across the cells.</summary>
    public void Paint(Raster raster, ImmutableArray<double>? values)
    {
        (double X, double Y) Pixel(double x, double y) =>
            ((x - Left) / Width * raster.Width, (1 - ((y - Bottom) / Height)) * raster.Height);

        var cells = _space.Cells;
        double pixelsPerWeight = raster.Owners.Length / (IsPart ? Width * Height : _space.Weights.Sum());
        double[]? atCorners = values is null || cells.IsEmpty ? null : CornerValues.Of(_space, values.Value, _size);
        for (int i = 0; i < _space.Length; i++)
        {
            if (!cells.IsEmpty)
            {
                (double X, double Y) Corner(int k) => Pixel(cells[(8 * i) + (2 * k)], cells[(8 * i) + (2 * k) + 1]);
                (double X, double Y)[] corners = [Corner(0), Corner(1), Corner(2), Corner(3)];
                raster.Fill(i, corners);

                // A cell of a pixel or two looks the same without.
                bool isLarge = double.Hypot(corners[2].X - corners[0].X, corners[2].Y - corners[0].Y) > SmallCell;
                for (int k = 0; atCorners is not null && isLarge && k < 4; k++)
                {
                    int next = (k + 1) % 4;
                    raster.Blend(
                        i,
                        [Pixel(_space.X1[i], _space.X2[i]), corners[k], corners[next]],
                        [values!.Value[i], atCorners[(4 * i) + k], atCorners[(4 * i) + next]]
                    );
                }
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

        raster.CloseCracks();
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
