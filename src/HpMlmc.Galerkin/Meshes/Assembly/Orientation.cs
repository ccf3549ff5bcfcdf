using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>Tells counter-clockwise elements from clockwise ones, and refuses those that are neither.</summary>
internal static class Orientation
{
    private const double Rounding = 1e-8;

    // Two sides that follow one smooth curve meet at 180°, give or take the error of their polynomials. So little
    // beyond it leaves the determinant positive at the Gauss nodes of every degree.
    private const double FlatCornerSlack = 0.02;

    /// <summary>The least determinant that is no inversion at (ξ, η), as a share of the element's own.</summary>
    public static double LeastShare(int order, double xi, double eta) =>
        order > 1 && Math.Abs(xi * eta) == 1 ? -FlatCornerSlack : -Rounding;

    /// <summary>Whether the element's Jacobian is negative throughout.</summary>
    /// <exception cref="ArgumentException">It changes sign or vanishes.</exception>
    public static bool IsClockwise(MeshDraft draft, int element)
    {
        RequireExtent(draft, element);
        var shape = draft.Shape(element);
        double centre = shape.Jacobian(0, 0).Determinant;
        if (!(Math.Abs(centre) > shape.Rounding * shape.Diameter))
        {
            throw Remedies.Fault(
                $"The {draft.Describe(element)} is inverted or flat: its sides cross, or it has no area.",
                draft.Remedies.Inverted
            );
        }

        // The determinant of a straight element is linear, so its corners decide. A corner of 180° is of no harm to
        // Gauss nodes.
        int order = draft.Basis.Count - 1;
        var samples = LagrangeBasis.Lobatto(order == 1 ? 1 : 2 * order).Nodes;
        foreach (double eta in samples)
        {
            foreach (double xi in samples)
            {
                if (shape.Jacobian(xi, eta).Determinant / centre < LeastShare(order, xi, eta))
                {
                    throw Remedies.Fault(
                        $"The {draft.Describe(element)} is inverted at {shape.Map(xi, eta)}: it is not convex, or "
                            + "its sides cross.",
                        draft.Remedies.Inverted
                    );
                }
            }
        }

        return centre < 0;
    }

    /// <summary>Swaps ξ and η, which reverses the orientation and exchanges side s with side s ^ 2.</summary>
    public static void Transpose(MeshDraft draft, int element)
    {
        var nodes = draft.NodesOf(element);
        int count = draft.Basis.Count;
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                (nodes[j * count + i], nodes[i * count + j]) = (nodes[i * count + j], nodes[j * count + i]);
            }
        }
    }

    /// <summary>A draft with every element transposed, and the same neighbours and names.</summary>
    public static MeshDraft Transposed(MeshDraft draft)
    {
        var result = new MeshDraft(draft.ElementCount, draft.Basis.Count - 1) { Unused = draft.Unused };
        draft.Nodes.CopyTo(result.Nodes, 0);
        for (int element = 0; element < draft.ElementCount; element++)
        {
            Transpose(result, element);
        }

        for (int face = 0; face < draft.Names.Length; face++)
        {
            result.Names[face ^ 2] = draft.Names[face];
            if (draft.Partner(face) >= 0)
            {
                result.Glue(face ^ 2, draft.Partner(face) ^ 2);
            }
        }

        return result;
    }

    private static void RequireExtent(MeshDraft draft, int element)
    {
        var shape = draft.Shape(element);
        foreach (var node in shape.Nodes)
        {
            if (!node.IsFinite)
            {
                throw new ArgumentException(
                    Invariant($"The element {draft.Label(element)} has the point {node}, which is not finite.")
                );
            }
        }

        double rounding = shape.Rounding;
        for (int face = 4 * element; face < 4 * element + 4; face++)
        {
            if (draft.Side(face).Start.Minus(draft.Side(face).End).Magnitude <= rounding)
            {
                throw new ArgumentException(
                    $"The {draft.Describe(element)} has two corners at {draft.Side(face).Start}."
                );
            }
        }
    }
}
