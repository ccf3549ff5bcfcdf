using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>What to do in Gmsh about each fault of a mesh.</summary>
internal static class GmshRemedies
{
    public const string Dropped =
        "The file lists that name but puts no side in it. In format 2.2, \"save all\" drops the names from the "
        + "sides: save with Mesh.SaveAll = 0, or in format 4.1.";

    public const string Loose =
        "The file has a curve of that name, but no element has a side on it. Embed it with 'Curve In Surface', or "
        + "with BooleanFragments in OpenCASCADE, and put that surface in a Physical Surface.";

    private const string Fuse = "fuse them with Coherence, or with BooleanFragments in OpenCASCADE";

    private const string Curved =
        "If a curved boundary cuts through thin elements, mesh with Mesh.HighOrderOptimize = 4, or with "
        + "Mesh.SecondOrderLinear = 1 for straight sides.";

    private const string Forgotten =
        $"Put its curve in a Physical Curve, or name all such sides with {nameof(GmshOptions.UnnamedBoundary)}.";

    private const string Partitioned =
        "The file holds only part of a partitioned mesh, and this side may be a cut. Save the mesh as one file, "
        + $"without -part_split (Mesh.PartitionSplitMeshFiles = 0). If it is a true boundary: {Forgotten}";

    public static Remedies For(GmshContent content, int order, Func<int, int> surfaceOf) =>
        new()
        {
            Inverted = order > 1 ? Curved : "",
            Unfused = $"If two surfaces meet there, {Fuse}.",
            Unnamed = content.LacksPartitions ? Partitioned : Forgotten,
            Overlap = (one, other) =>
                GmshCells.Unordered(surfaceOf(one), surfaceOf(other)) is var (a, b) && a != b
                    ? Invariant(
                        $"The surfaces {a} and {b} cover the same area. If one surface is listed twice, delete one. "
                    ) + $"If one lies in the other or cuts it, make it a hole in the other, or {Fuse}."
                    : null,
        };
}
