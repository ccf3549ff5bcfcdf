using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Drawing;

/// <summary>Bounds the size of a long curve's drawing without losing a peak.</summary>
internal static class Thinning
{
    private const int Columns = 1200;

    /// <summary>
    /// Keeps the lowest and the highest point of each narrow column, with the widest interval found in it.
    /// </summary>
    public static Datum[] Thin(IEnumerable<Datum> points, Scale scale)
    {
        Datum[] few = [.. points.Take((2 * Columns) + 1)];
        if (few.Length <= 2 * Columns)
        {
            return few;
        }

        double Place(Datum point) => scale == Scale.Log ? Math.Log(point.X) : point.X;
        (double first, double last) = (Place(few[0]), Place(points.Last()));
        var columns = new (Datum Low, Datum High, double Lower, double Upper)?[Columns];
        foreach (var point in points)
        {
            int index =
                last > first ? Math.Clamp((int)((Place(point) - first) / (last - first) * Columns), 0, Columns - 1) : 0;
            columns[index] = columns[index] is (var low, var high, var lower, var upper)
                ? (
                    point.Y < low.Y ? point : low,
                    point.Y > high.Y ? point : high,
                    double.MinNumber(lower, point.Lower),
                    double.MaxNumber(upper, point.Upper)
                )
                : (point, point, point.Lower, point.Upper);
        }

        return
        [
            .. columns
                .Where(column => column is not null)
                .Select(column => column!.Value)
                .SelectMany(column =>
                    new[] { column.Low, column.High }
                        .OrderBy(point => point.X)
                        .Select(point => point with { Lower = column.Lower, Upper = column.Upper })
                ),
        ];
    }
}
