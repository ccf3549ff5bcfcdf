using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Finds the tables whose rows start with labels, such as the names of wells or dates.</summary>
/// <remarks>
/// Any line might be such a row. So a table needs a header or two alike rows, and takes in every line up to a blank
/// one or a rule. A line that does not belong there is then an error, and no row is lost.
/// </remarks>
internal static partial class LabelledTables
{
    private const string Unlike = "may be a row, but is unlike the others. Have the program write all rows alike";

    /// <param name="lines">The text.</param>
    /// <param name="taken">The tables whose rows start with numbers.</param>
    public static List<TextTable> Find(List<TextLine> lines, List<TextTable> taken)
    {
        HashSet<TextLine> rows = [.. taken.SelectMany(table => table.Rows)];
        List<TextTable> tables = [];
        List<TextLine> above = [];
        for (int i = 0; i < lines.Count; i++)
        {
            if (rows.Contains(lines[i]))
            {
                above = [];
            }
            else if (Start(above, lines[i], lines.ElementAtOrDefault(i + 1)) is { } table)
            {
                i = Extend(table, lines, i + 1) - 1;
                TableBreak.PassOnNames(tables, table);
                tables.Add(table);
                above = [];
            }
            else
            {
                above.Add(lines[i]);
            }
        }

        return tables;
    }

    private static TextTable? Start(List<TextLine> above, TextLine line, TextLine? next)
    {
        if (line.Kind != LineKind.Text || line.Fields is not { Count: > 1 } fields || !HasValueOrGap(fields))
        {
            return null;
        }

        bool Heads(TextLine header) =>
            header.Fields.ValueCount == 0
            && (header.Fields.Separator == fields.Separator || header.Kind == LineKind.Comment)
            && (
                Header.Of(header, fields) is not null
                || (line.Text.Contains('\t') && Header.Of(header, Fields.Of(line.Text, byTabs: true)) is not null)
            );
        var last = above.FindLast(one => one.HasWords);
        bool hasHeader = last is not null && Heads(last);
        bool hasTwin =
            next is { Kind: LineKind.Text, Fields: { ValueCount: > 0 } twin }
            && twin.Count == fields.Count
            && !line.Text.AsSpan().ContainsAny('=', ':')
            && fields.ValueCount == fields.Count - 1;
        if (!hasHeader && !hasTwin)
        {
            return null;
        }

        var table = new TextTable(above, [line], isLabelled: true);
        if (!hasHeader && last is { Kind: LineKind.Text } && last == above[^1])
        {
            // It is a title, unless it has a number or stands below a header.
            if (last.Fields.ValueCount > 0 || (above is [.., var before, _] && before.HasWords && Heads(before)))
            {
                table.Refuse(last, Unlike);
            }
        }

        return table;
    }

    /// <returns>The place of the first line after the table.</returns>
    private static int Extend(TextTable table, List<TextLine> lines, int start)
    {
        int end = start;
        bool afterBreak = false;
        string firstLabel = table.Shape.Cells[0];
        TextLine? summary = null;
        var titles = new Lazy<HashSet<string>>(() => [.. table.Above.Select(title => title.Form)]);
        for (int i = start; i < lines.Count; i++)
        {
            var line = lines[i];
            afterBreak |= !line.HasWords;
            if (!line.HasWords || table.Headers.Exists(header => header.Line.Words == line.Words))
            {
                continue;
            }

            var fields = table.Split(line);
            bool isAlike = firstLabel.Any(char.IsDigit) && Pattern(fields.Cells[0]) == Pattern(firstLabel);
            bool mayBeRow = table.IsAsWideAs(fields) && fields.ValueCount > 0 && line.Kind != LineKind.Comment;
            if (afterBreak && (!(isAlike || mayBeRow) || titles.Value.Contains(line.Form)))
            {
                break;
            }

            if (line.Kind == LineKind.Comment)
            {
                continue;
            }

            if (StrayRows.IsSummary(fields.Cells[0]) && !StrayRows.IsSummary(firstLabel))
            {
                summary = line;
            }
            else if (summary is not null)
            {
                table.Refuse(summary, "sums up some rows, but others follow it. Have the program write it last");
            }
            else if (afterBreak && !isAlike && fields.Separator == ' ')
            {
                table.Refuse(
                    line,
                    "may be a row or a remark. Have the program write the rows together, and = in a remark"
                );
            }
            else
            {
                table.Rows.Add(line);
            }

            (afterBreak, end) = (false, i + 1);
        }

        return end;
    }

    // An empty cell after a label such as W1 is a missing value, and not a column without a name.
    private static bool HasValueOrGap(Fields row) =>
        row.ValueCount > 0 || (row.Cells.Contains("") && row.Cells[0].Any(char.IsDigit));

    private static string Pattern(string label) => Digits().Replace(label, "0");

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();
}
