using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>The cells of a line. Each number of a vector such as (1 2 3) is a cell.</summary>
internal sealed partial class Fields
{
    private Fields(char separator) => Separator = separator;

    /// <summary>The character between the cells, which is a space for any white space.</summary>
    public char Separator { get; }

    public List<string> Cells { get; } = [];

    /// <summary>The cell at which each entry starts. A vector is one entry.</summary>
    public List<int> Entries { get; } = [];

    /// <summary>Whether both commas and spaces part the numbers, which is what decimal commas look like.</summary>
    public bool MixesSeparators { get; private set; }

    public int Count => Cells.Count;

    /// <summary>The count without the empty cells at the end, which a separator after the last cell leaves.</summary>
    public int Filled => Cells.FindLastIndex(cell => cell.Length > 0) + 1;

    public int ValueCount => Cells.Count(NumberText.IsValue);

    /// <summary>Whether it has as many words as numbers, as "4000 atoms" has.</summary>
    public bool IsWordy => Cells.Count(cell => !NumberText.IsValue(cell) && cell.Any(char.IsLetter)) >= ValueCount;

    /// <param name="line">The line.</param>
    /// <param name="byTabs">Whether each tab ends a cell, so that cells may be empty or hold spaces.</param>
    public static Fields Of(string line, bool byTabs = false)
    {
        line = line.AsSpan().ContainsAny('#', '!') ? TrailingComment().Replace(line, "") : line;
        char separator = byTabs ? '\t' : SeparatorOf(line);
        var parts = Split(line, separator);
        bool mixes = separator == ',' && parts.Exists(TwoNumbers().IsMatch);
        if (mixes && !TightComma().IsMatch(line))
        {
            // SPICE writes a complex number as "1.0, 2.0" amid columns that are parted by white space.
            (separator, parts, mixes) = (' ', Split(Pair().Replace(line, "($1 $2)"), ' '), false);
        }

        var fields = new Fields(separator) { MixesSeparators = mixes };
        parts.ForEach(fields.Add);
        return fields;
    }

    /// <summary>The first of ; | and , that stands outside quotes and brackets, or else a space.</summary>
    public static char SeparatorOf(string line) =>
        ";|,".FirstOrDefault(mark => line.Contains(mark) && Cut(line, mark).Count > 1, ' ');

    /// <summary>The parts between separators, trimmed. Quotes and brackets keep their text together.</summary>
    public static List<string> Split(string line, char separator)
    {
        var parts = Cut(separator == '|' ? line.Trim().Trim('|') : line, separator);
        return separator == ' ' ? parts.FindAll(part => part.Length > 0) : parts;
    }

    public static string Unquote(string part) => (part is ['\'', .. var inside, '\''] ? inside : part.Trim('"')).Trim();

    private static List<string> Cut(string line, char separator)
    {
        List<string> parts = [];
        int start = 0;
        for (int i = 0; i < line.Length; i++)
        {
            if (separator == ' ' ? char.IsWhiteSpace(line[i]) : line[i] == separator)
            {
                parts.Add(line[start..i].Trim());
                start = i + 1;
            }
            else if (line[i] is '"' or '(' or '[')
            {
                i = Closing(line, i);
            }
        }

        parts.Add(line[start..].Trim());
        return parts;
    }

    // A quote or bracket that is never closed is a character like any other.
    private static int Closing(string line, int open)
    {
        if (line[open] == '"')
        {
            return Math.Max(open, line.IndexOf('"', open + 1));
        }

        int last = line.AsSpan().LastIndexOfAny(')', ']');
        for (int i = open, depth = 0; i <= last; i++)
        {
            depth +=
                line[i] is '(' or '[' ? 1
                : line[i] is ')' or ']' ? -1
                : 0;
            if (depth == 0)
            {
                return i;
            }
        }

        return open;
    }

    private void Add(string part)
    {
        if (part is ['(' or '[', ..] && Component().Matches(part).Select(one => one.Value).ToArray() is [_, _, ..] all)
        {
            if (Array.TrueForAll(all, NumberText.IsValue))
            {
                MixesSeparators |= TightComma().IsMatch(part) && TwoNumbers().IsMatch(part);
                Entries.Add(Count);
                Cells.AddRange(all);
                return;
            }
        }

        if (Separator == ' ' && Exponent().IsMatch(part) && Count > 0 && NumberText.LooksLikeNumber(Cells[^1] + part))
        {
            Cells[^1] += part;
            return;
        }

        bool mayTouch = Separator == ' ' && !NumberText.LooksLikeNumber(part) && part.AsSpan().ContainsAny('.', '*');
        var pieces =
            mayTouch && Touching().Match(part) is { Success: true } touching
                ? touching.Groups["piece"].Captures.Select(piece => piece.Value)
                : [Unquote(part)];
        foreach (string piece in pieces)
        {
            Entries.Add(Count);
            Cells.Add(piece);
        }
    }

    [GeneratedRegex("""(?<=\d\s+)[#!] [^",;]*$""")]
    private static partial Regex TrailingComment();

    [GeneratedRegex(@"(?:^|[(\[,])[-+.\deE]*\d\.?\s+[-+]?\.?\d[-+.\deE]*(?:$|[\s,)\]])|\S\t+[-+]?\d+$")]
    private static partial Regex TwoNumbers();

    [GeneratedRegex(@",\d")]
    private static partial Regex TightComma();

    [GeneratedRegex(@"(?<!\S)([^\s,]+),\s+([^\s,]+)")]
    private static partial Regex Pair();

    [GeneratedRegex(@"[^\s,()\[\]]+")]
    private static partial Regex Component();

    [GeneratedRegex(@"^[EeDd][+-]\d\d+$")]
    private static partial Regex Exponent();

    // Fortran's fields touch where a number fills its own. A sign or a run of stars then shows where the next starts.
    [GeneratedRegex(
        @"^(?:(?:^|(?=[-+*])|(?<=\*))(?<piece>(?>\*{2,}|[+-]?inf(?:inity)?"
            + @"|[+-]?(?:\d+\.\d*|\.\d+)(?:[edq][+-]?\d+|[+-]\d{3}(?![\d.]))?|[+-]?\d+))){2,}$",
        NumberText.AnyCase
    )]
    private static partial Regex Touching();
}
