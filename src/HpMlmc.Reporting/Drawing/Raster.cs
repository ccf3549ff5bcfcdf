namespace HpMlmc.Reporting.Drawing;

/// <summary>Which value each pixel of a map shows. A pixel belongs to the patch that holds its centre.</summary>
internal sealed class Raster(int width, int height)
{
    private double[]? _distances;

    public int Width => width;

    public int Height => height;

    /// <summary>The index of each pixel's value, row by row from the top, or −1 outside the domain.</summary>
    public int[] Owners { get; } = [.. Enumerable.Repeat(-1, width * height)];

    /// <summary>
    /// Fills a polygon, convex or not, in either orientation. Polygons that share an edge leave no gap.
    /// </summary>
    public void Fill(int owner, ReadOnlySpan<(double X, double Y)> corners)
    {
        (double top, double bottom) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach ((_, double y) in corners)
        {
            (top, bottom) = (Math.Min(top, y), Math.Max(bottom, y));
        }

        Span<double> crossings = stackalloc double[corners.Length];
        for (int row = FirstFrom(top, height); row < FirstFrom(bottom, height); row++)
        {
            int count = 0;
            double y = row + 0.5;
            for (int i = 0; i < corners.Length; i++)
            {
                // Both neighbours of an edge must round alike, so it is always followed downward.
                var (a, b) = (corners[i], corners[(i + 1) % corners.Length]);
                (a, b) = a.Y <= b.Y ? (a, b) : (b, a);
                if (a.Y <= y && y < b.Y)
                {
                    crossings[count++] = a.X + ((y - a.Y) / (b.Y - a.Y) * (b.X - a.X));
                }
            }

            crossings[..count].Sort();
            for (int i = 0; i + 1 < count; i += 2)
            {
                Owners
                    .AsSpan(row * width, width)[FirstFrom(crossings[i], width)..FirstFrom(crossings[i + 1], width)]
                    .Fill(owner);
            }
        }
    }

    /// <summary>Takes the pixels of a disc that are not closer to an earlier disc's centre.</summary>
    public void Claim(int owner, (double X, double Y) centre, double radius)
    {
        _distances ??= [.. Enumerable.Repeat(double.PositiveInfinity, Owners.Length)];
        for (int row = FirstFrom(centre.Y - radius, height); row < FirstFrom(centre.Y + radius, height); row++)
        {
            for (
                int column = FirstFrom(centre.X - radius, width);
                column < FirstFrom(centre.X + radius, width);
                column++
            )
            {
                (double dx, double dy) = (column + 0.5 - centre.X, row + 0.5 - centre.Y);
                double distance = (dx * dx) + (dy * dy);
                int pixel = (row * width) + column;
                if (distance <= radius * radius && distance < _distances[pixel])
                {
                    (_distances[pixel], Owners[pixel]) = (distance, owner);
                }
            }
        }
    }

    /// <summary>The first pixel whose centre is not before a coordinate.</summary>
    private static int FirstFrom(double coordinate, int count) =>
        (int)Math.Clamp(Math.Ceiling(coordinate - 0.5), 0, count);
}
