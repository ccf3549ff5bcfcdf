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

    /// <summary>A no-slip wall whose temperature or velocity varies in space or in time.</summary>
    /// <param name="temperature">The wall's temperature at a point and a time.</param>
    /// <param name="velocity">Its velocity there, or null at rest. Only the part along the wall counts.</param>
    public static BoundaryCondition WallAtTemperature(
        Func<Point, double, double> temperature,
        Func<Point, double, (double V1, double V2)>? velocity = null
    ) =>
        Varying(
            BoundaryKind.IsothermalWall,
            temperature ?? throw new ArgumentNullException(nameof(temperature)),
            velocity
        );

    /// <summary>A no-slip wall that gives heat to a viscous gas. With none, it is an adiabatic wall.</summary>
    /// <param name="heatFlux">The heat into the gas per length of wall and per time, at a point and a time.</param>
    /// <param name="velocity">Its velocity there, or null at rest. Only the part along the wall counts.</param>
    public static BoundaryCondition WallWithHeatFlux(
        Func<Point, double, double> heatFlux,
        Func<Point, double, (double V1, double V2)>? velocity = null
    ) => Varying(BoundaryKind.HeatedWall, heatFlux ?? throw new ArgumentNullException(nameof(heatFlux)), velocity);

    /// <summary>A <see cref="DuctInlet"/> whose temperature or velocity varies in space or in time.</summary>
    /// <param name="temperature">The temperature of the gas that enters, at a point and a time.</param>
    /// <param name="velocity">Its velocity there.</param>
    public static BoundaryCondition VaryingInlet(
        Func<Point, double, double> temperature,
        Func<Point, double, (double V1, double V2)> velocity
    ) =>
        Varying(
            BoundaryKind.DuctInlet,
            temperature ?? throw new ArgumentNullException(nameof(temperature)),
            velocity ?? throw new ArgumentNullException(nameof(velocity))
        );

    /// <summary>A subsonic inlet from a reservoir. The gas enters at whatever speed the flow inside draws it.</summary>
    /// <param name="totalPressure">The pressure of the gas at rest.</param>
    /// <param name="totalTemperature">The temperature of the gas at rest.</param>
    /// <param name="direction">The direction in which it enters at a point, or null for a right angle.</param>
    public static BoundaryCondition TotalPressureInlet(
        double totalPressure,
        double totalTemperature,
        Func<Point, (double V1, double V2)>? direction = null
    )
    {
        Require.Above(0, totalPressure, nameof(totalPressure));
        Require.Above(0, totalTemperature, nameof(totalTemperature));
        State Values(BoundaryPoint point)
        {
            var (v1, v2) = Velocity(direction?.Invoke(point.Position), point);
            double length = direction is null ? 1 : double.Hypot(v1, v2);
            return direction is null || point.Normal.Dot(new(v1, v2)) < 0
                ? new(v1 / length, v2 / length, totalTemperature, totalPressure)
                : throw new ArgumentException($"The inlet's direction at {point.Position} does not lead into the gas.");
        }

        return new(BoundaryKind.TotalInlet, Values, isSteady: true);
    }

    /// <summary>
    /// Your own condition. The boundary then acts as an inner face, with the inner gradients on both sides.
    /// </summary>
    /// <remarks>
    /// The gradients take the boundary's velocity and temperature as the mean of the inner and the outer state's, and
    /// heat is conducted through it as they say. So a mirrored state is no adiabatic wall for a viscous gas. Use
    /// <see cref="WallWithHeatFlux"/> or <see cref="WallAtTemperature"/>.
    /// </remarks>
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
            {
                var (v1, v2) = Velocity(velocity?.Invoke(point.Position), point);
                return new(v1, v2, temperature, 0);
            },
            isSteady: true
        );

    private static BoundaryCondition Varying(
        BoundaryKind kind,
        Func<Point, double, double> third,
        Func<Point, double, (double V1, double V2)>? velocity
    )
    {
        State Values(BoundaryPoint point)
        {
            var ((v1, v2), value) = (
                Velocity(velocity?.Invoke(point.Position, point.Time), point),
                third(point.Position, point.Time)
            );
            return double.IsFinite(value) && (value > 0 || kind == BoundaryKind.HeatedWall)
                ? new(v1, v2, value, 0)
                : throw new ArgumentException(
                    FormattableString.Invariant(
                        $"The boundary's {(kind == BoundaryKind.HeatedWall ? "heat flux" : "temperature")} "
                    ) + FormattableString.Invariant($"at {point.Position} and time {point.Time:G6} is {value}.")
                );
        }

        return new(kind, Values, isSteady: false);
    }

    private static (double V1, double V2) Velocity((double V1, double V2)? given, BoundaryPoint point) =>
        (given ?? (0, 0)) is var (v1, v2) && double.IsFinite(v1 + v2)
            ? (v1, v2)
            : throw new ArgumentException($"The boundary's velocity at {point.Position} is not finite.");
}
