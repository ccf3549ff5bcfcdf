using System.Text.RegularExpressions;

namespace HpMlmc.Statistics;

/// <summary>Tells a row of units below the header from a first row of data that holds text, such as "broken".</summary>
/// <remarks>Only units that are known here count, so that other text is reported and never dropped.</remarks>
internal static partial class CsvUnits
{
    private const string Metric =
        "[TGMkKhdcmµμunp]?(m|g|s|A|K|mol|Hz|N|Nm|Pa|J|W|Wh|Ah|V|Ω|[Oo]hm|S|T|F|H|C|[lL]|t|bar|rad|eV|Gy|Sv|Bq|B)";

    private const string Other =
        "%|‰|[°º][CFK]?|℃|(?i:min|h|hr|d|yr|in|ft|yd|mi|lbf?|oz|kips?|ps[if]|ksi|atm|mmHg|torr|gal|k?cal|btu|hp|rpm|mph"
        + "|kt|dB|pp[mb]|cP|deg ?[CFK]?|EUR|USD|percent|celsius|kelvin"
        + "|(second|sec|minute|hour|day|year|degree|meter|metre|volt|watt|newton|count|cycle)s?)|\\p{Sc}";

    private const string Factor = $@"\(?({Metric}|{Other})(\^?[-−⁻]?[1-4¹²³⁴])?\)?";

    /// <summary>Whether a row holds units, and so no measurement in the column at <paramref name="place"/>.</summary>
    public static bool IsRowOfUnits(CsvRow row, int place) =>
        !row.Cells.Exists(CsvNumber.IsNumber)
        && (
            row[place] is "" or "-"
                ? row.Cells.Exists(IsUnit) && row.Cells.TrueForAll(cell => cell is "" or "-" || IsUnit(cell))
                : IsUnit(row[place])
        );

    public static bool IsUnit(string cell) => !CsvNumber.IsPlaceholder(cell) && Unit().IsMatch(cell);

    // Anything in square brackets, or known symbols joined as in N/mm2, kg m^-3 and 1/s.
    [GeneratedRegex(
        $@"^(\[.*\]|\(-\)|(\(?1/)?{Factor}([/*·⋅ ]{Factor})*)$",
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
    )]
    private static partial Regex Unit();
}
