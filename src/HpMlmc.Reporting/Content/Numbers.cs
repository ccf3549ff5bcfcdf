using System.Globalization;
using HpMlmc.Results;

namespace HpMlmc.Reporting.Content;

/// <summary>Numbers as a report writes them, which is shorter than in a printed result.</summary>
internal static class Numbers
{
    public const string Unknown = Format.Unknown;

    /// <summary>A number to three significant digits.</summary>
    public static string Short(double? value) => value is { } known ? Digits(known, 3) : Unknown;

    /// <summary>A value down to the second digit of its error.</summary>
    public static string Within(double value, double error) => Digits(value, Format.DigitsOf(value, error));

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A share in whole percent.</summary>
    public static string Percent(double share) => double.IsFinite(share) ? Invariant($"{100 * share:0}%") : Unknown;

    public static string CoreTime(double seconds) => Format.CoreTime(seconds, figure => Short(figure));

    /// <summary>A number to so many significant digits, with an exponent only where zeros would crowd it.</summary>
    public static string Digits(double value, int digits)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return value == 0 ? "0" : Unknown;
        }

        digits = Math.Clamp(digits, 1, 17);
        string[] parts = value.ToString(Invariant($"e{digits - 1}"), CultureInfo.InvariantCulture).Split('e');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        bool isPlain = exponent >= -3 && exponent < Math.Max(digits, 4);
        string text = isPlain
            ? value.ToString(Invariant($"F{Math.Max(digits - 1 - exponent, 0)}"), CultureInfo.InvariantCulture)
            : parts[0];
        text = text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text;
        return isPlain ? text : Invariant($"{text}e{exponent}");
    }
}
