namespace HpMlmc.Galerkin;

/// <summary>Names that a user may take for boundaries, kept so that an error can say what became of them.</summary>
/// <param name="Periodic">Curves that were paired.</param>
/// <param name="Dropped">Groups that a file lists and puts no side in.</param>
internal sealed record UnusedNames(string[] Periodic, string[] Dropped)
{
    public static UnusedNames None { get; } = new([], []);

    public UnusedNames With(UnusedNames other) =>
        new(CurveNames.Sorted([.. Periodic, .. other.Periodic]), CurveNames.Sorted([.. Dropped, .. other.Dropped]));

    /// <summary>Sentences to follow an error about the name, or none.</summary>
    public string Explain(string name) =>
        Periodic.Contains(name)
            ? $" The curve '{name}' is one of a periodic pair, so it has no condition and no force. To keep the " +
              $"periodic curves of a Gmsh file as boundaries, read it with {nameof(GmshOptions.IgnorePeriodic)}."
        : Dropped.Contains(name)
            ? $" The file lists '{name}' but puts no side in it. In format 2.2, \"save all\" drops the names from " +
              "the sides: save with Mesh.SaveAll = 0, or in format 4.1."
        : "";
}
