namespace HpMlmc.Tool.Quantities;

/// <summary>Reads the keys that say how many values a quantity has.</summary>
internal static class Shapes
{
    private static readonly Dictionary<string, Func<double[], double>> Picks = new()
    {
        ["first"] = values => values[0],
        ["last"] = values => values[^1],
        ["min"] = Enumerable.Min,
        ["max"] = Enumerable.Max,
        ["sum"] = Enumerable.Sum,
        ["mean"] = Enumerable.Average,
    };

    /// <summary>A curve if the table has points, and else a vector or a number.</summary>
    public static QuantitySpace Read(Section table, int usualLength = 1)
    {
        var shape = table.OneOf("at", "length");
        if (shape is not { Key: "at" })
        {
            int length = shape?.Count(1, Notations.MostPoints) ?? usualLength;
            return length == 1 ? QuantitySpace.Scalar : QuantitySpace.Vector(length);
        }

        return shape.Numbers() is [_, _, ..] points
            ? QuantitySpace.Curve(table["along"]?.Value as string ?? "x", points, Shares(shape, points))
            : QuantitySpace.Scalar;
    }

    /// <summary>Makes one number of several, if the table says how.</summary>
    public static (QuantitySpace Space, Func<T, double[]> Read) Taken<T>(
        Section table,
        Func<T, double[]> read,
        int usualLength = 1
    )
    {
        if (table.OneOf("take", "length") is not { Key: "take" } take)
        {
            return (Read(table, usualLength), read);
        }

        var pick = take.Value is string ? take.Choice(Picks) : Row(take.Count(0));
        return (QuantitySpace.Scalar, output => [pick(read(output))]);
    }

    private static Func<double[], double> Row(int row) =>
        values =>
            row < values.Length
                ? values[row]
                : throw new FormatException($"'take' is {row}, but there are only the values 0 to {values.Length - 1}");

    /// <summary>Each point's share of the axis. A curve's norm is then a root mean square, in its own unit.</summary>
    private static double[] Shares(Entry place, double[] points)
    {
        if (points.Zip(points.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw place.Slip($"The numbers of '{place.Key}' must rise.");
        }

        double At(int i) => points[Math.Clamp(i, 0, points.Length - 1)];
        return [.. points.Select((_, i) => (At(i + 1) - At(i - 1)) / (2 * (points[^1] - points[0])))];
    }
}
