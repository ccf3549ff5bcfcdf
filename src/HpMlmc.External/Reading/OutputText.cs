using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using HpMlmc.External.Reading;

namespace HpMlmc.External;

/// <summary>A text that a program wrote, and ways to read numbers from it.</summary>
/// <remarks>
/// Numbers may be written as C, Python or Fortran does, so 1.0D-03 and 1.0-100 are read rightly. One that is missing
/// or not finite throws a <see cref="FormatException"/>, which fails the solve.
/// </remarks>
public class OutputText
{
    // A longer line would not fit a string.
    private const long MostBytes = 1_000_000_000;

    private readonly string _name;

    // The lines and tables that were chosen by a title, or null for the whole file.
    private readonly (List<TextLine> Lines, List<TextTable> Tables)? _part;

    internal OutputText(string path, string name) => (Path, _name) = (path, name);

    private OutputText(OutputText whole, TextLine? title, List<TextTable> tables)
        : this(whole.Path, whole._name)
    {
        var lines = tables.SelectMany(table => table.Above.Concat(table.Rows)).Distinct().OrderBy(line => line.Number);
        _part = ([.. lines.Where(line => tables.Count > 1 || line.Number >= (title?.Number ?? 0))], tables);
    }

    /// <summary>The file that holds the text.</summary>
    public string Path { get; }

    /// <summary>Reads one number as the other members do, for a reader of your own.</summary>
    /// <param name="text">The number, with nothing else but spaces around it.</param>
    public static double ParseNumber(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return NumberText.Parse(text, "the text");
    }

    /// <summary>The lines, read as they are asked for. The text may have up to 1 GB.</summary>
    public IEnumerable<string> Lines() =>
        _part?.Lines.Select(line => line.Text)
        ?? new FileInfo(Path) switch
        {
            { Exists: false } => throw new FileNotFoundException($"it did not write {_name}", Path),
            { Length: > MostBytes } => throw new FormatException(
                $"{_name} is larger than the 1 GB that is read as text"
            ),
            _ => File.ReadLines(Path),
        };

    /// <summary>The number that is the whole of the last line that is not blank.</summary>
    public double Number() =>
        NumberText.Parse(
            Lines().LastOrDefault(line => !string.IsNullOrWhiteSpace(line))
                ?? throw new FormatException($"{_name} is empty"),
            $"the last line of {_name}"
        );

    /// <summary>The number that follows a label where it last stands. Spaces, = and : may lie between them.</summary>
    /// <param name="label">
    /// Plain text, such as "drag coefficient". It does not match a part of a longer word, or of a formula like CL/CD.
    /// </param>
    public double NumberAfter(string label)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        return LabelledNumber.Find(NumberedLines(), label, _name);
    }

    /// <summary>The number in the last match of a regular expression, which is tried on each line.</summary>
    /// <param name="pattern">
    /// Its first group, or else the whole match, is the number, as in <c>Cd\s*=\s*(\S+)</c>.
    /// </param>
    public double Match([StringSyntax(StringSyntaxAttribute.Regex)] string pattern)
    {
        var last = Lines()
            .SelectMany(line => Regex.Matches(line, pattern, RegexOptions.CultureInvariant))
            .LastOrDefault()
            ?? throw new FormatException($"nothing in {_name} matches '{pattern}'");
        return NumberText.Parse(
            last.Groups[last.Groups.Count > 1 ? 1 : 0].Value,
            $"the match of '{pattern}' in {_name}"
        );
    }

    /// <summary>A column of a table. If several tables have it, choose one with <see cref="Table"/>.</summary>
    /// <param name="index">The column, from 0. Each number of a vector such as (1 2 3) is a column.</param>
    public double[] Column(int index) => FindTables().Read(index).Values[0];

    /// <summary>The column of a table that has a name in the header.</summary>
    /// <param name="name">The name, without quotes. A unit in brackets after it may be left out.</param>
    public double[] Column(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return FindTables().Read(name).Values[0];
    }

    /// <summary>The last table under a title, from the title to the last row.</summary>
    /// <param name="title">
    /// Words of a line above the table, such as "displacements". The lines that hold them may differ only in numbers.
    /// </param>
    public OutputText Table(string title)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(title);
        var found = FindTitled(title);
        return new OutputText(this, found[^1].Title, Titles.Last(found));
    }

    /// <summary>All tables under a title, in their order, such as one for each step of a solve.</summary>
    /// <param name="title">Words of a line above each table, or null for all tables.</param>
    public IReadOnlyList<OutputText> Tables(string? title = null)
    {
        if (title is null)
        {
            return [.. FindTables().Plain.Select(table => new OutputText(this, null, [table]))];
        }

        ArgumentException.ThrowIfNullOrWhiteSpace(title);
        return [.. FindTitled(title).Select(found => new OutputText(this, found.Title, [found.Table]))];
    }

    /// <summary>A column at given times, along straight lines between its rows. It is never extrapolated.</summary>
    /// <param name="time">The name of the column of times, or of any other that never falls.</param>
    /// <param name="column">The name of the column of values.</param>
    /// <param name="times">The times that are wanted. If several rows have one of them, the last counts.</param>
    public double[] Interpolate(string time, string column, IReadOnlyList<double> times)
    {
        ArgumentNullException.ThrowIfNull(time);
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(times);
        return TimeSeries.Interpolate(FindTables().Read(time, column), times, _name);
    }

    /// <summary>A column at given times, along straight lines between its rows. It is never extrapolated.</summary>
    /// <param name="time">The column of times, from 0.</param>
    /// <param name="column">The column of values, from 0.</param>
    /// <param name="times">The times that are wanted. If several rows have one of them, the last counts.</param>
    public double[] Interpolate(int time, int column, IReadOnlyList<double> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        return TimeSeries.Interpolate(FindTables().Read(time, column), times, _name);
    }

    private IEnumerable<TextLine> NumberedLines() =>
        _part?.Lines ?? Lines().Select((text, index) => new TextLine(index + 1, text));

    private TableSet FindTables(List<TextLine>? lines = null) =>
        _part is { } part ? new TableSet(part.Tables, _name) : new TableSet(lines ?? [.. NumberedLines()], _name);

    private List<(TextLine Title, TextTable Table)> FindTitled(string title)
    {
        List<TextLine> lines = [.. NumberedLines()];
        return Titles.Find(title, FindTables(lines).All, lines, _name);
    }
}
