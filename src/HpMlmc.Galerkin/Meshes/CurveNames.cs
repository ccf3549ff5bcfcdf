namespace HpMlmc.Galerkin;

/// <summary>The names that a mesh's sides go by. A side may have several, in ordinal order.</summary>
/// <param name="Patches">The names of each patch, which is a set of boundary sides that have the same names.</param>
/// <param name="Inner">The names of those sides inside the fluid that have any, by 4·element + side.</param>
/// <param name="Unused">The names that no side has.</param>
internal sealed record CurveNames(string[][] Patches, Dictionary<int, string[]> Inner, UnusedNames Unused)
{
    public static string[] Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];

    public static string Quoted(IEnumerable<string> names, string separator = ", ") =>
        string.Join(separator, names.Select(name => $"'{name}'"));

    /// <summary>A text that is equal for equal lists of names, and is the name itself where there is one.</summary>
    public static string Key(IEnumerable<string> names) => string.Join('\u0001', names);
}
