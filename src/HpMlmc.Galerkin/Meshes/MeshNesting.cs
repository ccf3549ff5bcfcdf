using System.Diagnostics.CodeAnalysis;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// Finds from the geometry alone whether every polynomial on a coarse mesh is also one on a fine mesh, and where each fine element
/// lies. Numbering and orientation do not matter, and a mesh is nested in itself.
/// </summary>
internal static class MeshNesting
{
    private const double Tolerance = 1e-8;

    /// <exception cref="ArgumentException">The meshes are not nested. The message says where.</exception>
    public static Nesting[] Find(Mesh coarse, Mesh fine) =>
        TryFind(coarse, fine, out var nestings, out var reason) ? nestings : throw new ArgumentException($"The meshes are not nested: {reason}.");

    public static bool TryFind(Mesh coarse, Mesh fine, out Nesting[] nestings, [NotNullWhen(false)] out string? reason)
    {
        nestings = new Nesting[fine.ElementCount];
        var covered = new double[coarse.ElementCount];
        for (var element = 0; element < fine.ElementCount; element++)
        {
            reason = Place(coarse, fine, element, out nestings[element]);
            if (reason is not null)
            {
                reason = Invariant($"the fine element {element} near {fine.Map(element, 0, 0)} {reason}");
                return false;
            }

            covered[nestings[element].Parent] += nestings[element].Axes.Determinant;
        }

        var bare = Array.FindIndex(covered, share => Math.Abs(share - 1) > 100 * Tolerance);
        reason = bare < 0 ? null : Invariant($"the fine mesh does not cover the coarse element {bare} near {coarse.Map(bare, 0, 0)}");
        return reason is null;
    }

    private static string? Place(Mesh coarse, Mesh fine, int element, out Nesting nesting)
    {
        nesting = ReferenceEquals(coarse, fine) ? new(element, default, new(1, 0, 0, 1)) : default;
        if (ReferenceEquals(coarse, fine))
        {
            return null;
        }

        if (coarse.Locate(fine.Map(element, 0, 0)) is not [var (parent, xi, eta), ..])
        {
            return "lies outside the coarse mesh";
        }

        // The chain rule at the centre gives the only rectangle that could fit.
        var (outer, inner) = (coarse.Jacobian(parent, xi, eta), fine.Jacobian(element, 0, 0));
        var (byXi, byEta) = (outer.Solve(new(inner.X1Xi, inner.X2Xi)), outer.Solve(new(inner.X1Eta, inner.X2Eta)));
        var isTurned = Math.Abs(byXi.Eta * byEta.Xi) > Math.Abs(byXi.Xi * byEta.Eta);
        nesting = new(parent, new(xi, eta), isTurned ? new(0, byEta.Xi, byXi.Eta, 0) : new(byXi.Xi, 0, 0, byEta.Eta));

        var samples = LagrangeBasis.Lobatto(Math.Max(coarse.GeometryOrder, fine.GeometryOrder)).Nodes;
        foreach (var b in samples)
        {
            foreach (var a in samples)
            {
                var (parentXi, parentEta) = nesting.ToParent(a, b);
                var miss = outer.Solve(coarse.Map(parent, parentXi, parentEta).Minus(fine.Map(element, a, b)));
                if (Math.Max(Math.Abs(parentXi), Math.Abs(parentEta)) > 1 + Tolerance)
                {
                    return Invariant($"reaches beyond the coarse element {parent}");
                }

                if (Math.Abs(miss.Xi) + Math.Abs(miss.Eta) > Tolerance)
                {
                    return Invariant($"does not follow the grid lines of the coarse element {parent}");
                }
            }
        }

        return null;
    }
}
