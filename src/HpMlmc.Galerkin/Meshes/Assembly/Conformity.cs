namespace HpMlmc.Galerkin;

/// <summary>The checks that make a draft of counter-clockwise elements a conforming mesh.</summary>
internal static class Conformity
{
    /// <summary>Builds the mesh, or throws an <see cref="ArgumentException"/> with the cause and the place.</summary>
    public static Mesh BuildChecked(this MeshDraft draft)
    {
        int[] open = draft.OpenFaces();
        var mesh = draft.Build();
        RequireMatchingSides(draft);
        RequireNoOverlap(draft, mesh);
        RequireNoHangingNode(draft, open);
        foreach (int face in open.Where(face => draft.Names[face] is null))
        {
            throw Remedies.Fault(
                $"There is no neighbour and no boundary name for {draft.DescribeFace(face)}.",
                new Seams(draft).Touching(face).Any()
                    ? "It touches another element without sharing its vertices: merge the duplicate vertices. "
                        + draft.Remedies.Unfused
                    : draft.Remedies.Unnamed
            );
        }

        return mesh;
    }

    /// <summary>Looks for an element under each open face. Any overlap has such a face in it.</summary>
    public static void RequireNoOverlap(this MeshDraft draft, Mesh mesh)
    {
        foreach (int face in draft.OpenFaces())
        {
            // Just inside the element, so that neither a thin wall nor an element that only touches is found.
            var (xi, eta) = FaceLink.OnSide(face % 4, 0);
            var point = mesh.Map(face / 4, 0.99 * xi, 0.99 * eta);
            foreach (var other in mesh.Locate(point))
            {
                if (other.Element != face / 4 && Math.Max(Math.Abs(other.Xi), Math.Abs(other.Eta)) < 1)
                {
                    throw Remedies.Fault(
                        $"The {draft.Describe(face / 4)} overlaps the {draft.Describe(other.Element)} at {point}.",
                        draft.Remedies.Overlap(face / 4, other.Element)
                    );
                }
            }
        }
    }

    private static void RequireMatchingSides(MeshDraft draft)
    {
        for (int face = 0; face < 4 * draft.ElementCount; face++)
        {
            int other = draft.Partner(face);
            if (
                other > face
                && !draft.Side(face).Faces(draft.Side(other), draft.Side(face).Start.Minus(draft.Side(other).End))
            )
            {
                throw new ArgumentException(
                    "Neighbours and periodic pairs must have sides of the same shape and direction, but "
                        + $"{draft.DescribeFace(face)} differs from {draft.DescribeFace(other)}."
                );
            }
        }
    }

    private static void RequireNoHangingNode(MeshDraft draft, int[] open)
    {
        var tree = new BoxTree([.. open.Select(face => draft.Side(face).Bounds)]);
        foreach (int face in open)
        {
            foreach (var corner in (ReadOnlySpan<Point>)[draft.Side(face).Start, draft.Side(face).End])
            {
                foreach (int index in corner == draft.SplitPoint(face) ? [] : tree.Find(corner))
                {
                    var (other, side) = (open[index], draft.Side(open[index]));
                    bool isAtSplit = draft.SplitPoint(other)?.DistanceTo(corner) <= side.Tolerance;
                    if (other / 4 != face / 4 && (isAtSplit || side.PassesThrough(corner)))
                    {
                        throw Remedies.Fault(
                            $"There is a hanging node at {corner}: this corner of the {draft.Describe(face / 4)} "
                                + $"lies inside {draft.DescribeFace(other)}. Elements must share whole sides.",
                            draft.Remedies.Unfused
                        );
                    }
                }
            }
        }
    }
}
