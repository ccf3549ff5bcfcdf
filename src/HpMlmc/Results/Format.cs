using System.Globalization;

namespace HpMlmc.Results;

/// <summary>Numbers as a person reads them, the same in every culture.</summary>
internal static class Format
{
    /// <summary>A number to three significant digits.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            double.PositiveInfinity or double.NaN => "unknown",
            0 or (>= 0.01 and < 999.5) => value.ToString("G3", CultureInfo.InvariantCulture),
            _ => value.ToString("0.00e0", CultureInfo.InvariantCulture),
        };

    /// <summary>A value down to the second digit of its error.</summary>
    public static string Value(double value, double error)
    {
        if (!double.IsFinite(value))
        {
            return "unknown";
        }

        double digits =
            error is > 0 and < double.PositiveInfinity && value != 0
                ? 2 + Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(error))
            : double.IsFinite(error) ? 15
            : 4;
        return value.ToString(Invariant($"g{Math.Clamp(digits, 3, 17)}"), CultureInfo.InvariantCulture);
    }

    public static string CoreTime(double seconds) =>
        seconds < 3600 ? $"{Number(seconds)} core-seconds" : $"{Number(seconds / 3600)} core-hours";
}
