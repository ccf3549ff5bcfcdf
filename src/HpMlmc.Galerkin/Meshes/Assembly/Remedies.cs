namespace HpMlmc.Galerkin;

/// <summary>What to tell the user about each fault, which depends on how the mesh was made.</summary>
internal sealed record Remedies
{
    public string Inverted { get; init; } = "";

    /// <summary>For elements that touch and do not share their vertices.</summary>
    public string Unfused { get; init; } = "";

    public string Unnamed { get; init; } = "";

    /// <summary>Why two elements overlap, or null if nothing more is known.</summary>
    public Func<int, int, string?> Overlap { get; init; } = (_, _) => null;

    public static ArgumentException Fault(string cause, string? remedy) => new($"{cause} {remedy}".TrimEnd());
}
