using System.Collections.Immutable;

namespace HpMlmc.Reporting.Drawing;

/// <summary>A field's values at the corners of its cells, so that it can be drawn without steps.</summary>
internal static class CornerValues
{
    // Corners are one if they agree to this share of the domain, which is far above rounding and below any cell.
    private const double Closeness = 1e-10;

    /// <summary>
    /// Four for each cell: the mean of the cells that meet there, in which a nearer value counts more.
    /// </summary>
    public static double[] Of(QuantitySpace space, ImmutableArray<double> values, double size)
    {
        Dictionary<(long, long), int> known = new(values.Length);
        int[] vertices = new int[4 * values.Length];
        var sums = new (double Value, double Weight)[vertices.Length];
        for (int corner = 0; corner < vertices.Length; corner++)
        {
            (double x, double y, int cell) = (space.Cells[2 * corner], space.Cells[(2 * corner) + 1], corner / 4);
            var key = ((long)Math.Round(x / size / Closeness), (long)Math.Round(y / size / Closeness));
            int vertex = vertices[corner] = known.TryAdd(key, corner) ? corner : known[key];
            double weight = 1 / (Closeness + (double.Hypot(x - space.X1[cell], y - space.X2[cell]) / size));
            if (double.IsFinite(values[cell]))
            {
                sums[vertex].Weight += weight;
                sums[vertex].Value += weight / sums[vertex].Weight * (values[cell] - sums[vertex].Value);
            }
        }

        return Array.ConvertAll(vertices, vertex => sums[vertex].Value);
    }
}
