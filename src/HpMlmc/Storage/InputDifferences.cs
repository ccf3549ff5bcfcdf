namespace HpMlmc.Storage;

/// <summary>Says how a study's inputs differ from the stored ones. Each is a line "name ~ law".</summary>
internal static class InputDifferences
{
    private const string Separator = " ~ ";

    // More would bury the remedy at the end of the message.
    private const int MostListed = 3;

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

    private static string Difference(string name, string? there, string? here) =>
        $"the input '{name}' "
        + (
            there is null ? "is new here"
            : here is null ? "is missing here"
            : Change(new(there), new(here))
        );

    private static string Change(LawText there, LawText here)
    {
        bool isAbridged = there.IsAbridged || here.IsAbridged;
        string? inParts = (there.Kind == here.Kind ? there.Kind : null) switch
        {
            LawText.Vector when isAbridged => "has other distributions",
            LawText.Vector when there.IsList || here.IsList => FirstChange("", there, here),
            LawText.Normals when isAbridged => "has other means or covariances",
            LawText.Normals => FirstChange("the mean ", there.Parts[0], here.Parts[0]) ?? "has other covariances",
            LawText.Copula when isAbridged => "has other distributions or rank correlations",
            LawText.Copula => FirstChange("", there.Parts[0], here.Parts[0])
                ?? FirstChange("the rank correlation ", there.Parts[1], here.Parts[1], isIndexed: false),
            _ => null,
        };
        return inParts ?? Contrast("is ", there, here);
    }

    /// <summary>How two vectors differ, or null if they do not.</summary>
    private static string? FirstChange(string what, LawText there, LawText here, bool isIndexed = true)
    {
        var (first, second) = (there.Entries, here.Entries);
        return first.Count() != second.Count()
            ? Invariant($"has {first.Count()} values there and {second.Count()} here")
            : first
                .Zip(second)
                .Index()
                .Where(pair => pair.Item.First != pair.Item.Second)
                .Select(pair =>
                    Contrast($"has {what}", pair.Item.First, pair.Item.Second)
                    + (isIndexed ? Invariant($" at index {pair.Index}") : "")
                )
                .FirstOrDefault();
    }

    // The form in which a law was typed is rounded, and may hide a change of its last digits.
    private static string Contrast(string verb, LawText there, LawText here) =>
        there.AsTyped != here.AsTyped ? $"{verb}{there.AsTyped} there and {here.AsTyped} here"
        : there.Plain != here.Plain ? $"{verb}{there.Plain} there and {here.Plain} here"
        : $"has other {there.OtherNumbers(here)}";
}
