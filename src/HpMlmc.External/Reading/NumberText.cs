using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Reads a number as C, Python or Fortran prints it.</summary>
internal static partial class NumberText
{
    public const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public const string DecimalCommaRemedy =
        "Have the program write a decimal point and no marks between thousands, for example by setting LC_ALL=C";

    // So much of a text is quoted in an error.
    private const int MostQuoted = 80;

    /// <summary>Whether a program meant the text as a number, even as one that is not finite or did not fit.</summary>
    public static bool LooksLikeNumber(string text) =>
        Decimal().IsMatch(text) || NotFinite().IsMatch(text) || IsOverflow(text);

    /// <summary>Whether the text marks a value that is missing, as NA and #DIV/0! do.</summary>
    public static bool IsGap(string text) => Gap().IsMatch(text);

    /// <summary>Whether the text stands where a number would, although it may not be readable as one.</summary>
    public static bool IsValue(string text) => LooksLikeNumber(text) || IsGap(text) || Marked().IsMatch(text);

    public static bool IsOverflow(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExcept('*');

    public static bool HasComma(string text) => text.Contains(',') && Marked().IsMatch(text);

    /// <summary>The finite number that the text is, or null.</summary>
    public static double? Read(string text)
    {
        if (Decimal().Match(text) is not { Success: true } number)
        {
            return null;
        }

        string power = number.Groups["power"].Success ? number.Groups["power"].Value : "0";
        string plain = $"{number.Groups["digits"].Value}e{power}".Replace('−', '-');
        double value = double.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : null;
    }

    /// <param name="text">The text, with nothing else but spaces around it.</param>
    /// <param name="where">Names its place for an error, as in "line 3 of 'out.dat'".</param>
    /// <exception cref="FormatException">It is no finite number.</exception>
    public static double Parse(string text, string where) => Read(text.Trim()) ?? throw Refusal(text.Trim(), where);

    /// <summary>The error for a text that is no finite number.</summary>
    public static FormatException Refusal(string text, string where)
    {
        string fault =
            IsOverflow(text) ? "a number that did not fit its Fortran format. Widen the format"
            : LooksLikeNumber(text) ? "a value that is not finite. See why the program failed there"
            : IsGap(text) ? "not a number but the mark of a missing one. See why the program failed there"
            : HasComma(text) ? $"not a number. {DecimalCommaRemedy}"
            : "not a number. Check the label or the column, or cut the number out with Match";
        return new FormatException($"{where} is {Quote(text)}, which is {fault}");
    }

    /// <summary>A file's text for an error: short, and without the characters that steer a terminal.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(MostQuoted).Select(letter => char.IsControl(letter) ? ' ' : letter))}"
        + (text.Length > MostQuoted ? "...'" : "'");

    // Fortran writes D or Q for E, and drops the letter where the exponent has three digits.
    [GeneratedRegex(
        @"^(?:(?<digits>[-+−]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[edq](?<power>[-+−]?[0-9]+))?"
            + @"|(?<digits>[-+−]?(?:[0-9]+\.[0-9]*|\.[0-9]+))(?<power>[+-][0-9]{3}))$",
        AnyCase
    )]
    private static partial Regex Decimal();

    [GeneratedRegex(@"^[+-]?(?:nan(?:\(\w*\)?)?|inf|infinity|∞)$", AnyCase)]
    private static partial Regex NotFinite();

    // As R, Python and spreadsheets write it, and the 1.#INF of Microsoft's older C libraries.
    [GeneratedRegex(@"^(?:#?n/a|<?na>?|n\.a\.|null|none|missing|#[a-z/0]+[!?]|[+-]?1\.#\S*)$", AnyCase)]
    private static partial Regex Gap();

    // Digits with marks in places where a number has none, as in 1.234,5 or in 1.5002.500.
    [GeneratedRegex(@"^[-+−]?[0-9]*[.,'’][0-9][-+0-9.,'’ed]*$", AnyCase)]
    private static partial Regex Marked();
}
