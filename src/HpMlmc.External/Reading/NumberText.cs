using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Reads a number as C, Python or Fortran prints it.</summary>
internal static partial class NumberText
{
    // So much of a text that is no number is quoted in an error.
    private const int MostQuoted = 80;

    /// <summary>Whether a program meant the text as a number, even as one that is not finite or did not fit.</summary>
    public static bool LooksLikeNumber(string text) =>
        Decimal().IsMatch(text) || NotFinite().IsMatch(text) || IsOverflow(text);

    /// <param name="text">The text, with nothing else but spaces around it.</param>
    /// <param name="where">Names its place for an error, as in "line 3 of 'out.dat'".</param>
    /// <exception cref="FormatException">It is no finite number.</exception>
    public static double Parse(string text, string where)
    {
        text = text.Trim();
        var number = Decimal().Match(text);
        string power = number.Groups["power"].Success ? number.Groups["power"].Value : "0";
        double value = number.Success
            ? double.Parse($"{number.Groups["digits"].Value}e{power}", NumberStyles.Float, CultureInfo.InvariantCulture)
            : double.NaN;
        string fault =
            number.Success || NotFinite().IsMatch(text) ? "a value that is not finite"
            : IsOverflow(text) ? "a number that did not fit its Fortran format"
            : "not a number";
        return double.IsFinite(value)
            ? value
            : throw new FormatException($"{where} is '{Quote(text)}', which is {fault}");
    }

    private static string Quote(string text) => text.Length > MostQuoted ? $"{text[..MostQuoted]}…" : text;

    private static bool IsOverflow(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExcept('*');

    // Fortran writes D or Q for E, and drops the letter where the exponent has three digits.
    [GeneratedRegex(
        @"^(?:(?<digits>[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[edq](?<power>[+-]?[0-9]+))?"
            + @"|(?<digits>[+-]?(?:[0-9]+\.[0-9]*|\.[0-9]+))(?<power>[+-][0-9]{3}))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Decimal();

    [GeneratedRegex(
        @"^[+-]?(?:nan(?:\(\w*\)?)?|inf|infinity)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotFinite();
}
