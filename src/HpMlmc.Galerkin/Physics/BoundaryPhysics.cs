using HpMlmc.Galerkin.Simd;
using static HpMlmc.Galerkin.Simd.Lanes;

namespace HpMlmc.Galerkin.Physics;

/// <summary>How a boundary reads its four numbers at each point.</summary>
internal enum BoundaryKind
{
    /// <summary>They are the conserved state outside.</summary>
    OuterState,

    /// <summary>The first is the pressure outside.</summary>
    PressureOutflow,

    /// <summary>They are the wall's two velocity components and its temperature.</summary>
    IsothermalWall,

    /// <summary>They are the wall's two velocity components.</summary>
    AdiabaticWall,

    /// <summary>They are not used.</summary>
    SlipWall,

    /// <summary>They are the two velocity components and the temperature of the gas that enters.</summary>
    DuctInlet,

    /// <summary>The first is the pressure outside.</summary>
    DuctOutlet,

    /// <summary>They are the wall's two velocity components, and the heat that it gives to the gas.</summary>
    HeatedWall,

    /// <summary>They are the gas's direction, or zero for the normal, and its total temperature and pressure.</summary>
    TotalInlet,
}

/// <summary>The states and fluxes on boundaries. Normals are unit vectors that point out of the domain.</summary>
internal static class BoundaryPhysics
{
    /// <summary>Whether no gas can cross it.</summary>
    public static bool IsWall(BoundaryKind kind) =>
        kind
            is BoundaryKind.IsothermalWall
                or BoundaryKind.AdiabaticWall
                or BoundaryKind.SlipWall
                or BoundaryKind.HeatedWall;

    /// <summary>A boundary's four numbers as the kernels hold them.</summary>
    public static State Measure(BoundaryKind kind, State values, Units units) =>
        kind switch
        {
            BoundaryKind.OuterState => units.Measure(values),
            BoundaryKind.PressureOutflow or BoundaryKind.DuctOutlet => 1 / units.Pressure * values,
            BoundaryKind.HeatedWall => 1
                / units.Speed
                * (values with { Momentum2 = values.Momentum2 / units.Pressure }),
            BoundaryKind.TotalInlet => values with
            {
                Momentum2 = values.Momentum2 / units.Temperature,
                Energy = values.Energy / units.Pressure,
            },
            _ => new(
                values.Density / units.Speed,
                values.Momentum1 / units.Speed,
                values.Momentum2 / units.Temperature,
                0
            ),
        };

    /// <summary>
    /// The state across the boundary. A given velocity, or a wall's temperature, is the mean of it and the inner one.
    /// </summary>
    public static Primitive Outer(BoundaryKind kind, Primitive inner, Lanes[] data, Vector normal, NavierStokes gas)
    {
        var speed = inner.Velocity.Dot(normal);

        // The mesh stands still, so a wall can only move along itself.
        var mirrored = 2 * new Vector(data[0], data[1]).Dot(normal.Turned) * normal.Turned - inner.Velocity;
        var leaving = inner with
        {
            Density = Where(speed < gas.SoundSpeed(inner), data[0] / inner.Temperature, inner.Density),
        };
        var temperature = gas.GasConstant * data[2];
        return kind switch
        {
            BoundaryKind.OuterState => gas.ToPrimitive(Conserved.Of(data)),
            BoundaryKind.PressureOutflow => leaving,
            BoundaryKind.DuctOutlet => leaving with { Velocity = 2 * speed * normal - inner.Velocity },
            BoundaryKind.DuctInlet => new(
                2 * new Vector(data[0], data[1]) - inner.Velocity,
                temperature,
                inner.Pressure / temperature
            ),
            BoundaryKind.IsothermalWall => new(
                mirrored,
                2 * gas.GasConstant * data[2] - inner.Temperature,
                inner.Density
            ),
            BoundaryKind.TotalInlet => FromReservoir(inner, new(data[0], data[1]), temperature, data[3], normal, gas),
            BoundaryKind.AdiabaticWall or BoundaryKind.HeatedWall => inner with { Velocity = mirrored },
            _ => inner with { Velocity = inner.Velocity - 2 * speed * normal },
        };
    }

    public static Conserved ConvectiveFlux(
        BoundaryKind kind,
        Primitive inner,
        Primitive outer,
        Vector normal,
        NavierStokes gas,
        bool isRobust
    ) =>
        IsWall(kind)
            ? new(0, gas.FeltPressure(WallPressure(inner, normal, gas)) * normal, 0)
            : RoeFlux.Between(inner, outer, normal, gas, isRobust);

    /// <summary>The viscous flux, from the load that the inner gradients give and any heat that is given.</summary>
    public static Conserved ViscousFlux(
        BoundaryKind kind,
        Primitive inner,
        Primitive outer,
        ViscousLoad load,
        Lanes heat,
        Vector normal
    ) =>
        kind switch
        {
            BoundaryKind.SlipWall => new(0, load.Stress.Dot(normal) * normal, 0),

            // Each velocity component needs its value or its stress fixed, or the friction can feed a disturbance.
            BoundaryKind.DuctOutlet => new(0, load.Stress.Dot(normal.Turned) * normal.Turned, 0),
            BoundaryKind.AdiabaticWall or BoundaryKind.HeatedWall => (
                load with
                {
                    Heat = kind == BoundaryKind.HeatedWall ? heat : 0,
                }
            ).Flux(0.5 * (inner.Velocity + outer.Velocity)),
            _ => load.Flux(0.5 * (inner.Velocity + outer.Velocity)),
        };

    // The gas has expanded without loss, to the speed that keeps the wave which leaves the domain: v·n + 2c/(κ − 1).
    private static Primitive FromReservoir(
        Primitive inner,
        Vector given,
        Lanes temperature,
        Lanes pressure,
        Vector normal,
        NavierStokes gas
    )
    {
        var direction = given - (1 - given.Dot(given)) * normal;
        var (cosine, enthalpy) = (direction.Dot(normal), gas.Kappa * gas.HeatCapacity * temperature);
        var (wave, quarter) = (
            inner.Velocity.Dot(normal) + 2 * gas.HeatCapacity * gas.SoundSpeed(inner),
            0.25 * gas.KappaLessOne
        );
        var (square, linear, constant) = (
            quarter * cosine * cosine + 0.5,
            quarter * wave * cosine,
            quarter * wave * wave - enthalpy
        );
        var sonic = Sqrt(2 * gas.KappaLessOne / (gas.Kappa + 1) * enthalpy);
        var speed = Min(sonic, Max(0, (linear + Sqrt(Max(0, linear * linear - square * constant))) / square));
        var cooling = 1 - 0.5 * speed * speed / enthalpy;
        return new(speed * direction, cooling * temperature, pressure / temperature * Pow(cooling, gas.HeatCapacity));
    }

    // The exact Riemann problem against a wall: a shock where the gas runs into it, else a rarefaction.
    private static Lanes WallPressure(Primitive inner, Vector normal, NavierStokes gas)
    {
        var mach = inner.Velocity.Dot(normal) / gas.SoundSpeed(inner);
        var half = 0.25 * (gas.Kappa + 1) * mach;
        var shock = 1 + gas.Kappa * mach * (half + Sqrt(1 + half * half));
        var rarefaction = Pow(Max(1 + 0.5 * gas.KappaLessOne * mach, 1e-4), 2 * gas.Kappa * gas.HeatCapacity);
        return inner.Pressure * Where(mach > 0, shock, rarefaction);
    }
}
