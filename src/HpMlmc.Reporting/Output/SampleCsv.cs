using System.Text;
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
        string header = Header(table, models.FirstOrDefault()?.Input ?? default, hasEntries, marksPairs);

        // Excel needs the byte order mark only beyond ASCII, and some scripts take it for part of the first name.
        using var file = TextFile.Create(path, new UTF8Encoding(!Ascii.IsValid(header)));
        file.Write($"{header}\n");

        void Cell(double value)
        {
            file.Write(',');
            file.Write(Csv.Number(value));
        }

        foreach (var sample in rows)
        {
            var input = sample.Input;
            string id = Invariant($"{sample.Id.Level},{sample.Id.Replicate},{sample.Id.Index}");
            for (int entry = 0, entries = Entries(sample); entry < entries; entry++)
            {
                file.Write(hasEntries ? Invariant($"{id},{entry}") : id);

                // What belongs to the whole sample stands once, so that the column of work sums to the run's.
                Cell(entry == 0 ? sample.Work : double.NaN);
                foreach (double value in input.Values)
                {
                    Cell(entry == 0 ? value : double.NaN);
                }

                foreach (var value in sample.Values)
                {
                    bool exists = entry < value.Fine.Length;
                    Cell(exists ? value.Fine[entry] : double.NaN);
                    Cell(exists ? value.Coarse[entry] : double.NaN);
                    Cell(exists ? value.Weight : double.NaN);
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

    private static string Header(SampleTable table, InputSample input, bool hasEntries, bool marksPairs)
    {
        string[] own = ["level", "replicate", "index", .. hasEntries ? ["entry"] : Array.Empty<string>(), "work"];
        string[] values =
        [
            .. table.Quantities.SelectMany(name => new[] { $"{name} fine", $"{name} coarse", $"{name} weight" }),
            .. marksPairs ? ["paired"] : Array.Empty<string>(),
        ];
        HashSet<string> taken = [.. own, .. values];

        // An input may well be called "level" or "index".
        string Unique(string name) => taken.Add(name) ? name : Unique($"input {name}");

        var inputs = input.Names.SelectMany(name =>
            input.Vector(name).Length is > 1 and var length
                ? Enumerable.Range(0, length).Select(i => Invariant($"{name}[{i}]"))
                : [name]
        );
        return string.Join(',', own.Concat(inputs.Select(Unique).Concat(values).Select(Csv.Text)));
    }
}
