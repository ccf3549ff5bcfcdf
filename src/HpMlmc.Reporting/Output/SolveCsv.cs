using HpMlmc.Storage;

namespace HpMlmc.Reporting.Output;

/// <summary>Writes a stored run's solves, one a row, as earlier solves are read.</summary>
internal static class SolveCsv
{
    // A sheet of Excel or LibreOffice has no more.
    private const int MostColumns = 1 << 14;
    private const string Level = "level";

    public static long Write(string runDirectory, string path, out long unkept)
    {
        var stored = new StoredSolves(runDirectory);
        if (1 + stored.ValueCount is > MostColumns and var columns)
        {
            throw new MlmcException(
                Invariant($"The solves in '{runDirectory}' would take {columns} columns, and a table may have ")
                    + Invariant($"{MostColumns}. The report's CSV file has the mean and deviation of a large field.")
            );
        }

        var solves = stored.Read(out unkept);
        HashSet<string> taken = [Level];
        string[] values = [.. stored.ValueNames.Select(name => Csv.Unique(name, "quantity", taken))];
        using var file = Csv.Create(
            path,
            [Level],
            [.. stored.InputNames.Select(name => Csv.Unique(name, "input", taken)), .. values]
        );
        long rows = 0;
        foreach (var solve in solves)
        {
            file.Write(Csv.Number(solve.Level));
            foreach (double value in solve.Inputs.Concat(solve.Values))
            {
                file.Cell(value);
            }

            file.Write('\n');
            rows++;
        }

        return rows;
    }
}
