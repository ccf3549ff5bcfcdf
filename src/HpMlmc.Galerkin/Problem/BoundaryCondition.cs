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
    internal bool IsWall => BoundaryPhysics.IsWall(Kind);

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
    /// <remarks>
    /// It leaves the friction free, which is unstable where friction dominates. Use <see cref="DuctOutlet"/> there.
    /// </remarks>
    /// <param name="pressure">The pressure outside.</param>
    public static BoundaryCondition PressureOutflow(double pressure) => Outlet(BoundaryKind.PressureOutflow, pressure);

    /// <summary>
    /// A subsonic inlet with a given velocity and temperature. Its pressure is whatever it takes to drive that flow.
    /// </summary>
    /// <param name="temperature">The temperature of the gas that enters.</param>
    /// <param name="velocity">Its velocity at a point.</param>
    public static BoundaryCondition DuctInlet(double temperature, Func<Point, (double V1, double V2)> velocity) =>
        Moving(
            BoundaryKind.DuctInlet,
            Require.Above(0, temperature, nameof(temperature)),
            velocity ?? throw new ArgumentNullException(nameof(velocity))
        );

    /// <summary>
    /// An outlet at a given pressure that is stable in a slow viscous flow too. A viscous gas crosses it at a right
    /// angle, and no heat is conducted through it.
    /// </summary>
    /// <param name="pressure">The pressure outside.</param>
    public static BoundaryCondition DuctOutlet(double pressure) => Outlet(BoundaryKind.DuctOutlet, pressure);

    /// <summary>A no-slip wall at a given temperature.</summary>
    /// <param name="temperature">The wall's temperature.</param>
    /// <param name="velocity">
    /// The wall's velocity at a point, or null at rest. Only the part along the wall counts.
    /// </param>
    public static BoundaryCondition IsothermalWall(
        double temperature,
        Func<Point, (double V1, double V2)>? velocity = null
    ) => Moving(BoundaryKind.IsothermalWall, Require.Above(0, temperature, nameof(temperature)), velocity);

    /// <summary>A no-slip wall through which no heat flows.</summary>
    /// <param name="velocity">
    /// The wall's velocity at a point, or null at rest. Only the part along the wall counts.
    /// </param>
    public static BoundaryCondition AdiabaticWall(Func<Point, (double V1, double V2)>? velocity = null) =>
        Moving(BoundaryKind.AdiabaticWall, 0, velocity);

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

    private static BoundaryCondition Outlet(BoundaryKind kind, double pressure)
    {
        Require.Above(0, pressure, nameof(pressure));
        return new(kind, _ => new(pressure, 0, 0, 0), isSteady: true);
    }

    private static BoundaryCondition Moving(
        BoundaryKind kind,
        double temperature,
        Func<Point, (double V1, double V2)>? velocity
    ) =>
        new(
            kind,
            point =>
                (velocity?.Invoke(point.Position) ?? (0, 0)) is var (v1, v2) && double.IsFinite(v1 + v2)
                    ? new(v1, v2, temperature, 0)
                    : throw new ArgumentException($"The boundary's velocity at {point.Position} is not finite."),
            isSteady: true
        );
}
