namespace HpMlmc.Galerkin;

/// <summary>Names that a user may take for boundaries, kept so that an error can say what became of them.</summary>
/// <param name="Periodic">Curves that were paired.</param>
/// <param name="Lost">Groups of a file that hold no side of the mesh, each with the reason.</param>
internal sealed record UnusedNames(string[] Periodic, (string Name, string Reason)[] Lost)
{
    public static UnusedNames None { get; } = new([], []);

    public UnusedNames With(UnusedNames other) =>
        new(CurveNames.Sorted([.. Periodic, .. other.Periodic]), [.. Lost, .. other.Lost]);

    /// <summary>Sentences to follow an error about the name, or null.</summary>
    public string? Explain(string name) =>
        Periodic.Contains(name)
            ? $"The curve '{name}' is one of a periodic pair, so it has no condition and no force. To keep the "
                + $"periodic curves of a Gmsh file as boundaries, read it with {nameof(GmshOptions.IgnorePeriodic)}."
            : Array.Find(Lost, lost => lost.Name == name).Reason;
}
