using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Reporting.Output;

/// <summary>The cells of a CSV file: numbers in full precision and in no culture, and text that stays text.</summary>
internal static partial class Csv
{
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
