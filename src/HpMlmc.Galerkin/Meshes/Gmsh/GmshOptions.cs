namespace HpMlmc.Galerkin;

/// <summary>How a Gmsh file is read.</summary>
public sealed record GmshOptions
{
    /// <summary>
    /// Keeps the curves that the file declares periodic as ordinary boundaries: for a file that uses periodicity only to get
    /// the same nodes on both.
    /// </summary>
    public bool IgnorePeriodic { get; init; }
}
