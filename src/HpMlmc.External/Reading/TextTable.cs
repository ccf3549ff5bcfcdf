using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>The rows of one table, and the text above them.</summary>
internal sealed partial class TextTable
{
    // So many cells of a row that is parted by tabs, or 0 if the header is not parted so.
    private readonly int _tabbedCells;
    private (TextLine Line, string Cause)? _fault;
    private TextTable? _origin;

    /// <param name="above">The lines since the table before.</param>
    /// <param name="rows">At least one row.</param>
    /// <param name="isLabelled">Whether the rows start with labels.</param>
    public TextTable(List<TextLine> above, List<TextLine> rows, bool isLabelled = false)
    {
        (Above, Rows, IsLabelled) = (above, rows, isLabelled);
        string[] tabbed = above.FindLast(line => line.HasWords)?.Text.TrimEnd().Split('\t') ?? [];
        _tabbedCells = tabbed.Length > 1 && !Array.Exists(tabbed, string.IsNullOrWhiteSpace) ? tabbed.Length : 0;

        // Numbers that touch make a row seem short, so in rows of one length the one with most spaces is the model.
        Model = rows.TakeWhile(row => row.Text.Length == rows[0].Text.Length)
            .MaxBy(row => Header.Word().Count(row.Text))!;
        Shape = Split(Model);
        Headers = Header.Find(above, Shape);
        if (Headers.Count == 0 && above is [.., var last] && CommasMayBeInNumbers(last))
        {
            Refuse(Model, $"has more cells than the line above has names. {NumberText.DecimalCommaRemedy}");
        }
    }

    public List<TextLine> Above { get; }

    public List<TextLine> Rows { get; }

    public bool IsLabelled { get; }

    /// <summary>The row to which all others must be alike.</summary>
    public TextLine Model { get; }

    /// <summary>The cells of that row.</summary>
    public Fields Shape { get; }

    /// <summary>Its own headers, the nearest first, and then those of an earlier table that may be its too.</summary>
    public List<Header> Headers { get; }

    /// <summary>The nearest header that gives more than units.</summary>
    public Header? Names => Headers.Find(header => !header.IsUnits);

    /// <summary>Whether the nearest header may be a row without numbers. A name from it settles that.</summary>
    public bool HasDoubtfulHeader =>
        IsLabelled
        && Headers is [{ IsUnits: false } nearest, var further, ..]
        && further.Line.Number == nearest.Line.Number - 1
        && further.Line.Fields.ValueCount == 0;

    /// <summary>The line by which an error names the table.</summary>
    public TextLine Heading =>
        Above.FindLast(line => line.HasWords && !Headers.Exists(header => header.IsUnits && header.Line == line))
        ?? Rows[0];

    /// <summary>Notes why the table cannot be read. That is told only if it is the one that is asked for.</summary>
    public void Refuse(TextLine line, string cause) => _fault ??= (line, cause);

    /// <summary>Takes on the names of an earlier table, of which this one may be a part.</summary>
    public void Inherit(TextTable earlier)
    {
        // The first table of a chain holds the true names, so those of the links between are not passed on.
        _origin = earlier._origin ?? earlier;
        Headers.AddRange(earlier.Headers.Take(1).Union(_origin.Headers));
    }

    public bool IsAsWideAs(Fields row) => row.Count == Shape.Count || row.Filled == Shape.Filled;

    /// <summary>The columns that have a name, in the nearest header that has it.</summary>
    public int[] PlacesOf(string name)
    {
        if (Headers.Find(one => one.PlacesOf(name).Length > 0) is not { } header)
        {
            return [];
        }

        // If a nearer line has the name too, that may be the true header, and this one fits by chance.
        bool Rivals(TextLine line) =>
            line.Number > header.Line.Number && line.Kind == LineKind.Text && line.Fields.Cells.Contains(name);
        return !header.IsDeclared && Above.Contains(header.Line) && Above.Exists(Rivals) ? [] : header.PlacesOf(name);
    }

    public Fields Split(TextLine row)
    {
        bool byTabs =
            _tabbedCells > 0
            && row.Text.Split('\t') is var cells
            && cells.Length == _tabbedCells
            && (IsLabelled || Array.Exists(cells, string.IsNullOrWhiteSpace));
        return Fields.Of(row.Text, byTabs);
    }

    /// <param name="column">The column, from 0.</param>
    /// <param name="source">Names the text for an error.</param>
    /// <param name="name">The name by which the column was asked for, if any.</param>
    public double[] Read(int column, string source, string? name = null)
    {
        if (HasDoubtfulHeader && (name is null || Headers[0].PlacesOf(name).Length == 0))
        {
            throw new FormatException(
                $"in {source}, {Headers[0].Line}, may be a row without numbers. "
                    + "If it is the header, give a name from it"
            );
        }

        if (_fault is var (line, cause))
        {
            throw new FormatException($"in {source}, {line}, {cause}");
        }

        return [.. Rows.Select(row => Read(row, column, source))];
    }

    // Under fewer names than cells, 1,5 and 1,234.5 are single numbers.
    private bool CommasMayBeInNumbers(TextLine header) =>
        Shape.Separator == ','
        && header is { Kind: LineKind.Text, Fields: { ValueCount: 0 } names }
        && (names.Separator == ',' || names.Count == 1)
        && names.Count < Shape.Filled
        && CommaInNumber().IsMatch(Model.Text);

    private double Read(TextLine row, int column, string source)
    {
        string Where() => Invariant($"line {row.Number} of {source}");
        var fields = Split(row);
        var cells = IsAsWideAs(fields) && column < fields.Count ? fields.Cells : CutLikeModel(row.Text);
        if (fields.MixesSeparators)
        {
            throw new FormatException(
                $"{Where()} parts its numbers both by commas and by spaces. {NumberText.DecimalCommaRemedy}"
            );
        }

        if (cells is null)
        {
            throw new FormatException(
                Invariant($"{Where()} has {fields.Count} columns, and line {Model.Number} has {Shape.Count}. ")
                    + "If the file was not cut off, have the program write each row on one line, with spaces between "
                    + "its numbers, and a title above each table"
            );
        }

        // Some cells spoil the others: they show a failed row, shift the columns or make a point a thousands mark.
        for (int other = 0; other < cells.Count; other++)
        {
            if (
                (other == 0 && !IsLabelled && NumberText.IsGap(cells[0]))
                || (other < column && fields.Separator == ' ' && RunTogether().IsMatch(cells[other]))
                || (NumberText.HasComma(cells[other]) && Thousands().IsMatch(cells[column]))
            )
            {
                throw NumberText.Refusal(cells[other], Invariant($"column {other} in {Where()}"));
            }
        }

        return NumberText.Read(cells[column])
            ?? throw NumberText.Refusal(cells[column], Invariant($"column {column} in {Where()}"));
    }

    // In a fixed format the fields end where those of the model do, and have their points in the same places.
    private List<string>? CutLikeModel(string row)
    {
        string model = Model.Text;
        if (row.Length != model.Length || row.Where((letter, i) => letter == '.' && model[i] != '.').Any())
        {
            return null;
        }

        int[] ends = [0, .. Header.Word().Matches(model).Select(word => word.Index + word.Length)];
        List<string> cells = [.. ends.Zip(ends.Skip(1), (start, end) => row[start..end].TrimStart())];
        return cells.Count == Shape.Count && cells.TrueForAll(NumberText.LooksLikeNumber) ? cells : null;
    }

    [GeneratedRegex(@"^[^.]*\d,\d[^.]*$|(?<![.\d])\d{1,3},\d{3}\.")]
    private static partial Regex CommaInNumber();

    // Two numbers with nothing between them, or Fortran's 3*0.0 for three equal ones.
    [GeneratedRegex(@"^[-+\d]*\.(?:\d{3,}|\d+[EeDd][-+]\d+)\.\d|^\d+\*[-+.\d]")]
    private static partial Regex RunTogether();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}\.\d{3}$")]
    private static partial Regex Thousands();
}
