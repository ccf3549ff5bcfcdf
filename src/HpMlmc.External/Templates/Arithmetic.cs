using System.Globalization;
using Scriban;
using Scriban.Syntax;
using static HpMlmc.External.Templates.ValueKinds;
using static Scriban.Syntax.ScriptBinaryOperator;

namespace HpMlmc.External.Templates;

/// <summary>
/// The operators, as an engineer reads them. Scriban's own repeat a list or a text that is multiplied, cut a list that
/// is divided, and round the quotient of <c>//</c> by the type of its operands.
/// </summary>
internal static class Arithmetic
{
    // Up to here a double holds every whole number.
    private const double MostWhole = 1L << 53;

    public static bool Calculates(ScriptBinaryOperator operation) =>
        operation is Add or Subtract or Multiply or Divide or DivideRound or Modulus || Counts(operation);

    public static bool Counts(ScriptBinaryOperator operation) => operation is RangeInclude or RangeExclude;

    public static bool Orders(ScriptBinaryOperator operation) =>
        operation is CompareLess or CompareLessOrEqual or CompareGreater or CompareGreaterOrEqual;

    /// <exception cref="FormatException">It has no meaning, or more than one.</exception>
    public static object? Apply(TemplateContext context, ScriptBinaryOperator operation, Operand left, Operand right)
    {
        object? Plain(object? first, object? second) =>
            ScriptBinaryExpression.Evaluate(context, context.CurrentSpan, operation, first, second);

        var (leftList, rightList) = (AsList(left.Value), AsList(right.Value));
        if (
            operation == Add
            && leftList is not null
            && left is { IsAssigned: true, IsGiven: false }
            && IsNumber(right.Value)
        )
        {
            throw new FormatException(
                "'+' could append the number, or add it to each entry. Use array.add, or math.plus"
            );
        }

        if (leftList is not null || rightList is not null)
        {
            bool isSpelledOut = (leftList is not null && left.IsLiteral) || (rightList is not null && right.IsLiteral);
            return left.Value is string || right.Value is string || (isSpelledOut && BuildsList(operation, left, right))
                    ? Plain(left.Value, right.Value)
                : isSpelledOut || (leftList is not null && rightList is not null) || Orders(operation)
                    ? throw new FormatException(
                        $"'{operation.ToText()}' has no single meaning for these lists. Loop over the entries, or join "
                            + "lists with array.concat"
                    )
                : leftList is not null ? Map(left.Value, entry => Apply(context, operation, new(entry), right))
                : Map(right.Value, entry => Apply(context, operation, left, new(entry)));
        }

        RefuseNumberAsText(left, right);
        RefuseNumberAsText(right, left);
        return operation switch
        {
            RangeInclude when CountsNothing(left, right) => throw new FormatException(
                "The range has no entries to count, and would run backwards. Write '0..<n', which is empty if n is 0"
            ),
            RangeInclude or RangeExclude => Plain(Counted(left.Value), Counted(right.Value)),
            DivideRound => RoundedDown(Plain(Whole(left.Value), Whole(right.Value)), left.Value, right.Value),

            // Scriban would compute in decimals, which know no number below 1e-28.
            _ when (left.Value, right.Value) is (decimal, double) or (double, decimal) => Plain(
                ToNumber(left.Value),
                ToNumber(right.Value)
            ),
            _ => Plain(left.Value, right.Value),
        };
    }

    /// <summary>Scriban's <c>math.divided_by</c>, which drops the fraction if the divisor is an integer.</summary>
    public static object? DividedBy(object? value, object? divisor)
    {
        double quotient = ToNumber(value) / ToNumber(divisor);
        return divisor is not int ? quotient
            : value is int or long || double.IsInteger(quotient) ? Whole(Math.Floor(quotient))
            : throw new FormatException("math.divided_by would drop the fraction. Write a / b, or floor(a / b)");
    }

    /// <summary>A whole number as an integer, and anything else as it is.</summary>
    public static object? Whole(object? value) =>
        value is double number && double.IsInteger(number) && Math.Abs(number) <= MostWhole
            ? Math.Abs(number) <= int.MaxValue
                ? (int)number
                : (object)(long)number
            : value;

    /// <exception cref="FormatException">It has a fraction, which Scriban would round.</exception>
    public static object? Counted(object? value) =>
        value is double number && !double.IsInteger(number)
            ? throw new FormatException(
                $"{NumberForm.Exact(number)} stands where a whole number is needed. Use floor, ceil or round"
            )
            : Whole(value);

    // "[0] + field" joins, and "[0] * n" repeats. Two lists of one length may as well be meant as a sum of vectors.
    private static bool BuildsList(ScriptBinaryOperator operation, Operand left, Operand right) =>
        (operation, AsList(left.Value), AsList(right.Value)) switch
        {
            (Add, { } first, { } second) => first.Length != second.Length || first.Length < 2 || left.IsAssigned,
            (Multiply, [_], null) or (Multiply, null, [_]) => true,
            _ => false,
        };

    // "1..n" and "0..(n - 1)", where n is 0.
    private static bool CountsNothing(Operand first, Operand last) =>
        first.IsLiteral && !last.IsLiteral && (first.Value, Whole(last.Value)) is (1, 0) or (0, -1);

    private static object? RoundedDown(object? quotient, object? left, object? right) =>
        ToNumber(quotient) == Math.Floor(ToNumber(left) / ToNumber(right))
            ? quotient
            : throw new FormatException("'//' does not round these numbers down. Write floor(a / b) or round(a / b)");

    private static void RefuseNumberAsText(Operand one, Operand other)
    {
        if (
            one is { Value: string text, IsLiteral: false }
            && (
                IsNumber(other.Value)
                || (one.IsGiven && other is { Value: string second, IsGiven: true } && IsNumeral(second))
            )
            && IsNumeral(text)
        )
        {
            throw new FormatException(
                $"'{text}' is a text, which would be joined, repeated or compared by its letters. Give it as a number, "
                    + "or format the result last"
            );
        }
    }

    private static bool IsNumeral(string text) =>
        text.Trim() == text
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number);

    /// <param name="Value">One side of an operator.</param>
    /// <param name="IsLiteral">Whether the template spells it out, so that its author knows its type.</param>
    /// <param name="IsGiven">Whether it is a setting or an input, and not something that the template made.</param>
    /// <param name="IsAssigned">Whether the result replaces it, as in <c>nodes = nodes + [x, y]</c>.</param>
    public readonly record struct Operand(
        object? Value,
        bool IsLiteral = false,
        bool IsGiven = false,
        bool IsAssigned = false
    );
}
