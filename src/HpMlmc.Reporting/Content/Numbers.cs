using System.Globalization;

namespace HpMlmc.Reporting.Content;

/// <summary>Numbers as a person reads them, the same in every culture.</summary>
internal static class Numbers
{
    public const string Unknown = "unknown";

    /// <summary>A number to three significant digits.</summary>
    public static string Short(double? value) => value is { } known ? Digits(known, 3) : Unknown;

    /// <summary>A value down to the second digit of its error.</summary>
    public static string Within(double value, double error) =>
        Digits(
            value,
            error is > 0 and < double.PositiveInfinity ? 2 + Exponent(value) - Exponent(error)
                : error == 0 ? 15
                : 4
        );

    public static string Rate(double? value) =>
        value is { } rate && double.IsFinite(rate) ? Invariant($"{rate:0.00}") : Unknown;

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string CoreTime(double seconds) =>
        seconds < 3600 ? $"{Short(seconds)} core-seconds" : $"{Short(seconds / 3600)} core-hours";

    /// <summary>The power of ten of the first digit, and 0 for a number that has none.</summary>
    public static int Exponent(double value) =>
        value != 0 && double.IsFinite(value) ? (int)Math.Floor(Math.Log10(Math.Abs(value))) : 0;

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
