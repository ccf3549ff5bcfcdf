using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>What a line is by itself, whatever stands around it.</summary>
internal enum LineKind
{
    Blank,

    /// <summary>It has no letter or digit.</summary>
    Rule,
    Comment,
    Text,

    /// <summary>It starts with a number, or with what stands for one.</summary>
    Row,
}

/// <summary>A line of a program's output, with its number from 1.</summary>
internal sealed partial class TextLine(int number, string text)
{
    private LineKind? _kind;

    public int Number => number;

    // Files that were joined have a byte-order mark in the middle.
    public string Text { get; } = text.TrimStart('\uFEFF');

    public LineKind Kind => _kind ??= Classify();

    public bool HasWords => Kind is not (LineKind.Blank or LineKind.Rule);

    /// <summary>The cells, which are split anew each time, so that a large table is not held twice.</summary>
    public Fields Fields => Fields.Of(Text);

    /// <summary>The words, one space apart and without the sign of a comment or the number of a page.</summary>
    public string Words => Tidy(Page().Replace(CommentSign().Replace(Text, ""), ""));

    /// <summary>The words without their numbers, which is the same for the titles of two steps of a solve.</summary>
    public string Form => FreeNumber().Replace(Words, "#");

    /// <summary>The text without the sign of a comment.</summary>
    public string Bare => CommentSign().Replace(Text, "");

    /// <summary>Makes all spaces alike, and reads "M O D A L   M A S S" as two words.</summary>
    public static string Tidy(string text) =>
        Spaces().Replace(Spread().Replace(text, word => word.Value.Replace(" ", "")), " ").Trim();

    /// <summary>Where a text stands in a line, other than as a part of a longer word or number.</summary>
    public static IEnumerable<int> PlacesOf(string part, string line)
    {
        bool InWord(int at) => at >= 0 && at < line.Length && (char.IsLetterOrDigit(line[at]) || line[at] == '_');
        bool InNumber(int point) =>
            point > 0 && line.AsSpan(point - 1) is [>= '0' and <= '9', '.', >= '0' and <= '9', ..];
        bool Joined(int right) => (InWord(right - 1) && InWord(right)) || InNumber(right);

        int at = -1;
        while ((at = line.IndexOf(part, at + 1, StringComparison.Ordinal)) >= 0)
        {
            if (!Joined(at) && !Joined(at + part.Length))
            {
                yield return at;
            }
        }
    }

    /// <summary>Names the line for an error.</summary>
    public override string ToString() => Invariant($"line {Number}, {NumberText.Quote(Tidy(Text))}");

    private LineKind Classify()
    {
        if (!Text.Any(char.IsLetterOrDigit))
        {
            // An ampersand ends a set in an xvg file.
            return Text.Trim() switch
            {
                "" => LineKind.Blank,
                "&" => LineKind.Text,
                _ => LineKind.Rule,
            };
        }

        var cells = Fields.Cells.FindAll(cell => cell.Length > 0);
        bool isRow = cells switch
        {
            [] => false,
            [var first, ..] when NumberText.IsGap(first) => cells.Count == 1 || cells.Skip(1).Any(NumberText.IsValue),
            [var first, var second, ..] when NumberText.IsOverflow(first) => NumberText.IsValue(second),
            [var first, ..] => NumberText.IsValue(first) || NumberText.IsValue(first.Split(' ', '\t')[0]),
        };
        return isRow ? LineKind.Row
            : CommentSign().IsMatch(Text) ? LineKind.Comment
            : LineKind.Text;
    }

    [GeneratedRegex(@"^\s*(?:[#!%@]+|//)")]
    private static partial Regex CommentSign();

    [GeneratedRegex(@"\bpage:?\s*\d+", NumberText.AnyCase)]
    private static partial Regex Page();

    [GeneratedRegex(@"(?<=^|[\s=:]|(?<!\w)\()[-+]?\.?\d[-+.:\dEeDd]*(?!\w)")]
    private static partial Regex FreeNumber();

    [GeneratedRegex(@"(?<!\S)[A-Z](?: [A-Z]){2,}(?!\S)")]
    private static partial Regex Spread();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
