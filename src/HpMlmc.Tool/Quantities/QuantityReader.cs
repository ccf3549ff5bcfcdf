namespace HpMlmc.Tool.Quantities;

/// <summary>Reads the tables of [quantities].</summary>
internal static class QuantityReader
{
    public static StudyQuantity<TOutput>[] Read<TOutput>(
        Section table,
        Func<Section, Source<TOutput>> readSource,
        string[] inputs
    )
    {
        if (table.Entries.FirstOrDefault(entry => entry.Value is not Section) is { } loose)
        {
            throw loose.Slip("Each quantity has a table with its name, such as [quantities.drag].");
        }

        StudyQuantity<TOutput>[] quantities =
        [
            .. table.Entries.Select(entry =>
                entry.Blame(() => entry.Table(keys => Read(entry, keys, readSource, inputs)))
            ),
        ];
        return quantities.Any(quantity => quantity.Space is not null)
            ? quantities
            : throw table.Slip("There must be at least one quantity to estimate, such as [quantities.drag].");
    }

    private static StudyQuantity<TOutput> Read<TOutput>(
        Entry place,
        Section table,
        Func<Section, Source<TOutput>> readSource,
        string[] inputs
    )
    {
        var source = readSource(table);
        if (table["estimate"]?.Truth() == false)
        {
            return new(place, source, null, null, []);
        }

        var space = Space(table, source.Length);
        var statistics = table["statistics"]
            ?.OneOrMany(entry => StatisticReader.Read(entry, space, inputs).Of(place.Key));
        return new(place, source, space, table["tolerance"]?.Tolerance(), statistics ?? []);
    }

    private static QuantitySpace Space(Section table, int? knownLength)
    {
        var shape = table.OneOf("at", "length");
        if (table["take"] is not null)
        {
            return QuantitySpace.Scalar;
        }

        if (shape is { Key: "at" } && shape.Numbers() is [_, _, ..] points)
        {
            return QuantitySpace.Curve(table["along"]?.Value as string ?? "x", points, Shares(shape, points));
        }

        int length = shape is { Key: "length" } ? shape.Count(1, Notations.MostPoints) : knownLength ?? 1;
        return length == 1 ? QuantitySpace.Scalar : QuantitySpace.Vector(length);
    }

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
