using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace HpMlmc.Reporting.Tests;

/// <summary>Reads a CSV file with a parser that is not ours.</summary>
internal static class CsvTable
{
    public static Dictionary<string, string>[] Read(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            Assert.That(cells, Has.Length.EqualTo(header.Length));
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return [.. rows];
    }

    /// <summary>The rows that one plot of a result has in report.csv.</summary>
    public static Dictionary<string, string>[] Plot(MlmcResult result, string plot)
    {
        using var directory = new ScratchDirectory();
        Report.WriteCsv(result, directory["report.csv"]);
        return [.. Read(directory["report.csv"]).Where(row => row["plot"] == plot)];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], NumberStyles.Float, CultureInfo.InvariantCulture);

    public static bool Covers(this Dictionary<string, string> row, double value) =>
        row.Number("lower") <= value && value <= row.Number("upper");
}
