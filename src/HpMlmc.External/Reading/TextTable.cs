using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Reads a column of a table whose fields are parted by semicolons, commas or white space.</summary>
/// <remarks>A row is a line that starts with a number. All other lines are headers or comments.</remarks>
internal static partial class TextTable
{
    /// <param name="lines">The text.</param>
    /// <param name="source">Names the text for an error.</param>
    /// <param name="findColumn">
    /// Gives the column's index from the lines above the first row and the count of columns.
    /// </param>
    public static double[] Column(
        IEnumerable<string> lines,
        string source,
        Func<IReadOnlyList<string>, int, int> findColumn
    )
    {
        List<string> header = [];
        List<double> values = [];
        (int column, int width, int number) = (0, 0, 0);
        foreach (string line in lines)
        {
            number++;
            if (!IsRow(line))
            {
                if (values.Count == 0)
                {
                    header.Add(line);
                }

                continue;
            }

            string[] fields = Split(line);
            if (values.Count == 0)
            {
                (column, width) = (findColumn(header, fields.Length), fields.Length);
            }

            // A short row is the end of a file that was cut off. Spaces inside a field show decimal commas.
            string where = Invariant($"line {number} of {source}");
            if (fields.Length != width || fields.Any(field => SplitNumber().IsMatch(field)))
            {
                throw new FormatException(
                    fields.Length != width
                        ? Invariant($"{where} has {fields.Length} columns, and the first row has {width}")
                        : $"{where} parts its numbers both by commas and by spaces"
                );
            }

            values.Add(NumberText.Parse(fields[column], Invariant($"column {column} in {where}")));
        }

        return values.Count > 0 ? [.. values] : throw new FormatException($"{source} has no row of numbers");
    }

    /// <summary>The index of a name in the last line above the rows that has one name for each column.</summary>
    public static int IndexOf(string name, IReadOnlyList<string> header, int width, string source)
    {
        foreach (string line in header.Reverse())
        {
            string[] names = Split(line.TrimStart('#', '!', '%', ' ', '\t'));
            if (names.Length == width && Array.IndexOf(names, name) is >= 0 and int index)
            {
                return index;
            }
        }

        throw new FormatException(
            Invariant($"{source} has no header of {width} names, one for each column, with '{name}' among them")
        );
    }

    /// <summary>A line of stars alone is a rule. Before other numbers, they are a number that did not fit.</summary>
    private static bool IsRow(string line)
    {
        string[] first = line.Split([' ', '\t', ',', ';', '"'], 3, StringSplitOptions.RemoveEmptyEntries);
        return first.Length > 0
            && NumberText.LooksLikeNumber(first[0])
            && (first[0][0] != '*' || (first.Length > 1 && NumberText.LooksLikeNumber(first[1])));
    }

    private static string[] Split(string line)
    {
        string bare = Quoted().Replace(line, "");
        var fields =
            bare.Contains(';') ? BySemicolon()
            : bare.Contains(',') ? ByComma()
            : BySpace();
        return [.. fields.Matches(line).Select(field => field.Value.Trim().Trim('"'))];
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("(?<=^|;)(?:\"[^\"]*\"|[^;])*")]
    private static partial Regex BySemicolon();

    [GeneratedRegex("(?<=^|,)(?:\"[^\"]*\"|[^,])*")]
    private static partial Regex ByComma();

    [GeneratedRegex("(?:\"[^\"]*\"|\\S)+")]
    private static partial Regex BySpace();

    [GeneratedRegex(@"^[-+.\deE]+\s+[-+.\deE]+$")]
    private static partial Regex SplitNumber();
}
