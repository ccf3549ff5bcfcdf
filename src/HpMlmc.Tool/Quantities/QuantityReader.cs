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

        var space = source.Space;
        var statistics = table["statistics"]
            ?.OneOrMany(entry => StatisticReader.Read(entry, space, inputs).Of(place.Key));
        return new(place, source, space, table["tolerance"]?.Tolerance(), statistics ?? []);
    }
}
