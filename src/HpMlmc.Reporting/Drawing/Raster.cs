namespace HpMlmc.Reporting.Drawing;

/// <summary>Which value each pixel of a map shows. A pixel belongs to the patch that holds its centre.</summary>
internal sealed class Raster(int width, int height)
{
    // Neighbours of a curved or a rounded edge may leave a crack of up to so many pixels.
    private const int WidestCrack = 2;

    private double[]? _distances;

    public int Width => width;

    public int Height => height;

    /// <summary>The index of each pixel's value, row by row from the top, or −1 outside the domain.</summary>
    public int[] Owners { get; } = [.. Enumerable.Repeat(-1, width * height)];

    /// <summary>The value at each pixel, or NaN where it is just its owner's.</summary>
    public double[] Values { get; } = [.. Enumerable.Repeat(double.NaN, width * height)];

    /// <summary>Fills a triangle with the plane through the values at its corners.</summary>
    public void Blend(int owner, (double X, double Y)[] corners, double[] values)
    {
        var (a, b, c) = (corners[0], corners[1], corners[2]);
        double area = ((b.X - a.X) * (c.Y - a.Y)) - ((c.X - a.X) * (b.Y - a.Y));
        Fill(owner, corners, (x, y) =>
        {
            double second = Math.Clamp((((x - a.X) * (c.Y - a.Y)) - ((c.X - a.X) * (y - a.Y))) / area, 0, 1);
            double third = Math.Clamp((((b.X - a.X) * (y - a.Y)) - ((x - a.X) * (b.Y - a.Y))) / area, 0, 1);
            return ((1 - second - third) * values[0]) + (second * values[1]) + (third * values[2]);
        });
    }

    /// <summary>Gives each pixel of a crack what lies before it, along the rows and then along the columns.</summary>
    public void CloseCracks()
    {
        foreach (
            (int lines, int across, int count, int along) in new[]
            {
                (height, width, width, 1),
                (width, 1, height, width),
            }
        )
        {
            for (int line = 0; line < lines; line++)
            {
                for (int i = 0, last = -1; i < count; i++)
                {
                    int Pixel(int place) => (line * across) + (place * along);
                    bool closes = Owners[Pixel(i)] >= 0 && last >= 0 && i - last <= WidestCrack + 1;
                    for (int open = last + 1; closes && open < i; open++)
                    {
                        (Owners[Pixel(open)], Values[Pixel(open)]) = (Owners[Pixel(last)], Values[Pixel(last)]);
                    }

                    last = Owners[Pixel(i)] >= 0 ? i : last;
                }
            }
        }
    }

    /// <summary>
    /// Fills a polygon, convex or not, in either orientation. Polygons that share an edge leave no gap.
    /// </summary>
    public void Fill(int owner, ReadOnlySpan<(double X, double Y)> corners, Func<double, double, double>? value = null)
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
                for (int column = FirstFrom(crossings[i], width); column < FirstFrom(crossings[i + 1], width); column++)
                {
                    // A blend stays within its own cell, even if the cell's point lies outside that.
                    int pixel = (row * width) + column;
                    if (value is null || Owners[pixel] == owner)
                    {
                        (Owners[pixel], Values[pixel]) = (owner, value?.Invoke(column + 0.5, y) ?? double.NaN);
                    }
                }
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
