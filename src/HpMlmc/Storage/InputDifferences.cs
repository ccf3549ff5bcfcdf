using System.Text.RegularExpressions;

namespace HpMlmc.Storage;

/// <summary>Says how a study's inputs differ from the stored ones. Each is a line "name ~ law".</summary>
internal static partial class InputDifferences
{
    private const string Separator = " ~ ";

    // More would bury the remedy at the end of the message.
    private const int MostListed = 3;

    // Of a longer law, such as a list of distributions, only the term that differs is quoted.
    private const int LongestLaw = 120;

    public static IEnumerable<string> Between(IReadOnlyList<string> stored, IReadOnlyList<string> asked)
    {
        if (stored.SequenceEqual(asked))
        {
            return [];
        }

        var (there, here) = (Laws(stored), Laws(asked));
        string[] all =
        [
            .. there
                .Select(input => input.Key)
                .Union(here.Select(input => input.Key))
                .Where(name => !there[name].SequenceEqual(here[name]))
                .Select(name => Difference(name, there[name].FirstOrDefault(), here[name].FirstOrDefault())),
        ];
        return all.Length > MostListed ? [.. all[..MostListed], "further inputs differ"]
            : all.Length > 0 ? all
            : [Reordered(stored.Zip(asked).First(pair => pair.First != pair.Second))];
    }

    private static (string Name, string Law) Split(string line) =>
        line.LastIndexOf(Separator, StringComparison.Ordinal) is >= 0 and var at
            ? (line[..at], line[(at + Separator.Length)..])
            : (line, "");

    private static ILookup<string, string> Laws(IEnumerable<string> lines) =>
        lines.Select(Split).ToLookup(input => input.Name, input => input.Law);

    private static string Reordered((string There, string Here) first) =>
        $"the inputs are in another order, with '{Split(first.There).Name}' there in the place of "
        + $"'{Split(first.Here).Name}' here";

    private static string Difference(string name, string? there, string? here)
    {
        string input = $"the input '{name}'";
        if (there is null || here is null)
        {
            return $"{input} is {(there is null ? "new here" : "missing here")}";
        }

        (string first, string second) = (Digest().Replace(there, ""), Digest().Replace(here, ""));
        if (first == second)
        {
            var part = Digest()
                .Matches(there)
                .Zip(Digest().Matches(here))
                .First(pair => pair.First.Value != pair.Second.Value);
            string what =
                part.First.Groups["what"] is { Success: true } words ? words.Value
                : part.First.Groups["factor"].Success ? "covariances"
                : "values";
            return $"{input} has other {what}";
        }

        if (Math.Max(first.Length, second.Length) <= LongestLaw)
        {
            return $"{input} is {first} there and {second} here";
        }

        var terms = Term().Matches(first).Zip(Term().Matches(second));
        return terms.FirstOrDefault(pair => pair.First.Value != pair.Second.Value) is ({ } one, { } other)
            ? $"{input} has {one.Value} there where it has {other.Value} here"
            : $"{input} has another number of values";
    }

    // What the user never typed: a digest of many numbers, with the words that say which they are, the end of a law
    // that was abridged, and the factor of a covariance matrix.
    [GeneratedRegex(
        @", ((?<what>[a-z ]+) )?digest [0-9a-f]+|[^,]*\.\.\. \(SHA-256 [0-9a-f]+\)"
            + @"|(?<=^CorrelatedNormals\(\[[^\]]*\])(?<factor>, \[[^\]]*\])"
    )]
    private static partial Regex Digest();

    // A distribution with its parameters, or else a single word or number.
    [GeneratedRegex(@"\w+\([^()\[\]]*\)|[^\s,()\[\]]+")]
    private static partial Regex Term();
}
