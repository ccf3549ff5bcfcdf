namespace HpMlmc.Statistics;

/// <summary>A row of a table that is not empty, with the line on which it starts. Its cells are trimmed.</summary>
internal sealed record CsvRow(int Line, List<string> Cells)
{
    private const int MaxQuotedLength = 60;

    /// <summary>The cell, which is empty if the row ends before it.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";

    /// <summary>
    /// Whether the row is a note, which starts with # and a space. #N/A and a label such as #12 are not.
    /// </summary>
    public bool IsNote { get; private init; }

    public int FilledCount => Cells.Count(cell => cell.Length > 0);

    /// <summary>Splits text as RFC 4180 does, but takes a quote that encloses no whole cell as a character.</summary>
    /// <remarks>So any text can be split with any separator, which lets the caller try them all.</remarks>
    public static IEnumerable<CsvRow> Split(string text, char separator)
    {
        int position = 0,
            line = 1;
        while (position < text.Length)
        {
            int start = position;
            List<string> cells = [];
            do
            {
                cells.Add(ReadCell(text, ref position, separator).Trim());
            } while (position++ < text.Length && text[position - 1] == separator);

            if (separator == ' ')
            {
                cells.RemoveAll(cell => cell.Length == 0);
            }

            if (cells.Exists(cell => cell.Length > 0))
            {
                bool isNote = cells[0].StartsWith("# ", StringComparison.Ordinal);
                if (separator == ' ' && cells is ["#", ..])
                {
                    (isNote, cells) = (true, cells[1..]);
                }

                yield return new CsvRow(line, cells) { IsNote = isNote };
            }

            line += text.AsSpan(start, Math.Min(position, text.Length) - start).Count('\n');
        }
    }

    /// <summary>A file's text for an error: short, and without the characters that steer a terminal.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(MaxQuotedLength).Select(c => char.IsControl(c) ? ' ' : c))}"
        + (text.Length > MaxQuotedLength ? "...'" : "'");

    // It leaves the position on the separator or line feed that ends the cell.
    private static string ReadCell(string text, ref int position, char separator)
    {
        var rest = text.AsSpan(position);
        if (rest.TrimStart(' ') is ['"', .. var inside] && ClosingQuote(inside) is >= 0 and int close)
        {
            var after = separator == ' ' ? inside[(close + 1)..] : inside[(close + 1)..].TrimStart(' ');
            if (after.IsEmpty || after[0] == separator || after[0] == '\n')
            {
                position = text.Length - after.Length;
                return inside[..close].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
            }
        }

        int length = rest.IndexOfAny(separator, '\n') is >= 0 and int end ? end : rest.Length;
        position += length;
        return rest[..length].ToString();
    }

    private static int ClosingQuote(ReadOnlySpan<char> inside)
    {
        for (int i = 0; i < inside.Length; i++)
        {
            if (inside[i] == '"' && (++i == inside.Length || inside[i] != '"'))
            {
                return i - 1;
            }
        }

        return -1;
    }
}
