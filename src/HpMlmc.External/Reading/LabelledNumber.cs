using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Finds the number that follows a label.</summary>
internal static partial class LabelledNumber
{
    /// <param name="lines">The text, with the number of each line.</param>
    /// <param name="label">The label.</param>
    /// <param name="source">Names the text for an error.</param>
    public static double Find(IEnumerable<TextLine> lines, string label, string source)
    {
        // The end of a name such as wing.drag counts only if the label never stands alone and ends no other name.
        (TextLine Line, int End)? alone = null;
        Dictionary<string, (TextLine Line, int End)> qualified = [];
        TextLine? passed = null;
        foreach (var line in lines)
        {
            foreach (int at in TextLine.PlacesOf(label, line.Text))
            {
                int end = at + label.Length;
                if (IsPartOfFormula(line.Text, at, end))
                {
                    passed = line;
                }
                else if (char.IsLetter(label[0]) && Qualifier().Match(line.Text, at) is { Success: true } qualifier)
                {
                    (qualified[qualifier.Groups[1].Value], passed) = ((line, end), line);
                }
                else
                {
                    alone = (line, end);
                }
            }
        }

        if ((alone ?? (qualified.Count == 1 ? qualified.Values.First() : null)) is not var (found, start))
        {
            throw new FormatException(
                $"{source} has no '{label}'"
                    + (passed is null ? "" : $" but in a longer label, as in {passed}. Give the whole label")
            );
        }

        string where = Invariant($"what follows '{label}' in line {found.Number} of {source}");
        return NumberText.Parse(FirstNumber(found.Text[start..]), where);
    }

    // Such as CL/CD, CD^2, CD(f) and log(CD).
    private static bool IsPartOfFormula(string line, int start, int end) =>
        (char.IsLetterOrDigit(line[start]) && OperatorBefore().IsMatch(line, start))
        || (char.IsLetterOrDigit(line[end - 1]) && OperatorAfter().IsMatch(line, end))
        || (line.AsSpan(end).StartsWith(')') && CallBefore().IsMatch(line, start));

    // What may belong to the number stays with it, so that it is read or refused, and never cut off.
    private static string FirstNumber(string rest)
    {
        var lead = Lead().Match(rest);
        string text = rest[lead.Length..];
        if (SpacedExponent().Match(text) is { Success: true } spaced)
        {
            // In "a 1.5 e 6" the letter may be the next label, but in "a = 1.5 e 6" that would have its own sign.
            bool isClear = !spaced.Groups["doubt"].Success || lead.Value.AsSpan().ContainsAny('=', ':');
            return isClear ? spaced.Value.Replace(" ", "", StringComparison.Ordinal) : spaced.Value;
        }

        return Word().Match(text).Value;
    }

    [GeneratedRegex(@"\G(?<=(\p{L}\w*[-.]))")]
    private static partial Regex Qualifier();

    [GeneratedRegex(@"\G(?<=\p{L}\w*[)\]]?(?:[/*^+·]| [/*] ))")]
    private static partial Regex OperatorBefore();

    [GeneratedRegex(@"\G(?:[-/*+·.]\p{L}|[/*^]\d| [/*] \p{L}|[(\[]\w|')")]
    private static partial Regex OperatorAfter();

    [GeneratedRegex(@"\G(?<=\w\()")]
    private static partial Regex CallBefore();

    [GeneratedRegex("""^(?:[\s=:"|]|\.{2,}(?=[\s=:]))*""")]
    private static partial Regex Lead();

    [GeneratedRegex(@"^[+-]?(?:\d+\.?\d*|\.\d+)(?: +[EeDd][+-]|[EeDd] | +[Ee](?<doubt> ?[+-]?))\d+(?![\w.]|\s*[=:])")]
    private static partial Regex SpacedExponent();

    // Decimal commas, marks between thousands and a power of ten come first, and then any other word.
    [GeneratedRegex(
        """^(?:[+-]?\d+(?:[,\u00A0\u2009\u202F]\d+)+(?:\.\d+)?|[+-]?\d{1,3}(?:\.\d{3})+,\d+(?![\d.])"""
            + """|[-+\d.]+ *[x×*·] *10 *(?:\^|\*\*|[-⁻⁰¹²³⁴-⁹])\S*|[^\s,;)\]}"|]*)"""
    )]
    private static partial Regex Word();
}
