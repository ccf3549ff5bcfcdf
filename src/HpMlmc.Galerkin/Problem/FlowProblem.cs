namespace HpMlmc.Galerkin;

/// <summary>
/// A flow to solve, apart from its mesh. Its functions are called from several threads if the solve has several.
/// </summary>
public sealed record FlowProblem
{
    /// <summary>The gas. The default is inviscid.</summary>
    public Gas Gas { get; init; } = new();

    /// <summary>The state at time 0. It is read at the nodes, unless it is projected.</summary>
    public required Func<Point, State> InitialState { get; init; }

    /// <summary>
    /// Whether the initial state is projected onto the polynomials, in each element's own coordinates. A jump then
    /// keeps its place to about a thousandth of an element, where the nodes alone would not notice a small shift of it.
    /// A layer thinner than a tenth of an element can be missed.
    /// </summary>
    public bool ProjectsInitialState { get; init; }

    /// <summary>
    /// The conditions, by <see cref="Mesh.BoundaryNames"/>. Each side of the boundary needs exactly one. A condition
    /// for one of <see cref="Mesh.InnerCurveNames"/> makes that curve a thin wall.
    /// </summary>
    public Dictionary<string, BoundaryCondition> Boundaries { get; init; } = [];

    /// <summary>Terms that are added to the rate of change. At most 8 may be separable.</summary>
    public IReadOnlyList<Source> Sources { get; init; } = [];

    /// <summary>Zones that damp waves. Where they overlap, the stronger one acts.</summary>
    public IReadOnlyList<Sponge> Sponges { get; init; } = [];

    /// <summary>Moves each point of the mesh for this solve, or is null to leave the mesh as it is.</summary>
    /// <remarks>
    /// The problem's other functions, the probes and the solution all refer to the moved mesh. The map must be smooth
    /// within each element, must invert none, and must keep periodic pairs shifted copies of each other.
    /// </remarks>
    public Func<Point, Point>? Deformation { get; init; }

    /// <summary>The state that lift, drag and other coefficients refer to. Null takes that of the far field.</summary>
    public State? FreeStream { get; init; }

    /// <summary>Whether the flow has a memory beside its state.</summary>
    internal bool HasRunningMeans => Sponges?.Any(sponge => sponge?.Following > 0) ?? false;

    internal IEnumerable<BoundaryCondition> Conditions => Boundaries.Values.OfType<BoundaryCondition>();

    /// <summary>The free stream that was given, or the one on which all far fields agree.</summary>
    internal State? FindFreeStream()
    {
        State[] farFields = [.. Conditions.Select(condition => condition.FreeStream).OfType<State>().Distinct()];
        return FreeStream ?? (farFields is [var only] ? only : null);
    }

    internal bool HasCondition(string name) => Boundaries?.GetValueOrDefault(name) is not null;

    /// <summary>The inner curves of a mesh that this problem has a condition for.</summary>
    internal string[] ThinWallsOf(Mesh mesh) => [.. mesh.InnerCurveNames.Where(HasCondition).Where(mesh.IsThinWall)];

    /// <exception cref="ArgumentException">The problem is incomplete, or does not fit the mesh.</exception>
    internal void Check(Mesh mesh)
    {
        if (
            Gas is null
            || InitialState is null
            || Boundaries is null
            || Sources is null
            || Sponges is null
            || Sources.Contains(null)
            || Sponges.Contains(null)
        )
        {
            throw new ArgumentException("No part of a flow problem may be null.");
        }

        mesh.RequireOneConditionEach(Boundaries.Keys, HasCondition);
        if (Gas.Viscosity == 0 && Conditions.Any(condition => condition.Kind == Physics.BoundaryKind.HeatedWall))
        {
            throw new ArgumentException(
                "A wall can give heat only to a gas that conducts it. Set the gas's Viscosity."
            );
        }

        if (Sources.Count(source => source.Shape is not null) > Kernels.Parameter.MaxSeparableSources)
        {
            throw new ArgumentException(
                $"At most {Kernels.Parameter.MaxSeparableSources} sources may be separable. Make the others pointwise."
            );
        }
    }
}
