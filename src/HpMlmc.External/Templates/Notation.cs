using System.Text;
using System.Text.RegularExpressions;
using Scriban.Parsing;

namespace HpMlmc.External.Templates;

/// <summary>
/// Turns an engineer's numbers and powers into Scriban's: <c>1e-3</c>, <c>1.0d-3</c>, <c>.5</c>, <c>a^2</c> and
/// <c>a**2</c>. Only code is changed, and every line keeps its number.
/// </summary>
internal static partial class Notation
{
    public static Token[] Tokens(string text) => [.. new Lexer(text)];

    public static string ToScriban(string text) => WithPowers(WithNumbers(text));

    private static string WithNumbers(string text)
    {
        List<Edit> edits = [];
        foreach (var token in Tokens(text))
        {
            int at = token.Start.Offset;
            if (
                token.Type is TokenType.Integer or TokenType.Float or TokenType.Dot
                && (edits is [] || at >= edits[^1].Start + edits[^1].Length)
                && ForeignNumber().Match(text, at) is { Success: true } number
            )
            {
                string power = number.Groups["power"].Success ? $"e{number.Groups["power"]}" : "";
                edits.Add(new(at, number.Length, $"0{number.Groups["whole"]}.{number.Groups["part"]}0{power}"));
            }
        }

        return Apply(text, edits);
    }

    private static string WithPowers(string text)
    {
        var tokens = Tokens(text);
        TokenType Type(int i) => i >= 0 && i < tokens.Length ? tokens[i].Type : TokenType.Eof;
        bool Touch(int i) => tokens[i].End.Offset + 1 == tokens[i + 1].Start.Offset;
        bool EndsOperand(int i) => IsAtom(Type(i)) || Nesting(Type(i)) < 0;

        // The tokens of the power's sign at this place, if there is one. In "f ^list" Scriban spreads the list.
        int SignLength(int i) =>
            !EndsOperand(i - 1) || Type(i + 1) == TokenType.Eof ? 0
            : Type(i) == TokenType.Caret && (Touch(i - 1) || !Touch(i) || Type(i + 1) != TokenType.Identifier) ? 1
            : Type(i) == TokenType.Asterisk && Type(i + 1) == TokenType.Asterisk && Touch(i) ? 2
            : 0;

        // The bracket that matches this one, or this token if it is none.
        int Partner(int i)
        {
            int step = Nesting(Type(i));
            for (int depth = step; depth != 0 && Type(i + step) != TokenType.Eof; depth += Nesting(Type(i)))
            {
                i += step;
            }

            return i;
        }

        int First(int last)
        {
            int i = Partner(last);
            return i != last && EndsOperand(i - 1) && Touch(i - 1) ? First(i - 1)
                : Type(i - 1) == TokenType.Dot && EndsOperand(i - 2) ? First(i - 2)
                : i;
        }

        // A power binds tighter than a sign before it, and a tower of them is read from the top.
        int Last(int first)
        {
            int i = Nesting(Type(first)) > 0 ? Partner(first) : first;
            return Type(i + 1) == TokenType.Eof ? i
                : Type(i) is TokenType.Minus or TokenType.Plus || (Nesting(Type(i + 1)) > 0 && Touch(i)) ? Last(i + 1)
                : Type(i + 1) == TokenType.Dot ? Last(i + 2)
                : SignLength(i + 1) is > 0 and var length ? Last(i + 1 + length)
                : i;
        }

        // The function is named in full, since a template may have a "pow" of its own.
        List<Edit> edits = [];
        for (int i = 0; i < tokens.Length; i++)
        {
            if (SignLength(i) is > 0 and var length && Last(i + length) is var last && EndsOperand(last))
            {
                edits.Add(new(tokens[First(i - 1)].Start.Offset, 0, $"math.{TemplateFunction.Power}("));
                edits.Add(new(tokens[i].Start.Offset, length, ","));
                edits.Add(new(tokens[last].End.Offset + 1, 0, ")"));
            }
        }

        return Apply(text, edits);
    }

    private static bool IsAtom(TokenType type) =>
        type is TokenType.Identifier or TokenType.IdentifierSpecial or TokenType.Integer or TokenType.Float;

    private static int Nesting(TokenType type) =>
        type switch
        {
            TokenType.OpenParen or TokenType.OpenBracket => 1,
            TokenType.CloseParen or TokenType.CloseBracket => -1,
            _ => 0,
        };

    private static string Apply(string text, List<Edit> edits)
    {
        var result = new StringBuilder();
        int done = 0;
        foreach (var edit in edits.OrderBy(edit => edit.Start).ThenBy(edit => edit.Length))
        {
            result.Append(text, done, edit.Start - done).Append(edit.Text);
            done = edit.Start + edit.Length;
        }

        return result.Append(text, done, text.Length - done).ToString();
    }

    // One with Fortran's exponent, one with a negative exponent and no point, or one that starts with its point.
    [GeneratedRegex(
        @"\G(?:(?<whole>[0-9]+)(?:(?:\.(?<part>[0-9]*))?[dq](?<power>[+-]?[0-9]+)|e(?<power>-[0-9]+))"
            + @"|(?<![\w\])])\.(?<part>[0-9]+)(?:[edq](?<power>[+-]?[0-9]+))?)(?=f?(?![\w.]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ForeignNumber();

    private readonly record struct Edit(int Start, int Length, string Text);
}
