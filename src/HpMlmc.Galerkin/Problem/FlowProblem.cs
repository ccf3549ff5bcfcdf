namespace HpMlmc.Galerkin;

/// <summary>
/// A flow to solve, apart from its mesh. Its functions are called from several threads if the solve has several.
/// </summary>
public sealed record FlowProblem
{
    /// <summary>The gas. The default is inviscid.</summary>
    public Gas Gas { get; init; } = new();

    /// <summary>The state at time 0. It is interpolated at the nodes.</summary>
    public required Func<Point, State> InitialState { get; init; }

    /// <summary>
    /// Conditions by <see cref="Mesh.BoundaryNames"/>, one for each side. One for an inner curve makes it a thin wall.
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
        if (Sources.Count(source => source.Shape is not null) > Kernels.Parameter.MaxSeparableSources)
        {
            throw new ArgumentException(
                $"At most {Kernels.Parameter.MaxSeparableSources} sources may be separable. Make the others pointwise."
            );
        }
    }
}
