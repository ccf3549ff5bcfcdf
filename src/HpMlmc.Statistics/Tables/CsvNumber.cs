using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Statistics;

/// <summary>Numbers as people and spreadsheets write them, with either decimal mark.</summary>
internal static partial class CsvNumber
{
    /// <summary>The finite value of a cell under a decimal mark, or null if it has none.</summary>
    public static double? Parse(string cell, char decimalMark)
    {
        // Swapping the two marks leaves one form to read.
        string text = cell.Replace('−', '-');
        text = decimalMark == '.' ? text : text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
        if (Grouped().IsMatch(text))
        {
            text = GroupMark().Replace(text, "");
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    public static bool IsNumber(string cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>The decimal mark under which alone the cell is a number, if there is just one.</summary>
    public static char? MarkOf(string cell) =>
        (Parse(cell, '.'), Parse(cell, ',')) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    /// <summary>
    /// Whether a text is meant as a value, as "about 12" and "NaN" are, and "N/mm2" and "1/s" are not.
    /// </summary>
    public static bool MayBeValue(string cell) => FreeDigit().IsMatch(cell) || IsPlaceholder(cell);

    public static bool IsPlaceholder(string cell) => Placeholder().IsMatch(cell);

    // Only whole groups of three count as thousands, so that 12,5 is never taken for 125.
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([,'’\p{Zs}][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[,'’\p{Zs}]")]
    private static partial Regex GroupMark();

    [GeneratedRegex(@"(?<![\p{L}^]-?)(?!1/\p{L})\d")]
    private static partial Regex FreeDigit();

    // What people and programs write for a missing value, and a spreadsheet's errors such as #REF!.
    [GeneratedRegex(
        @"(?i)^([+-]?(nan|inf(inity)?|∞)|#?n/a|n\.?[ad]\.?|null|none|missing|[-–—?*]+|#\S+[!?])$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex Placeholder();
}
