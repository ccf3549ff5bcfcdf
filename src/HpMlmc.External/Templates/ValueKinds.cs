using System.Collections;
using System.Globalization;
using System.Numerics;
using Scriban.Functions;
using Scriban.Runtime;

namespace HpMlmc.External.Templates;

/// <summary>Tells apart the numbers and the lists among a template's values.</summary>
internal static class ValueKinds
{
    public static bool IsNumber(object? value) => MathFunctions.IsNumber(value);

    public static object?[]? AsList(object? value) =>
        value is IEnumerable list and not (string or IDictionary or ScriptObject) ? [.. list.Cast<object?>()] : null;

    /// <exception cref="FormatException">It is no number.</exception>
    public static double ToNumber(object? value) =>
        value switch
        {
            BigInteger large => (double)large,
            _ when IsNumber(value) => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            string text => throw new FormatException($"'{text}' is a text. Give a number, without quotes"),
            _ => throw new FormatException("A number is needed here. Give one, or one entry of a list"),
        };

    /// <exception cref="FormatException">It is no number, or not a finite one.</exception>
    public static double ToFinite(object? value) =>
        ToNumber(value) is var number && double.IsFinite(number)
            ? number
            : throw new FormatException(
                Invariant($"The result is {number}. Keep the inputs within the range for which the formula holds")
            );

    /// <summary>Applies a function to a value, or to each entry of a list.</summary>
    public static object? Map(object? value, Func<object?, object?> function) =>
        AsList(value) is { } list ? new ScriptArray(list.Select(entry => Map(entry, function))) : function(value);

    /// <summary>A value itself, or the entries of a list and of the lists in it.</summary>
    public static IEnumerable<object?> Entries(object? value) => AsList(value)?.SelectMany(Entries) ?? [value];
}
