using System.Text.RegularExpressions;
using Tomlyn.Syntax;

namespace HpMlmc.Tool.Toml;

/// <summary>Explains a fault of syntax to someone who is new to TOML.</summary>
internal static class SyntaxAdvice
{
    // So much of a line is quoted.
    private const int MostQuoted = 100;

    // Each pattern is tried on the parser's message, a line break, and then the line with a § where the fault starts.
    private static readonly (string Pattern, string Advice)[] Remedies =
    [
        (@"already defined", "A key or a [table] may stand only once, and each level starts with [[levels]]."),
        (@"escape", @"A text with a backslash goes in single quotes, as in 'C:\data' or '\s+'."),
        (@"\n.*§[“”„‘’]", "Use straight quotes."),
        (@"\n.*§[\u00A0\u202F\u200B\uFEFF]", "There is an invisible character. Type the spaces anew."),
        (@"\n.*§[−–]", "Use a plain minus."),
        (@"\n.*§%", "A percentage goes in quotes, as in \"1%\"."),
        (@"\n.*\d(§,|,§|,\d+ ?§)", "A number has a point and no commas, as in 1200.5."),
        (@"\n.*§-?(\.\d|\d+\.(?![\d.]))", "A number needs a digit on each side of its point, as in 0.5 or 2.0."),
        (@"\n.*\d§[dD]", "An exponent is written with e, as in 1e-3."),
        (@"\n.*§(?i:true|false|yes|no|on|off)\b", "Write true or false, in lower case."),
        (@"in a string|on string literal", "Close the quotes."),
        (@"\n.*(§;|§//|§!)", "A comment starts with #."),
        (@"closing `\]`", "Put commas between a list's entries, and close it with ], which may be missing above."),
        (@"inline table", "Put commas between the keys, and close them with }, which may be missing above."),
        (@"Expecting `=`", "Write key = value. A key with spaces or symbols goes in quotes."),
        (@"for a value|expecting a value", "A text goes in quotes, as in \"uniform\"."),
        (@"\n.*\d ?§", "A number stands alone, with no unit or arithmetic. A time goes in quotes, as in \"10 min\"."),
    ];

    public static string For(DiagnosticMessage fault, string text)
    {
        string line = text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "";
        string marked = $"{fault.Message}\n{line.Insert(Math.Clamp(fault.Span.Start.Column, 0, line.Length), "§")}";
        string? advice = Remedies.FirstOrDefault(remedy => Regex.IsMatch(marked, remedy.Pattern)).Advice;
        return $"'{Shortened(line.Trim())}' is not valid TOML. {advice} ({Shortened(fault.Message)})".Replace(
            ".  (",
            ". ("
        );
    }

    private static string Shortened(string text) => text.Length > MostQuoted ? $"{text[..MostQuoted]}..." : text;
}
