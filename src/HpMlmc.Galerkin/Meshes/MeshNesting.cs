namespace HpMlmc.Galerkin;

/// <summary>
/// Finds from the geometry alone whether every polynomial on a coarse mesh is also one on a fine mesh, and where each
/// fine element lies. Numbering and orientation do not matter, and a mesh is nested in itself.
/// </summary>
internal static class MeshNesting
{
    private const double Tolerance = 1e-8;

    /// <summary>Where each fine element lies, or null if the meshes are not nested.</summary>
    public static Nesting[]? Find(Mesh coarse, Mesh fine)
    {
        var nestings = new Nesting[fine.ElementCount];
        double[] covered = new double[coarse.ElementCount];
        for (int element = 0; element < fine.ElementCount; element++)
        {
            if (Place(coarse, fine, element) is not { } nesting)
            {
                return null;
            }

            nestings[element] = nesting;
            covered[nesting.Parent] += nesting.Axes.Determinant;
        }

        return Array.Exists(covered, share => Math.Abs(share - 1) > 100 * Tolerance) ? null : nestings;
    }

    private static Nesting? Place(Mesh coarse, Mesh fine, int element)
    {
        if (ReferenceEquals(coarse, fine))
        {
            return new(element, default, new(1, 0, 0, 1));
        }

        if (coarse.Locate(fine.Map(element, 0, 0)) is not [var (parent, xi, eta), ..])
        {
            return null;
        }

        // The chain rule at the centre gives the only rectangle that could fit.
        var (outer, inner) = (coarse.Jacobian(parent, xi, eta), fine.Jacobian(element, 0, 0));
        var (byXi, byEta) = (outer.Solve(new(inner.X1Xi, inner.X2Xi)), outer.Solve(new(inner.X1Eta, inner.X2Eta)));
        bool isTurned = Math.Abs(byXi.Eta * byEta.Xi) > Math.Abs(byXi.Xi * byEta.Eta);
        var nesting = new Nesting(
            parent,
            new(xi, eta),
            isTurned ? new(0, byEta.Xi, byXi.Eta, 0) : new(byXi.Xi, 0, 0, byEta.Eta)
        );

        var samples = LagrangeBasis.Lobatto(Math.Max(coarse.GeometryOrder, fine.GeometryOrder)).Nodes;
        foreach (double b in samples)
        {
            foreach (double a in samples)
            {
                var (parentXi, parentEta) = nesting.ToParent(a, b);
                var miss = outer.Solve(coarse.Map(parent, parentXi, parentEta).Minus(fine.Map(element, a, b)));
                if (
                    Math.Max(Math.Abs(parentXi), Math.Abs(parentEta)) > 1 + Tolerance
                    || Math.Abs(miss.Xi) + Math.Abs(miss.Eta) > Tolerance
                )
                {
                    return null;
                }
            }
        }

        return nesting;
    }
}
