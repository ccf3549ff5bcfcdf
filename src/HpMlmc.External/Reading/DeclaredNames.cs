using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>The names of columns in the formats that declare them otherwise than by a header.</summary>
internal static partial class DeclaredNames
{
    public static Header? Find(List<TextLine> above, Fields row) =>
        (Tecplot.Variables(above) ?? Legends(above, row) ?? ListInTitle(above, row)) is { } header
        && header.Names.Length == row.Filled
            ? header
            : null;

    // An xvg file labels its axes, and gives a legend to each column after the first.
    private static Header? Legends(List<TextLine> above, Fields row)
    {
        Dictionary<string, string> labels = [];
        TextLine? last = null;
        foreach (var line in above)
        {
            if (Legend().Match(line.Text) is { Success: true } legend)
            {
                (labels[legend.Groups["of"].Value], last) = (legend.Groups["name"].Value, line);
            }
        }

        // With error bars, a set has several columns.
        bool legendsFit = labels.ContainsKey(Set(row.Filled - 1));
        string Name(int column) =>
            column == 0 ? labels.GetValueOrDefault("x", "")
            : legendsFit ? labels.GetValueOrDefault(Set(column), "")
            : row.Filled == 2 ? labels.GetValueOrDefault("y", "")
            : "";
        static string Set(int column) => (column - 1).ToString(CultureInfo.InvariantCulture);
        return last is null ? null : new Header(last, [.. Enumerable.Range(0, row.Filled).Select(Name)]);
    }

    // CalculiX lists the columns in the title, but not the node that comes before them or a remark after them.
    private static Header? ListInTitle(List<TextLine> above, Fields row)
    {
        if (
            above.FindLast(line => line.HasWords) is not { } title
            || List().Match(title.Text) is not { Success: true } list
        )
        {
            return null;
        }

        string[] names = list.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries);
        int numbers = row.Cells.TakeWhile(NumberText.IsValue).Count();
        string[] before = numbers == names.Length + 1 ? [""] : [];
        return numbers == before.Length + names.Length
            ? new Header(title, [.. before, .. names, .. Enumerable.Repeat("", row.Filled - numbers)])
            : null;
    }

    [GeneratedRegex(
        """^@\s*(?:(?<of>[xy])axis\s+label|s(?<of>\d+)\s+legend|legend string (?<of>\d+))\s+"(?<name>.*)["]"""
    )]
    private static partial Regex Legend();

    [GeneratedRegex(@"\(([^()]+)\) ?for .* time\s")]
    private static partial Regex List();
}
