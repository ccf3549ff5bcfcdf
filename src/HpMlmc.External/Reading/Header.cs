using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>A name for each column of a table. The columns of a vector share one.</summary>
/// <param name="Line">The line that gives the names.</param>
/// <param name="Names">The names, of which some may be empty.</param>
internal sealed partial record Header(TextLine Line, string[] Names)
{
    // A header is looked for in so many lines above the rows.
    private const int SearchedLines = 200;

    /// <summary>Whether the format says that these are the names, which then do not fit by chance.</summary>
    public bool IsDeclared { get; init; }

    /// <summary>Whether it gives units, as the second line of many headers does.</summary>
    public bool IsUnits => Array.TrueForAll(Names, name => name is "" or "-" or ['(' or '[', .., ')' or ']']);

    /// <summary>Whether the first column counts time or steps, and so grows while the table lasts.</summary>
    public bool StartsWithClock => Clock().IsMatch(Unit().Replace(Names[0], ""));

    /// <summary>The lines that have one name for each column of a row, with the nearest first.</summary>
    /// <param name="above">The lines above the row.</param>
    /// <param name="row">The row.</param>
    public static List<Header> Find(List<TextLine> above, Fields row)
    {
        if (DeclaredNames.Find(above, row) is { } declared)
        {
            return [declared with { IsDeclared = true }];
        }

        List<Header> headers = [];
        for (int i = above.Count - 1; i >= Math.Max(0, above.Count - SearchedLines); i--)
        {
            var line = above[i];
            if (!line.HasWords)
            {
                continue;
            }

            if ((Of(line, row) ?? Underlined(line, above.ElementAtOrDefault(i + 1), row)) is { } header)
            {
                headers.Add(header);
            }
            else if (line.Kind != LineKind.Comment && headers.Exists(found => !found.IsUnits))
            {
                // A line further up, such as an echo of the input, fits only by chance.
                break;
            }
        }

        return headers;
    }

    /// <summary>The line as the header of a row, or null if it cannot be split into a name for each column.</summary>
    public static Header? Of(TextLine line, Fields row)
    {
        if (line.Kind == LineKind.Row)
        {
            return null;
        }

        foreach (var parts in Readings(Wrapping().Replace(line.Bare, "$1"), row))
        {
            string[] names = [.. parts.Select(Fields.Unquote)];
            int count = Array.FindLastIndex(names, name => name.Length > 0) + 1;
            if (count > 0 && count >= row.Filled && count <= row.Count)
            {
                return new Header(line, names[..count]);
            }

            if (count == row.Entries.Count)
            {
                var widths = row.Entries.Zip(row.Entries.Skip(1).Append(row.Count), (start, end) => end - start);
                return new Header(line, [.. names.Zip(widths, Enumerable.Repeat).SelectMany(same => same)]);
            }
        }

        return null;
    }

    /// <summary>The columns that have a name. If none has, its unit may be left out.</summary>
    public int[] PlacesOf(string name)
    {
        int[] Where(Func<string, string> form) =>
            [.. Enumerable.Range(0, Names.Length).Where(place => form(Names[place]) == name)];
        return Where(whole => whole) is [_, ..] exact ? exact : Where(whole => Unit().Replace(whole, ""));
    }

    // A rule with one stroke for each column shows which words belong together.
    private static Header? Underlined(TextLine line, TextLine? rule, Fields row)
    {
        if (
            rule is not { Kind: LineKind.Rule }
            || Word().Matches(rule.Text) is var strokes && strokes.Count != row.Count
        )
        {
            return null;
        }

        static bool Overlap(Match one, Match other) =>
            one.Index < other.Index + other.Length && other.Index < one.Index + one.Length;
        var words = Word().Matches(line.Text);
        string[] names = [.. strokes.Select(stroke => string.Join(' ', words.Where(word => Overlap(word, stroke))))];
        return words.All(word => strokes.Count(stroke => Overlap(word, stroke)) == 1) ? new Header(line, names) : null;
    }

    private static IEnumerable<List<string>> Readings(string text, Fields row)
    {
        char separator = Fields.SeparatorOf(text);
        if (separator != ' ')
        {
            yield return Fields.Split(text, separator);
        }

        // Names may hold spaces if something wider parts them.
        yield return Fields.Split(text.Trim(), '\t').FindAll(name => name.Length > 0);
        yield return [.. WideGap().Split(text.Trim())];
        if (separator == ' ')
        {
            yield return WithUnits(Fields.Split(text, ' '));
        }

        if (row.Entries.Count < row.Count)
        {
            yield return Fields.Split(VectorOfNames().Replace(text, "$1"), ' ');
        }
    }

    // The word after a name belongs to it in "p [Pa]" and in "Mode No.".
    private static List<string> WithUnits(List<string> words)
    {
        List<string> names = [];
        foreach (string word in words)
        {
            if (names is [.., var last] && Suffix().IsMatch(word) && !Suffix().IsMatch(last))
            {
                names[^1] = $"{last} {word}";
            }
            else
            {
                names.Add(word);
            }
        }

        return names;
    }

    // What Fluent, LAMMPS and PLUMED put around the names.
    [GeneratedRegex("""^\s*(?:\((?:labels )?(".*")\)\s*$|ITEM: ATOMS |FIELDS |(?i:columns):)""")]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"\S+")]
    public static partial Regex Word();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?<!\S)\(([^()]*)\)")]
    private static partial Regex VectorOfNames();

    [GeneratedRegex(@"^(?:\(.*\)|\[.*\]|N[Oor]\.|n[or]\.)$")]
    private static partial Regex Suffix();

    [GeneratedRegex(@"\s+\(.*\)$|[\s_]*\[[^\d].*\]$")]
    private static partial Regex Unit();

    // A name of more than two words is a title.
    [GeneratedRegex(@"^(?:t|it|index|cycle)\b|^(?=\S+(?: \S+)?$).*(?:time|iter|step)", NumberText.AnyCase)]
    private static partial Regex Clock();
}
