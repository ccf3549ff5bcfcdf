using System.Text;

namespace HpMlmc.Statistics;

/// <summary>Finds a table's separator, its header and the column that is asked for.</summary>
internal static class CsvHeader
{
    // An instrument may write hundreds of lines of settings above its table.
    private const int SearchedRows = 1000;
    private const int MaxListedNames = 20;

    // A comma is the likeliest to stand inside a cell, so it comes last and loses a tie.
    private static readonly char[] _separators = ['\t', ';', '|', ','];

    /// <summary>
    /// Finds a named column. Each separator is tried, and the one that puts a number nearest below the name is taken.
    /// Of two that do equally well, the one that gives the header more cells is taken.
    /// </summary>
    public static CsvColumn Find(string text, string name)
    {
        name = Clean(name);
        (char separator, var header, _) = _separators
            .Select(separator => HeaderUnder(text, separator, name))
            .MaxBy(candidate => (-candidate.LinesToNumber, candidate.Header?.Cells.Count ?? 0));

        // Names and numbers may hold spaces, so those part the cells only in a table that nothing else parts.
        if (header is null && HeaderUnder(text, ' ', name) is { LinesToNumber: < int.MaxValue, Header: { } spaced })
        {
            bool isParted = spaced.Cells.Exists(cell => cell.AsSpan().ContainsAny(_separators));
            (separator, header) = (' ', isParted ? null : spaced);
        }

        int place = PlaceOf(name, header ?? throw NoColumn(text, name)) ?? throw NoColumn(text, name);

        var rows = CsvRow
            .Split(text, separator)
            .SkipWhile(row => row.Line <= header.Line)
            .Where(row => !row.IsNote)
            .Where((row, index) => index > 0 || !CsvUnits.IsRowOfUnits(row, place));
        return new CsvColumn(rows, place, header.Cells.Count, separator) { Header = header };
    }

    /// <summary>The place of a name in a header, or null.</summary>
    public static int? PlaceOf(string name, CsvRow header) =>
        PlacesOf(Clean(name), header) switch
        {
            [] => null,
            [int place] => place,
            _ => throw new InvalidDataException(
                $"Line {header.Line} names several columns {CsvRow.Quote(name)}. Rename one."
            ),
        };

    public static InvalidDataException NoColumn(string text, string name) =>
        new($"There is no column named {CsvRow.Quote(name)}. {ListColumns(text)}");

    /// <summary>Finds the column of a file that has only one. It starts at the first number.</summary>
    public static CsvColumn OnlyColumn(string text, HashSet<string> gaps)
    {
        // Lines may end in empty cells. Any other comma is taken for part of a number.
        char separator = text.AsSpan().TrimEnd() is [.., ';' or ','] trimmed ? trimmed[^1] : '\t';
        var rows = CsvRow.Split(text, separator).Where(row => row.FilledCount > 1 || !gaps.Contains(row[0]));
        CsvRow[] texts = [.. rows.TakeWhile(row => !CsvNumber.IsNumber(row[0])).TakeLast(SearchedRows)];
        var above = texts.LastOrDefault();
        rows = rows.SkipWhile(row => !CsvNumber.IsNumber(row[0])).Where(row => !row.IsNote);

        // Under a header with a comma, 1,5 is two cells.
        if (
            rows.FirstOrDefault() is not { FilledCount: 1 } first
            || (above is not null && first[0].Contains(',') && above[0].Contains(','))
        )
        {
            throw new InvalidDataException(
                $"The file is not a single column of numbers, so name the column to read. {ListColumns(text)}"
            );
        }

        if (DoubtfulHeader(texts) is { } doubtful)
        {
            throw new InvalidDataException(
                $"Line {doubtful.Line} has {CsvRow.Quote(doubtful[0])}, which is not a finite number. "
                    + "Correct it. If it is the header, give it as the column's name, and if it marks a gap, in gaps."
            );
        }

        if (MayBeTwoColumns(rows, texts) is { } spaced)
        {
            throw new InvalidDataException(
                $"Line {spaced.Line} has {CsvRow.Quote(spaced[0])}, which may be one number or several. "
                    + "Name the column to read, under a header that has a name for each column."
            );
        }

        return new CsvColumn(rows, Place: 0, Width: 1, Separator: null);
    }

    // 1 250 is one number under a single name, or beside a number such as 950,5 that cannot be a row's count.
    private static CsvRow? MayBeTwoColumns(IEnumerable<CsvRow> rows, CsvRow[] texts)
    {
        string[]? names = texts.LastOrDefault(row => !CsvUnits.IsUnit(row[0]))?[0].TrimStart('#', ' ').Split(' ');
        bool isOneName = names is not null && names.Skip(1).All(word => word is ['(' or '[', ..]);
        return isOneName || rows.Any(row => !row[0].Contains(' ') && row[0].AsSpan().ContainsAny('.', ','))
            ? null
            : rows.FirstOrDefault(row => row[0].Contains(' '));
    }

    /// <summary>The last row of text above the numbers, if it may be a spoilt measurement and not the header.</summary>
    /// <remarks>
    /// A title directly above a header looks the same as a header directly above a word such as "broken".
    /// </remarks>
    private static CsvRow? DoubtfulHeader(CsvRow[] texts) =>
        texts.Where(row => !row.IsNote && !CsvUnits.IsUnit(row[0])).ToArray() switch
        {
            [.., var last] when CsvNumber.MayBeValue(last[0]) => last,
            [.., var before, var last] when last.Line == before.Line + 1 => last,
            _ => null,
        };

    // A title may hold the name too, so the header is the last such row before a number stands below it.
    private static Candidate HeaderUnder(string text, char separator, string name)
    {
        (CsvRow? header, int place) = (null, 0);
        foreach (var row in CsvRow.Split(text, separator).Take(SearchedRows))
        {
            if (header is not null && CsvNumber.IsNumber(row[place]))
            {
                return new Candidate(separator, header, row.Line - header.Line);
            }

            if (PlacesOf(name, row) is [int first, ..])
            {
                (header, place) = (row, first);
            }
        }

        return new Candidate(separator, header, LinesToNumber: int.MaxValue);
    }

    // Case counts only where it tells two columns apart, as with t and T.
    private static int[] PlacesOf(string name, CsvRow row)
    {
        int[] Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, row.Cells.Count).Where(i => Clean(row[i]).Equals(name, comparison))];
        return Matches(StringComparison.Ordinal) is [_, ..] exact ? exact : Matches(StringComparison.OrdinalIgnoreCase);
    }

    // Many programs start their header with #. Normalize throws on the character U+FFFE, so that is removed first.
    private static string Clean(string name) =>
        name.Replace('\uFFFE', ' ').TrimStart('#').Trim().Normalize(NormalizationForm.FormKC);

    // The header is most likely the fullest row without numbers, under the separator that splits most rows.
    private static string ListColumns(string text)
    {
        IEnumerable<CsvRow> Rows(char separator) => CsvRow.Split(text, separator).Take(SearchedRows);
        var header = Rows(_separators.MaxBy(separator => Rows(separator).Count(row => row.Cells.Count > 1)))
            .Where(row => !row.Cells.Exists(CsvNumber.IsNumber))
            .MaxBy(row => row.FilledCount);
        if (header is null)
        {
            return string.IsNullOrWhiteSpace(text) ? "The file is empty." : "The file has no header.";
        }

        string names = string.Join(", ", header.Cells.Take(MaxListedNames).Select(CsvRow.Quote));
        return $"Line {header.Line} has {names}{(header.Cells.Count > MaxListedNames ? " and more" : "")}."
            + (Ascii.IsValid(names) ? "" : " If those look garbled, save the file as UTF-8.");
    }

    private readonly record struct Candidate(char Separator, CsvRow? Header, int LinesToNumber);
}
