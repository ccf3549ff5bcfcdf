using HpMlmc.Galerkin.Physics;

namespace HpMlmc.Galerkin;

/// <summary>What happens at a boundary.</summary>
public sealed class BoundaryCondition
{
    private BoundaryCondition(BoundaryKind kind, Func<BoundaryPoint, State> values, bool isSteady) =>
        (Kind, Values, IsSteady) = (kind, values, isSteady);

    /// <summary>
    /// A wall along which the gas slides, with no friction and no heat flux. It is also a plane of symmetry.
    /// </summary>
    public static BoundaryCondition SlipWall { get; } = new(BoundaryKind.SlipWall, _ => default, isSteady: true);

    internal BoundaryKind Kind { get; }

    /// <summary>The four numbers that <see cref="Kind"/> describes.</summary>
    internal Func<BoundaryPoint, State> Values { get; }

    /// <summary>Whether the values depend on the place alone, so that they are tabulated once.</summary>
    internal bool IsSteady { get; }

    /// <summary>The state of a far field.</summary>
    internal State? FreeStream { get; private init; }

    /// <summary>Whether no gas can cross it.</summary>
    internal bool IsWall => Kind is not (BoundaryKind.OuterState or BoundaryKind.PressureOutflow);

    /// <summary>
    /// The edge of the domain far from a body. Waves that enter carry the free stream, and those that leave pass, at
    /// any Mach number and angle.
    /// </summary>
    /// <param name="freeStream">
    /// The undisturbed state, which also is the default <see cref="FlowProblem.FreeStream"/>.
    /// </param>
    public static BoundaryCondition FarField(State freeStream) =>
        new(BoundaryKind.OuterState, _ => freeStream, isSteady: true) { FreeStream = freeStream };

    /// <summary>
    /// A state outside the boundary that is constant in time. The Riemann solver lets in only the waves that enter.
    /// </summary>
    /// <param name="state">The state at a point.</param>
    public static BoundaryCondition Dirichlet(Func<Point, State> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return new(BoundaryKind.OuterState, point => state(point.Position), isSteady: true);
    }

    /// <summary>A state outside the boundary that changes with time.</summary>
    /// <param name="state">The state at a point and a time.</param>
    public static BoundaryCondition Dirichlet(Func<Point, double, State> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return Custom(point => state(point.Position, point.Time));
    }

    /// <summary>An outflow at a given pressure. Where the gas leaves faster than sound, nothing is imposed.</summary>
    /// <param name="pressure">The pressure outside.</param>
    public static BoundaryCondition PressureOutflow(double pressure)
    {
        Require.Above(0, pressure, nameof(pressure));
        return new(BoundaryKind.PressureOutflow, _ => new(pressure, 0, 0, 0), isSteady: true);
    }

    /// <summary>A no-slip wall at a given temperature.</summary>
    /// <param name="temperature">The wall's temperature.</param>
    /// <param name="velocity">
    /// The wall's velocity at a point, or null at rest. Only the part along the wall counts.
    /// </param>
    public static BoundaryCondition IsothermalWall(
        double temperature,
        Func<Point, (double V1, double V2)>? velocity = null
    ) => Wall(BoundaryKind.IsothermalWall, Require.Above(0, temperature, nameof(temperature)), velocity);

    /// <summary>A no-slip wall through which no heat flows.</summary>
    /// <param name="velocity">
    /// The wall's velocity at a point, or null at rest. Only the part along the wall counts.
    /// </param>
    public static BoundaryCondition AdiabaticWall(Func<Point, (double V1, double V2)>? velocity = null) =>
        Wall(BoundaryKind.AdiabaticWall, 0, velocity);

    /// <summary>
    /// Your own condition. The boundary then acts as an inner face, with the inner gradients on both sides.
    /// </summary>
    /// <param name="outerState">The state outside, in each stage.</param>
    public static BoundaryCondition Custom(Func<BoundaryPoint, State> outerState) =>
        new(
            BoundaryKind.OuterState,
            outerState ?? throw new ArgumentNullException(nameof(outerState)),
            isSteady: false
        );

    private static BoundaryCondition Wall(
        BoundaryKind kind,
        double temperature,
        Func<Point, (double V1, double V2)>? velocity
    ) =>
        new(
            kind,
            point =>
                (velocity?.Invoke(point.Position) ?? (0, 0)) is var (v1, v2) && double.IsFinite(v1 + v2)
                    ? new(v1, v2, temperature, 0)
                    : throw new ArgumentException($"The wall's velocity at {point.Position} is not finite."),
            isSteady: true
        );
}
