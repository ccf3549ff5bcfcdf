using System.Globalization;

namespace HpMlmc.Results;

/// <summary>Numbers as a person reads them, the same in every culture.</summary>
internal static class Format
{
    public const string Unknown = "unknown";

    /// <summary>A number to three significant digits.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            double.PositiveInfinity or double.NaN => Unknown,
            0 or (>= 0.01 and < 999.5) => value.ToString("G3", CultureInfo.InvariantCulture),
            _ => value.ToString("0.00e0", CultureInfo.InvariantCulture),
        };

    /// <summary>A value down to the second digit of its error.</summary>
    public static string Value(double value, double error) =>
        double.IsFinite(value)
            ? value.ToString(Invariant($"g{Math.Clamp(DigitsOf(value, error), 3, 17)}"), CultureInfo.InvariantCulture)
            : Unknown;

    /// <summary>How many significant digits of a value reach down to the second digit of its error.</summary>
    public static int DigitsOf(double value, double error) =>
        error is > 0 and < double.PositiveInfinity ? 2 + Exponent(value) - Exponent(error)
        : double.IsFinite(error) ? 15
        : 4;

    /// <summary>The power of ten of the first digit, and 0 for a number that has none.</summary>
    public static int Exponent(double value) =>
        value != 0 && double.IsFinite(value) ? (int)Math.Floor(Math.Log10(Math.Abs(value))) : 0;

    public static string Rate(double? value) =>
        value is { } rate && double.IsFinite(rate) ? Invariant($"{rate:0.00}") : Unknown;

    /// <summary>A time on the clock, summed over threads. By default <see cref="Number"/> writes the figure.</summary>
    public static string CoreTime(double seconds, Func<double, string>? write = null)
    {
        write ??= Number;
        return seconds < TimeSpan.SecondsPerHour
            ? $"{write(seconds)} core-seconds on the clock"
            : $"{write(seconds / TimeSpan.SecondsPerHour)} core-hours on the clock";
    }
}
