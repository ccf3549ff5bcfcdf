using System.Text.RegularExpressions;
using Scriban.Parsing;

namespace HpMlmc.External.Templates;

/// <summary>Finds the braces that Scriban would accept, and read otherwise than they are meant.</summary>
internal static partial class BraceCheck
{
    private static readonly string[] Keywords =
        "if else end for while case when break continue func ret capture with wrap import readonly tablerow".Split(' ');

    public static IEnumerable<TemplateFault> Faults(string text, Token[] tokens)
    {
        int? open = null;
        for (int i = 0; i < tokens.Length; i++)
        {
            if (tokens[i].Type is TokenType.CodeEnter or TokenType.EscapeEnter)
            {
                open = i;
            }
            else if (tokens[i].Type is TokenType.CodeExit or TokenType.EscapeExit && open is { } first)
            {
                if (tokens[i].Type == TokenType.CodeExit && Fault(text, tokens.AsSpan(first..(i + 1))) is { } fault)
                {
                    yield return new(tokens[first].Start.Line, fault);
                }

                open = null;
            }
        }

        if (open is { } last)
        {
            yield return new(
                tokens[last].Start.Line,
                tokens[last].Type == TokenType.CodeEnter
                    ? "'{{' is not closed. Add '}}'. " + TemplateFault.KeepBraces
                    : "'{%{' is not closed. Add '}%}'"
            );
        }
    }

    private static string? Fault(string text, ReadOnlySpan<Token> block)
    {
        var (enter, exit) = (block[0], block[^1]);
        string inside = text[(enter.Start.Offset + 2)..(exit.End.Offset - 1)];
        if (
            string.IsNullOrWhiteSpace(inside)
            || (Constant().IsMatch(inside) && (inside.Trim() == inside || FollowsArray(text, enter.Start.Offset)))
        )
        {
            return "'{{" + inside + "}}' has no name in it, and would lose its braces. " + TemplateFault.KeepBraces;
        }

        // Whoever writes a minus at both ends means Scriban's trimming, and a statement has no sign to lose.
        var code = block[1..^1].ToArray();
        if (
            code is []
            || inside is ['-' or '~', .., '-' or '~']
            || Keywords.Contains(code[0].GetText(text))
            || code.Any(token => token.Type is TokenType.Equal or TokenType.PlusEqual or TokenType.MinusEqual)
        )
        {
            return null;
        }

        return inside is ['-', var first, ..] && !char.IsWhiteSpace(first) && first is not ('#' or '\'' or '"')
                ? "'{{-' trims spaces, and is no minus. Write '{{ -a }}' for a minus, or '{{- a }}' to trim"
            : inside is [.., var last, '-'] && !char.IsWhiteSpace(last) && last is not ('#' or '\'' or '"')
                ? "'-}}' trims spaces, and is no minus. Complete the difference, or write '{{ a -}}' to trim"
            : null;
    }

    // As in C's "int m[1][1] = {{ 2 }};".
    private static bool FollowsArray(string text, int offset) => text.AsSpan(0, offset).TrimEnd(" =").EndsWith("]");

    [GeneratedRegex(
        @"^\s*[+-]?\.?[0-9][0-9.]*([ed][+-]?[0-9]+)?f?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Constant();
}
