namespace HpMlmc.Galerkin;

/// <summary>The checks that make a draft of counter-clockwise elements a conforming mesh.</summary>
internal static class Conformity
{
    /// <summary>Builds the mesh, or throws an <see cref="ArgumentException"/> with the cause and the place.</summary>
    /// <param name="draft">The finished draft.</param>
    /// <param name="howToName">What the user must do about a side that has no boundary name.</param>
    public static Mesh BuildChecked(this MeshDraft draft, string howToName = "")
    {
        var open = draft.OpenFaces();
        var mesh = draft.Build();
        RequireMatchingSides(draft);
        RequireNoHangingNode(draft, open);
        foreach (var face in open)
        {
            RequireNoOverlap(draft, mesh, face);
        }

        foreach (var face in open.Where(face => string.IsNullOrWhiteSpace(draft.Names[face])))
        {
            var cause = mesh.Locate(draft.Side(face).Middle).Count > 1
                ? "It touches another element without sharing its vertices: merge the duplicate vertices."
                : howToName;
            throw new ArgumentException($"There is no neighbour and no boundary name for {draft.DescribeFace(face)}. {cause}");
        }

        return mesh;
    }

    private static void RequireMatchingSides(MeshDraft draft)
    {
        for (var face = 0; face < 4 * draft.ElementCount; face++)
        {
            var other = draft.Partner(face);
            if (other > face && !draft.Side(face).Faces(draft.Side(other), draft.Side(face).Start.Minus(draft.Side(other).End)))
            {
                throw new ArgumentException(
                    $"Neighbours and periodic pairs must have sides of the same shape and direction, but {draft.DescribeFace(face)} " +
                    $"differs from {draft.DescribeFace(other)}.");
            }
        }
    }

    private static void RequireNoHangingNode(MeshDraft draft, int[] open)
    {
        var tree = new BoxTree([.. open.Select(face => draft.Side(face).Bounds)]);
        foreach (var face in open)
        {
            foreach (var corner in (ReadOnlySpan<Point>)[draft.Side(face).Start, draft.Side(face).End])
            {
                foreach (var index in tree.Find(corner))
                {
                    if (open[index] / 4 != face / 4 && draft.Side(open[index]).PassesThrough(corner))
                    {
                        throw new ArgumentException(
                            $"There is a hanging node at {corner}: this corner of the {draft.Describe(face / 4)} lies inside " +
                            $"{draft.DescribeFace(open[index])}. Elements must share whole sides.");
                    }
                }
            }
        }
    }

    private static void RequireNoOverlap(MeshDraft draft, Mesh mesh, int face)
    {
        // Just inside the element, so that neither a thin wall nor an element that only touches is found.
        var (xi, eta) = FaceLink.OnSide(face % 4, 0);
        var point = mesh.Map(face / 4, 0.99 * xi, 0.99 * eta);
        foreach (var other in mesh.Locate(point))
        {
            if (other.Element != face / 4 && Math.Max(Math.Abs(other.Xi), Math.Abs(other.Eta)) < 1)
            {
                throw new ArgumentException($"The {draft.Describe(face / 4)} overlaps the {draft.Describe(other.Element)} at {point}.");
            }
        }
    }
}
