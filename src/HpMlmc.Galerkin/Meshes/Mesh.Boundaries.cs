namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>
    /// The names of the boundaries. They may overlap, and each side needs a condition under exactly one of its names.
    /// Periodic pairs are not among them.
    /// </summary>
    public IReadOnlyList<string> BoundaryNames { get; }

    /// <summary>
    /// The names of the curves inside the fluid. The flow passes through them, unless a problem has a condition for
    /// one. A name that is also among <see cref="BoundaryNames"/> needs <see cref="CutAlong"/> for that.
    /// </summary>
    public IReadOnlyList<string> InnerCurveNames { get; }

    /// <summary>The names of the curves that became periodic pairs. They take no condition.</summary>
    public IReadOnlyList<string> PeriodicNames => _names.Unused.Periodic.AsReadOnly();

    /// <summary>The names of each set of boundary sides that have the same names.</summary>
    internal IReadOnlyList<string[]> Patches => _names.Patches;

    internal UnusedNames UnusedNames => _names.Unused;

    /// <summary>The mesh with both sides of some inner curves made boundaries, as for a wall of no thickness.</summary>
    /// <param name="curves">Some of <see cref="InnerCurveNames"/>.</param>
    /// <exception cref="ArgumentException">The mesh has no such inner curve.</exception>
    public Mesh CutAlong(params IEnumerable<string> curves)
    {
        ArgumentNullException.ThrowIfNull(curves);
        string[] cuts = [.. curves];
        foreach (string? name in cuts.Except(InnerCurveNames))
        {
            throw new ArgumentException($"The mesh has no inner curve '{name}'. It has {Listed(InnerCurveNames)}.");
        }

        var draft = MeshDraft.Of([this], GeometryOrder);
        foreach (var (face, names) in _names.Inner.Where(inner => inner.Value.Any(cuts.Contains)))
        {
            // A boundary's name keeps its meaning, or its condition would clash with that of the cut.
            draft.Names[face] = [.. names.Where(name => cuts.Contains(name) || !BoundaryNames.Contains(name))];
            draft.Unglue(face);
        }

        return draft.Build();
    }

    /// <summary>The names of a side, on the boundary or inside the fluid, or null.</summary>
    internal string[]? NamesOf(int element, int side) =>
        Link(element, side) is { IsBoundary: true } link
            ? Patches[link.Boundary]
            : _names.Inner.GetValueOrDefault(4 * element + side);

    /// <summary>Whether a condition under this name cuts the mesh.</summary>
    internal bool IsThinWall(string name) => InnerCurveNames.Contains(name) && !BoundaryNames.Contains(name);

    /// <exception cref="ArgumentException">No problem can make this the name of a boundary.</exception>
    internal void RequireBoundaryOrThinWall(string name)
    {
        if (!IsThinWall(name))
        {
            PatchesOf(name);
        }
    }

    /// <summary>The indices into <see cref="Patches"/> that make up a boundary.</summary>
    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    internal int[] PatchesOf(string name)
    {
        int[] patches = [.. Enumerable.Range(0, Patches.Count).Where(patch => Patches[patch].Contains(name))];
        if (patches.Length > 0)
        {
            return patches;
        }

        string inner = InnerCurveNames.Count > 0 ? $", and the inner curves {Listed(InnerCurveNames)}" : "";
        string? reason = IsThinWall(name)
            ? $"The flow passes through '{name}' unless the problem has a condition for it."
            : UnusedNames.Explain(name);
        throw Remedies.Fault($"The mesh has no boundary '{name}'. It has {Listed(BoundaryNames)}{inner}.", reason);
    }

    /// <exception cref="ArgumentException">A name is unknown, or a side has no condition or several.</exception>
    internal void RequireOneConditionEach(IEnumerable<string> names, Func<string, bool> hasCondition)
    {
        foreach (string name in names)
        {
            PatchesOf(name);
        }

        foreach (var (patch, own) in Patches.Index())
        {
            string[] given = [.. own.Where(hasCondition)];
            if (given.Length != 1)
            {
                throw new ArgumentException(
                    given.Length == 0
                        ? $"The boundary {CurveNames.Quoted(own, " or ")}, which passes through {PointOn(patch)}, "
                            + "has no condition."
                        : $"The boundaries {CurveNames.Quoted(given, " and ")} share the side through "
                            + $"{PointOn(patch)}, and each has a condition. Keep only one of the conditions. "
                            + "You can still ask for the force on either."
                );
            }
        }
    }

    private static string Listed(IReadOnlyList<string> names) => names.Count == 0 ? "none" : CurveNames.Quoted(names);

    private Point PointOn(int patch)
    {
        var (element, side) = Math.DivRem(Array.FindIndex(_links, link => link.Boundary == patch), 4);
        var (xi, eta) = FaceLink.OnSide(side, 0);
        return Map(element, xi, eta);
    }
}
