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
    /// The separator is the one that puts a number nearest below the name, and then makes most cells.
    /// </summary>
    public static CsvColumn Find(string text, string name)
    {
        name = Clean(name);
        (char separator, var header, _) = _separators
            .Select(separator => HeaderUnder(text, separator, name))
            .MaxBy(candidate => (-candidate.LinesToNumber, candidate.Header?.Cells.Count ?? 0));
        if (header is null)
        {
            throw new InvalidDataException($"There is no column named {CsvRow.Quote(name)}. {ListColumns(text)}");
        }

        if (PlacesOf(name, header) is not [int place])
        {
            throw new InvalidDataException(
                $"Line {header.Line} names several columns {CsvRow.Quote(name)}. Rename one."
            );
        }

        var rows = CsvRow
            .Split(text, separator)
            .SkipWhile(row => row.Line <= header.Line)
            .Where((row, index) => index > 0 || !IsUnits(row, place));
        return new CsvColumn(rows, place, header.Cells.Count, separator);
    }

    /// <summary>All lines from the first number on, in a file that has one cell in each.</summary>
    public static CsvColumn OnlyColumn(string text)
    {
        // Lines may end in empty cells. Any other comma is taken for part of a number.
        char separator = text.AsSpan().TrimEnd() is [.., ';' or ','] trimmed ? trimmed[^1] : '\t';
        var rows = CsvRow.Split(text, separator);
        var above = rows.TakeWhile(row => !CsvNumber.IsNumber(row[0])).LastOrDefault();
        rows = rows.SkipWhile(row => !CsvNumber.IsNumber(row[0]));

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

        if (above is not null && CsvNumber.MayBeValue(above[0]))
        {
            throw new InvalidDataException(
                $"Line {above.Line} has {CsvRow.Quote(above[0])}, which is not a finite number. "
                    + "Correct it, or if it is the header, give it as the column's name."
            );
        }

        return new CsvColumn(rows, Place: 0, Width: 1, Separator: null);
    }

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

    // Many programs write their header as a comment. U+FFFE cannot be normalised.
    private static string Clean(string name) =>
        name.Replace('\uFFFE', ' ').TrimStart('#').Trim().Normalize(NormalizationForm.FormKC);

    private static bool IsUnits(CsvRow row, int place) =>
        !row.Cells.Exists(CsvNumber.IsNumber) && !CsvNumber.MayBeValue(row[place]);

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
