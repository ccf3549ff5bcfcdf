namespace HpMlmc.Galerkin;

/// <summary>How a Gmsh file is read.</summary>
public sealed record GmshOptions
{
    /// <summary>
    /// Keeps the curves that the file declares periodic as ordinary boundaries: for a file that uses periodicity only
    /// to get the same nodes on both.
    /// </summary>
    public bool IgnorePeriodic { get; init; }

    /// <summary>
    /// Reads parts that touch and share no node as separate domains, with a boundary on each side of the seam. By
    /// default they are refused, since such blocks were nearly always meant to be fused.
    /// </summary>
    public bool KeepUnfusedSeams { get; init; }

    /// <summary>
    /// The name for the boundary sides that are in no physical curve. Without it they are refused as forgotten,
    /// unless no boundary side has a name: then they are all called "boundary".
    /// </summary>
    public string? UnnamedBoundary
    {
        get;
        init =>
            field =
                value is null || !string.IsNullOrWhiteSpace(value)
                    ? value
                    : throw new ArgumentException("The name of a boundary cannot be blank.", nameof(UnnamedBoundary));
    }
}
