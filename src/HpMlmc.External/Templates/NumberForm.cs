using System.Globalization;

namespace HpMlmc.External.Templates;

/// <summary>How a number is written for a program to read, in any culture the same.</summary>
internal static class NumberForm
{
    /// <summary>The most characters of a number in a file. CalculiX reads no more, and ignores the rest.</summary>
    public const int MostCharacters = 20;

    /// <summary>A field holds a point and a digit at least, and no more than a card's line.</summary>
    public const int LeastColumns = 2,
        MostColumns = 80;

    // So many digits tell any two doubles apart.
    private const int AllDigits = 17;

    /// <summary>
    /// The shortest text that reads back as the same number. An exponent comes with a point, since without one Fortran
    /// scales the number by its format's decimals, and YAML takes it for text.
    /// </summary>
    public static string Exact(IFormattable number)
    {
        string text = number.ToString(null, CultureInfo.InvariantCulture);
        return text.Contains('.') ? text : text.Replace("E", ".0E");
    }

    /// <summary>The exact text if it is short enough, or else the most digits in a form that JSON allows too.</summary>
    public static string Short(IFormattable number)
    {
        string exact = Exact(number);
        return exact.Length <= MostCharacters ? exact : Fit(Read(exact), MostCharacters, UsualSpellings);
    }

    /// <summary>A number with a point and the most digits that fit, at the right of a field.</summary>
    /// <exception cref="FormatException">Not even one digit fits.</exception>
    public static string InField(double value, int columns) =>
        Fit(value, columns, (digits, power) => UsualSpellings(digits, power).Concat(TightSpellings(digits, power)))
            .PadLeft(columns);

    /// <summary>The largest relative error of a field, for any number whose exponent has at most two digits.</summary>
    public static double MostLoss(int columns)
    {
        int digits = Math.Max(1, columns - "-.E-12".Length);
        return digits < AllDigits ? 5 / Math.Pow(10, digits) : 0;
    }

    public static double Read(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Fit(double value, int room, Func<string, int, IEnumerable<string>> spellings)
    {
        string sign = value < 0 ? "-" : "";
        double size = Math.Abs(value);
        for (int count = Math.Min(room - 1, ShortestDigits(size)); count > 0; count--)
        {
            string rounded = size.ToString($"E{count - 1}", CultureInfo.InvariantCulture);
            int mark = rounded.IndexOf('E');
            string digits = rounded[..mark].Replace(".", "").TrimEnd('0').PadLeft(1, '0');
            int power = int.Parse(rounded.AsSpan(mark + 1), CultureInfo.InvariantCulture);
            if (
                spellings(digits, power).FirstOrDefault(text => sign.Length + text.Length <= room) is { } fitting
                && double.IsFinite(Read(fitting))
            )
            {
                return sign + fitting;
            }
        }

        throw new FormatException(
            $"{Exact(value)} does not fit into {room} columns. Widen the field, or change the unit"
        );
    }

    private static int ShortestDigits(double size) =>
        Math.Max(1, Exact(size).Split('E')[0].Replace(".", "").Trim('0').Length);

    private static IEnumerable<string> UsualSpellings(string digits, int power)
    {
        static string Padded(string text) => $"{(text[0] == '.' ? "0" : "")}{text}{(text[^1] == '.' ? "0" : "")}";

        yield return Padded(WithPoint(digits, power + 1));
        yield return Padded(WithPoint(digits, 1)) + Invariant($"E{power:+0;-0}");
    }

    // These have no zero beside the point and no plus. Moving the point may save a digit of the exponent.
    private static IEnumerable<string> TightSpellings(string digits, int power) =>
        Enumerable
            .Range(1, digits.Length)
            .Append(0)
            .Select(before => WithPoint(digits, before) + Invariant($"E{power + 1 - before}"))
            .Prepend(WithPoint(digits, power + 1));

    private static string WithPoint(string digits, int before) =>
        before < 0 ? "." + new string('0', -before) + digits : digits.PadRight(before, '0').Insert(before, ".");
}
