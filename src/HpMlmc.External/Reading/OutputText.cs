using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using HpMlmc.External.Reading;

namespace HpMlmc.External;

/// <summary>A text that a program wrote, and ways to read numbers from it.</summary>
/// <remarks>
/// Numbers may be written as C, Python or Fortran does, so 1.0D-03 and 1.0-100 are read rightly. One that is missing
/// or not finite throws a <see cref="FormatException"/>, which fails the solve.
/// </remarks>
public partial class OutputText
{
    // A longer line would not fit a string.
    private const long MostBytes = 1_000_000_000;

    private readonly string _name;

    internal OutputText(string path, string name) => (Path, _name) = (path, name);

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
        new FileInfo(Path) switch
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
    /// <param name="label">Plain text, such as "drag coefficient". It does not match a part of a longer word.</param>
    public double NumberAfter(string label)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        string rest = Lines().Select(line => After(line, label)).LastOrDefault(found => found is not null)
            ?? throw new FormatException($"{_name} has no '{label}'");
        return NumberText.Parse(FirstWord().Match(rest).Groups[1].Value, $"what follows '{label}' in {_name}");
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

    /// <summary>A column of a table. Its rows are the lines that start with a number.</summary>
    /// <param name="index">The column, from 0. Commas, semicolons or white space part the columns.</param>
    public double[] Column(int index) =>
        TextTable.Column(Lines(), _name, (_, width) =>
            index >= 0 && index < width
                ? index
                : throw new FormatException(Invariant($"{_name} has columns 0 to {width - 1}, and no column {index}"))
        );

    /// <summary>The column of a table that has a name in the header.</summary>
    /// <param name="name">The name, without quotes.</param>
    public double[] Column(string name) =>
        TextTable.Column(Lines(), _name, (header, width) => TextTable.IndexOf(name, header, width, _name));

    private static string? After(string line, string label)
    {
        static bool InWord(char letter) => char.IsLetterOrDigit(letter) || letter == '_';
        bool Joined(int right) => right > 0 && right < line.Length && InWord(line[right - 1]) && InWord(line[right]);

        int at = line.LastIndexOf(label, StringComparison.Ordinal);
        while (at >= 0 && (Joined(at) || Joined(at + label.Length)))
        {
            at = line.AsSpan(0, at + label.Length - 1).LastIndexOf(label, StringComparison.Ordinal);
        }

        return at < 0 ? null : line[(at + label.Length)..];
    }

    // A whole number with a comma and digits stays one word, so that a decimal comma is refused and not cut off.
    [GeneratedRegex("""^[\s=:"]*([+-]?\d+,\d+|[^\s,;)\]}"]*)""")]
    private static partial Regex FirstWord();
}
