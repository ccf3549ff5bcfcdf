using System.Globalization;

namespace HpMlmc.Samples;

/// <summary>Writes CSV files of numbers at round-trip precision.</summary>
public static class NumberTable
{
    /// <summary>Writes columns of equal length under a line of their names.</summary>
    public static void Write(string path, params (string Name, IReadOnlyList<double> Values)[] columns)
    {
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        for (int row = 0; row < columns[0].Values.Count; row++)
        {
            file.WriteLine(
                string.Join(
                    ',',
                    columns.Select(column => column.Values[row].ToString("R", CultureInfo.InvariantCulture))
                )
            );
        }
    }
}
