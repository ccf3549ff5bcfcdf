using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Storage;

/// <summary>An input's law as a run stores it, such as "3 x Normal(0, 1)", or one of its parts.</summary>
internal sealed partial record LawText(string Text)
{
    public const string Vector = "";
    public const string Normals = "CorrelatedNormals";
    public const string Copula = "GaussianCopula";

    // A number with more digits was computed, and not typed.
    private const string TypedDigits = "G10";

    /// <summary>The name of its family. A vector of independent values has none.</summary>
    public string Kind => IsList || Copies().IsMatch(Text) ? Vector : Text.Split('(')[0];

    public bool IsList => Text.StartsWith('[');

    /// <summary>Whether it was so long that only its start was stored.</summary>
    public bool IsAbridged => Text.Contains("... (SHA-256 ", StringComparison.Ordinal);

    /// <summary>What stands between the commas of its outermost brackets.</summary>
    public LawText[] Parts
    {
        get
        {
            List<LawText> parts = [];
            for (int i = 0, depth = 0, start = 0; i < Text.Length; i++)
            {
                if (Text[i] is '(' or '[' && ++depth == 1)
                {
                    start = i + 1;
                }
                else if ((Text[i] is ')' or ']' && --depth == 0) || (Text[i] == ',' && depth == 1))
                {
                    parts.Add(new(Text[start..i].Trim()));
                    start = i + 1;
                }
            }

            return [.. parts];
        }
    }

    /// <summary>A vector's values, one by one.</summary>
    public IEnumerable<LawText> Entries =>
        Copies().Match(Text) is { Success: true } copies
            ? Enumerable.Repeat(new LawText(Text[copies.Length..]), (int)Number(copies.Groups["count"]))
            : Parts;

    /// <summary>The text without its digests, and without lists that would bury the rest of a message.</summary>
    public string Plain =>
        IsList ? "a list of distributions"
        : IsAbridged || Kind is Normals or Copula ? $"{Text.Split('(')[0]}(...)"
        : Digest().Replace(Text, "");

    /// <summary>The same, with the parameters that a factory method of MathNet's seems to have converted.</summary>
    public string AsTyped => Convertible().Replace(Plain, law => Typed(law) ?? law.Value);

    /// <summary>The words for the numbers that differ, where the plain texts do not show them.</summary>
    public string OtherNumbers(LawText other) =>
        Digest()
            .Matches(Text)
            .Zip(Digest().Matches(other.Text))
            .Where(pair => pair.First.Value != pair.Second.Value && pair.First.Groups["what"].Success)
            .Select(pair => pair.First.Groups["what"].Value)
            .FirstOrDefault("values");

    private static string? Typed(Match law)
    {
        (double first, double second) = (Number(law.Groups["first"]), Number(law.Groups["second"]));
        double square = second * second;
        double mean = Math.Exp(first + (square / 2));
        return law.Groups["family"].Value switch
        {
            _ when IsShort(second) => null,
            "LogNormal" when !IsShort(first) => Call(
                "LogNormal.WithMeanVariance",
                mean,
                mean * mean * (Math.Exp(square) - 1)
            ),
            "Normal" when IsShort(square) => Call("Normal.WithMeanVariance", first, square),
            "Gamma" when IsShort(1 / second) => Call("Gamma.WithShapeScale", first, 1 / second),
            _ => null,
        };
    }

    private static string Call(string method, double first, double second) =>
        $"{method}({Rounded(first)}, {Rounded(second)})";

    private static string Rounded(double number) => number.ToString(TypedDigits, CultureInfo.InvariantCulture);

    // A product of typed numbers, such as 0.1 * 3, is off in its last bits.
    private static bool IsShort(double number) =>
        Math.Abs(double.Parse(Rounded(number), CultureInfo.InvariantCulture) - number) <= 1e-15 * Math.Abs(number);

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex("^(?<count>[0-9]+) x ")]
    private static partial Regex Copies();

    [GeneratedRegex(", ((?<what>[a-z ]+) )?digest [0-9a-f]+")]
    private static partial Regex Digest();

    [GeneratedRegex(@"\b(?<family>LogNormal|Normal|Gamma)\((?<first>[-+.0-9E]+), (?<second>[-+.0-9E]+)\)")]
    private static partial Regex Convertible();
}
