using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpMlmc.Reporting.Output;

/// <summary>The cells of a CSV file: numbers in full precision and in no culture, and text that stays text.</summary>
internal static partial class Csv
{
    /// <summary>Opens a table, and writes its header: our own names as they are, and then the user's.</summary>
    public static StreamWriter Create(string path, string[] own, IEnumerable<string> names)
    {
        string header = string.Join(',', own.Concat(names.Select(Text)));

        // Excel needs the byte order mark only beyond ASCII, and some scripts take it for part of the first name.
        var file = TextFile.Create(path, new UTF8Encoding(!Ascii.IsValid(header)));
        file.Write($"{header}\n");
        return file;
    }

    /// <summary>Takes a column's name, marked with its kind if need be. An input may well be called "level".</summary>
    public static string Unique(string name, string kind, HashSet<string> taken) =>
        taken.Add(name) ? name : Unique($"{kind} {name}", kind, taken);

    /// <summary>Writes a further number of a row.</summary>
    public static void Cell(this StreamWriter file, double value)
    {
        file.Write(',');
        file.Write(Number(value));
    }

    public static string Number(double value) =>
        double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);

    public static string Text(string text) => $"\"{FormulaStart().Replace(text, "$1'").Replace("\"", "\"\"")}\"";

    /// <summary>
    /// Where a spreadsheet could start a formula. One that splits at semicolons or tabs, as in much of Europe,
    /// ignores our quotes and starts a cell after each of those too.
    /// </summary>
    [GeneratedRegex("""(^|[;\t\r\n])(?=[\s"\p{C}]*[-=+@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
