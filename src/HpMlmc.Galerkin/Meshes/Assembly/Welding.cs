namespace HpMlmc.Galerkin;

/// <summary>
/// Glues faces that lie on each other, and closes what gap there is between them: even Gmsh's periodic nodes are 1e-12
/// apart, which would show in a uniform flow.
/// </summary>
internal static class Welding
{
    /// <summary>
    /// Glues each face to the candidate that the shift moves onto it, where there is one and it is allowed.
    /// </summary>
    public static void Weld(
        this MeshDraft draft,
        int[] faces,
        int[] candidates,
        Point shift,
        Func<int, int, bool>? allowed = null
    )
    {
        var tree = new BoxTree([.. candidates.Select(face => draft.Side(face).Bounds)]);
        foreach (int face in faces)
        {
            foreach (int index in tree.Find(draft.Side(face).Middle.Minus(shift)))
            {
                int other = candidates[index];
                if (allowed?.Invoke(face, other) != false)
                {
                    draft.TryWeld(face, other, shift);
                }
            }
        }
    }

    /// <summary>Glues two faces if both are open, and the shift moves the other to within a slack of the one.</summary>
    public static void TryWeld(this MeshDraft draft, int face, int other, Point shift, double slack = 0)
    {
        if (
            draft.Partner(face) >= 0
            || draft.Partner(other) >= 0
            || !draft.Side(face).Faces(draft.Side(other), shift, slack)
        )
        {
            return;
        }

        CloseGap(draft, face, other, shift);
        draft.Glue(face, other);
        string[] names = [.. draft.Names[face] ?? [], .. draft.Names[other] ?? []];
        if (shift != default && !names.All(draft.Unused.Periodic.Contains))
        {
            draft.Unused = draft.Unused.With(new(names, []));
        }

        draft.Names[face] = draft.Names[other] = null;
    }

    private static void CloseGap(MeshDraft draft, int face, int other, Point shift)
    {
        int last = draft.Basis.Count - 1;
        for (int i = 0; i <= last; i++)
        {
            var gap = Node(draft, other, last - i).Plus(shift).Minus(Node(draft, face, i));
            if (gap.Magnitude <= draft.Shape(face / 4).Rounding / 4)
            {
                continue;
            }

            if (i > 0 && i < last)
            {
                Node(draft, face, i) = Node(draft, face, i).Plus(gap);
                continue;
            }

            foreach (int leaving in FacesLeavingStartOf(draft, i == 0 ? face : Turn(face, FaceLink.NextSide)))
            {
                Node(draft, leaving, 0) = Node(draft, leaving, 0).Plus(gap);
            }
        }
    }

    // One face for each element around a vertex.
    private static HashSet<int> FacesLeavingStartOf(MeshDraft draft, int first)
    {
        HashSet<int> faces = [first];
        int face = first;
        while (draft.Partner(face) >= 0 && faces.Add(Turn(draft.Partner(face), FaceLink.NextSide)))
        {
            face = Turn(draft.Partner(face), FaceLink.NextSide);
        }

        face = draft.Partner(Turn(first, FaceLink.PreviousSide));
        while (face >= 0 && faces.Add(face))
        {
            face = draft.Partner(Turn(face, FaceLink.PreviousSide));
        }

        return faces;
    }

    private static int Turn(int face, ReadOnlySpan<int> sides) => face / 4 * 4 + sides[face % 4];

    private static ref Point Node(MeshDraft draft, int face, int i) =>
        ref draft.NodesOf(face / 4)[SideCurve.NodeIndex(face % 4, i, draft.Basis.Count)];
}
