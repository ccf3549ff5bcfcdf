namespace HpMlmc.External.Reading;

/// <summary>Finds tables by words of the text above them.</summary>
internal static class Titles
{
    // Two lines that end in so many equal words are two titles, as in "for set TIP and time 1.0".
    private const int AlikeEnding = 3;

    /// <summary>The tables under a title, in order. It must be the same for all, apart from its numbers.</summary>
    /// <param name="title">Some of the title's words.</param>
    /// <param name="tables">All tables.</param>
    /// <param name="lines">The text.</param>
    /// <param name="source">Names the text for an error.</param>
    public static List<(TextLine Title, TextTable Table)> Find(
        string title,
        List<TextTable> tables,
        List<TextLine> lines,
        string source
    )
    {
        string words = TextLine.Tidy(title);
        bool Holds(TextLine line) => line.HasWords && TextLine.PlacesOf(words, TextLine.Tidy(line.Text)).Any();

        List<(TextLine Title, TextTable Table)> found = [];
        foreach (var table in tables)
        {
            if (table.Above.FindLast(Holds) is { } line && !HasLaterTitle(table, line))
            {
                found.Add((line, table));
            }
        }

        // "MODAL MASS" means the title that says just that, if there is one, and not "TOTAL MODAL MASS".
        found = found.FindAll(one => one.Title.Words == words) is [_, ..] exact ? exact : found;
        if (found.Count == 0)
        {
            throw new FormatException(
                $"{source} has no table under '{title}'"
                    + (tables.Count > 0 ? $". It has: {TableSet.List([.. tables.Select(table => table.Heading)])}" : "")
            );
        }

        if (found.Select(one => one.Title).DistinctBy(line => line.Form).ToList() is [_, _, ..] different)
        {
            throw new FormatException(
                $"{source} has different titles with '{title}': {TableSet.List(different)}. Give more of the title"
            );
        }

        // An earlier table must not stand in for one that is empty or was cut off.
        var (last, lastTable) = found[^1];
        return
            lines.Find(line => line.Number > lastTable.Rows[^1].Number && Holds(line) && line.Form == last.Form)
                is { } empty
            ? throw new FormatException($"in {source}, {empty}, has no rows below it. See why the program wrote none")
            : found;
    }

    /// <summary>The last table, and those that give further columns under the same title, as pages do.</summary>
    public static List<TextTable> Last(List<(TextLine Title, TextTable Table)> found)
    {
        static string NamesOf(TextTable table) =>
            table.Names is { } own && table.Above.Contains(own.Line) ? own.Line.Form : "";

        // The pages of one table may have been printed in different seconds.
        var (title, last) = found[^1];
        return
        [
            .. Enumerable
                .Reverse(found)
                .Where(one => one.Title.Words == title.Words || one.Table.Rows.Count == last.Rows.Count)
                .DistinctBy(one => (one.Table.IsLabelled, NamesOf(one.Table)))
                .Select(one => one.Table)
                .Reverse(),
        ];
    }

    private static bool HasLaterTitle(TextTable table, TextLine title)
    {
        string[] ending = [.. title.Form.Split(' ').TakeLast(AlikeEnding)];
        return ending.Length == AlikeEnding
            && table.Above.Exists(line =>
                line.Number > title.Number && line.Form.Split(' ').TakeLast(AlikeEnding).SequenceEqual(ending)
            );
    }
}
