namespace HpMlmc.External.Reading;

/// <summary>Finds the tables whose rows start with labels, such as the names of wells or dates.</summary>
/// <remarks>
/// Any line might be such a row. So a table needs a header or two alike rows, and takes in every line up to a blank
/// one or a rule. A line that does not belong there is then an error, and no row is lost.
/// </remarks>
internal static class LabelledTables
{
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
        if (line.Kind != LineKind.Text || line.Fields is not { ValueCount: > 0, Count: > 1 } fields)
        {
            return null;
        }

        bool hasHeader =
            above.FindLast(one => one.HasWords) is { } header
            && header.Fields.ValueCount == 0
            && (Header.Of(header, fields) ?? Header.Of(header, Fields.Of(line.Text, byTabs: true))) is not null
            && (header.Fields.Separator == fields.Separator || header.Kind == LineKind.Comment);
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
        if (table.Headers is [var nearest, var further, ..] && !nearest.IsUnits && further.Line.Number == nearest.Line.Number - 1)
        {
            table.Refuse(nearest.Line, "may be a header or a row without numbers. Have the program write one header");
        }
        else if (!hasHeader && above is [.., { Kind: LineKind.Text, Fields.ValueCount: > 0 } before])
        {
            table.Refuse(before, "may be a row, but is unlike those below it. Put quotes around labels with spaces");
        }

        return table;
    }

    /// <returns>The place of the first line after the table.</returns>
    private static int Extend(TextTable table, List<TextLine> lines, int start)
    {
        int end = start;
        bool afterBreak = false;
        bool hasSummaries = !StrayRows.IsSummary(table.Shape.Cells[0]);
        TextLine? summary = null;
        for (int i = start; i < lines.Count; i++)
        {
            var line = lines[i];
            if (line.Kind == LineKind.Comment || table.Headers.Exists(header => header.Line.Words == line.Words))
            {
                continue;
            }

            if (!line.HasWords)
            {
                afterBreak = true;
                continue;
            }

            var fields = table.Split(line);
            if (afterBreak && !(table.IsAsWideAs(fields) && fields.ValueCount > 0))
            {
                break;
            }

            (afterBreak, end) = (false, i + 1);
            if (hasSummaries && StrayRows.IsSummary(fields.Cells[0]))
            {
                summary = line;
                continue;
            }

            if (summary is not null)
            {
                table.Refuse(summary, "sums up some rows, but others follow it. Have the program write it last");
            }

            table.Rows.Add(line);
        }

        return end;
    }
}
