using System.CommandLine;
using System.Globalization;

namespace HpMlmc.Samples;

/// <summary>
/// Makes flags whose bad values get one line that says what is expected. A flag with no default is required.
/// </summary>
public static class Flag
{
    /// <summary>Reads a flag's text, and tells whether it is valid.</summary>
    public delegate bool Parser<T>(string text, out T value);

    /// <summary>A positive, finite number.</summary>
    public static Option<double> Positive(string name, string description, double? fallback = null) =>
        Number(name, description, "a positive number", value => value > 0, fallback);

    /// <summary>A finite number that meets a condition.</summary>
    public static Option<double> Number(
        string name,
        string description,
        string expected,
        Func<double, bool> isValid,
        double? fallback = null
    ) =>
        Create(name, description, expected, (string text, out double value) =>
                TryParse(text, out value) && isValid(value)
            )
            .OrElse(fallback);

    /// <summary>A whole number in a range.</summary>
    public static Option<int> Integer(string name, string description, int least, int most, int? fallback = null) =>
        Create(name, description, $"a whole number from {least} to {most}", (string text, out int value) =>
                int.TryParse(text, CultureInfo.InvariantCulture, out value) && value >= least && value <= most
            )
            .OrElse(fallback);

    /// <summary>One of several words, the first being the default.</summary>
    public static Option<T> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        var flag = Create(
            name,
            description,
            $"{string.Join(", ", words[..^1])} or {words[^1]}",
            (string text, out T value) =>
            {
                int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
                value = choices[Math.Max(index, 0)].Value;
                return index >= 0;
            }
        );
        flag.HelpName = string.Join('|', words);
        flag.DefaultValueFactory = _ => choices[0].Value;
        return flag;
    }

    /// <summary>
    /// Numbers with commas between them, each of which meets a condition. It is null where the flag is not given.
    /// </summary>
    public static Option<double[]?> Numbers(
        string name,
        string description,
        string expected,
        Func<double, bool> isValid
    ) => Create(name, description, $"{expected}, with commas between them", (string text, out double[]? values) =>
        {
            values = [.. text.Split(',').Select(part => TryParse(part, out double value) ? value : double.NaN)];
            return values.All(value => !double.IsNaN(value) && isValid(value));
        });

    /// <summary>A flag that may be given any number of times.</summary>
    internal static Option<T[]> Repeated<T>(
        string name,
        string description,
        string symbol,
        string expected,
        Parser<T> parse
    ) =>
        new(name)
        {
            Description = $"{description} It may be repeated.",
            HelpName = symbol,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
                [
                    .. result.Tokens.Select(token =>
                    {
                        if (!parse(token.Value, out var value))
                        {
                            result.AddError($"{name} must be {expected}, not '{token.Value}'.");
                        }

                        return value;
                    }),
                ],
        };

    /// <summary>An optional flag with one value of any type.</summary>
    public static Option<T> Create<T>(string name, string description, string expected, Parser<T> parse) =>
        new(name)
        {
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[^1].Value;
                if (!parse(text, out var value))
                {
                    result.AddError($"{name} must be {expected}, not '{text}'.");
                }

                return value;
            },
        };

    /// <summary>Gives a flag its default, or makes it required if there is none.</summary>
    public static Option<T> OrElse<T>(this Option<T> flag, T? fallback)
        where T : struct
    {
        flag.Required = fallback is null;
        flag.DefaultValueFactory = fallback is { } value ? _ => value : null;
        return flag;
    }

    /// <summary>Whether a flag stands on the command line, and does not just have its default.</summary>
    internal static bool Has(this ParseResult flags, Option flag) => flags.GetResult(flag) is { Implicit: false };

    // The default style allows thousands separators, and would read "0,02" as 2.
    internal static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
