using HpMlmc.Statistics;

namespace HpMlmc.Reporting.Output;

/// <summary>Writes the samples or the placed solves of a table, one sample at a time.</summary>
/// <remarks>
/// A quantity of several values runs down the rows, not along them: a spreadsheet has too few columns for a field,
/// and a field's size differs by level.
/// </remarks>
internal static class SampleCsv
{
    public static void Write(SampleTable table, IEnumerable<KeptSample> rows, string path)
    {
        // Only a sample knows the inputs and the entries, so a file with no row takes them from the table's others.
        var models = rows.Any() ? rows : table.Samples.Concat(table.Placed);
        bool hasEntries = models.Any(sample => Entries(sample) > 1);

        // Automatic sampling may solve a level alone, or beside a weighted one. No value would tell such a row.
        static bool IsPaired(SampleId id) => id is { Level: > 0, IsUnpaired: false, CoarseLevel: null };
        bool marksPairs = models.Any(sample => sample.Id.Level > 0 && !IsPaired(sample.Id));
        using var file = Create(path, table, models.FirstOrDefault()?.Input ?? default, hasEntries, marksPairs);
        foreach (var sample in rows)
        {
            var input = sample.Input;
            string id = Invariant($"{sample.Id.Level},{sample.Id.Replicate},{sample.Id.Index}");
            for (int entry = 0, entries = Entries(sample); entry < entries; entry++)
            {
                file.Write(hasEntries ? Invariant($"{id},{entry}") : id);

                // What belongs to the whole sample stands once, so that the column of work sums to the run's.
                file.Cell(entry == 0 ? sample.Work : double.NaN);
                foreach (double value in input.Values)
                {
                    file.Cell(entry == 0 ? value : double.NaN);
                }

                foreach (var value in sample.Values)
                {
                    bool exists = entry < value.Fine.Length;
                    file.Cell(exists ? value.Fine[entry] : double.NaN);
                    file.Cell(exists ? value.Coarse[entry] : double.NaN);
                    file.Cell(exists ? value.Weight : double.NaN);
                }

                file.Write(
                    !marksPairs ? "\n"
                    : IsPaired(sample.Id) ? ",1\n"
                    : ",0\n"
                );
            }
        }
    }

    private static int Entries(KeptSample sample) => sample.Values.Max(value => (int?)value.Fine.Length) ?? 1;

    private static StreamWriter Create(
        string path,
        SampleTable table,
        InputSample input,
        bool hasEntries,
        bool marksPairs
    )
    {
        string[] own = ["level", "replicate", "index", .. hasEntries ? ["entry"] : Array.Empty<string>(), "work"];
        string[] values =
        [
            .. table.Quantities.SelectMany(name => new[] { $"{name} fine", $"{name} coarse", $"{name} weight" }),
            .. marksPairs ? ["paired"] : Array.Empty<string>(),
        ];
        HashSet<string> taken = [.. own, .. values];
        var inputs = input.Names.SelectMany(name =>
            input.Vector(name).Length is > 1 and var length
                ? Enumerable.Range(0, length).Select(i => Invariant($"{name}[{i}]"))
                : [name]
        );
        return Csv.Create(path, own, inputs.Select(name => Csv.Unique(name, "input", taken)).Concat(values));
    }
}
