namespace HpMlmc.Galerkin;

/// <summary>Uniform refinement. A child's map is its parent's polynomial on a sub-square.</summary>
internal static class Refinement
{
    public static Mesh Split(Mesh mesh, int factor)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)factor * factor, Mesh.MaxElements, "factor * factor");
        var draft = new MeshDraft((long)mesh.ElementCount * factor * factor, mesh.GeometryOrder)
        {
            Unused = mesh.UnusedNames,
        };
        double[] reference = draft.Basis.Nodes.ToArray();
        double[][] intervals =
        [
            .. Enumerable
                .Range(0, factor)
                .Select(k => reference.Select(x => (x + (2 * k + 1 - factor)) / factor).ToArray()),
        ];
        for (int child = 0; child < draft.ElementCount; child++)
        {
            var (parent, place) = Math.DivRem(child, factor * factor);
            var (row, column) = Math.DivRem(place, factor);
            mesh.Shape(parent).Sample(intervals[column], intervals[row], draft.NodesOf(child));
            draft.GlueInGrid(child, column, row, factor);
        }

        for (int face = 0; face < 4 * mesh.ElementCount; face++)
        {
            var link = mesh.Link(face / 4, face % 4);
            for (int k = 0; k < factor; k++)
            {
                draft.Names[Piece(face / 4, face % 4, k)] = mesh.NamesOf(face / 4, face % 4);
                if (!link.IsBoundary)
                {
                    draft.Glue(
                        Piece(face / 4, face % 4, k),
                        Piece(link.Element, link.Side, link.Reversed ? factor - 1 - k : k)
                    );
                }
            }
        }

        return draft.Build();

        // The child's face that is the k-th piece of a parent's side.
        int Piece(int parent, int side, int k) =>
            4 * (parent * factor * factor + FaceLink.IndexOnSide(side, k, factor)) + side;
    }
}
