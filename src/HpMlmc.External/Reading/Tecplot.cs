using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>What the lines above the rows of a Tecplot file say about them.</summary>
internal static partial class Tecplot
{
    public static bool StartsZone(List<TextLine> above) => above.Exists(line => Zone().IsMatch(line.Text));

    /// <summary>The names after VARIABLES, which may go on over lines that start with a quote.</summary>
    public static Header? Variables(List<TextLine> above)
    {
        int first = above.FindLastIndex(line => Keyword().IsMatch(line.Text));
        if (first < 0)
        {
            return null;
        }

        var more = above.Skip(first + 1).TakeWhile(line => line.Text.AsSpan().TrimStart(" \t,").StartsWith('"'));
        string list = string.Join(
            ' ',
            more.Select(line => line.Text).Prepend(Keyword().Replace(above[first].Text, ""))
        );
        return new Header(above[first], [.. Name().Matches(list).Select(name => Fields.Unquote(name.Value))]);
    }

    /// <summary>The number of nodes of a zone of elements. The rows after theirs list the elements' corners.</summary>
    public static int? NodeCount(List<TextLine> above) =>
        ZoneLines(above).Select(line => Nodes().Match(line.Text)).FirstOrDefault(nodes => nodes.Success) is { } found
            ? int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>The line which says that the values come one variable after another, and so not in rows.</summary>
    public static TextLine? BlockPacking(List<TextLine> above) =>
        ZoneLines(above).FirstOrDefault(line => Block().IsMatch(line.Text));

    private static IEnumerable<TextLine> ZoneLines(List<TextLine> above) =>
        above.SkipWhile(line => !Zone().IsMatch(line.Text));

    [GeneratedRegex(@"^\s*zone(?:\s*$|[\s,]+\w+\s*=)", NumberText.AnyCase)]
    private static partial Regex Zone();

    [GeneratedRegex(@"^[\s#]*variables\s*=", NumberText.AnyCase)]
    private static partial Regex Keyword();

    [GeneratedRegex("""["][^"]*"|'[^']*'|[^\s,\\]+""")]
    private static partial Regex Name();

    [GeneratedRegex("""(?<=^[^"]*(?:"[^"]*"[^"]*)*)\b(?:n|nodes)\s*=\s*([0-9]{1,9})\b""", NumberText.AnyCase)]
    private static partial Regex Nodes();

    [GeneratedRegex(@"\b(?:f|datapacking)\s*=\s*(?:fe)?block\b", NumberText.AnyCase)]
    private static partial Regex Block();
}
