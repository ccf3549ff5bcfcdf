using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Physics;

/// <summary>A conserved state in each lane, or a flux of one.</summary>
internal sealed record Conserved(Lanes Density, Vector Momentum, Lanes Energy)
{
    public const int Count = 4;

    public Lanes[] Components => [Density, Momentum.X1, Momentum.X2, Energy];

    public static Conserved Of(Lanes[] components) =>
        new(components[0], new(components[1], components[2]), components[3]);

    public static Conserved operator +(Conserved a, Conserved b) =>
        new(a.Density + b.Density, a.Momentum + b.Momentum, a.Energy + b.Energy);

    public static Conserved operator -(Conserved a, Conserved b) =>
        new(a.Density - b.Density, a.Momentum - b.Momentum, a.Energy - b.Energy);

    public static Conserved operator *(Lanes factor, Conserved a) =>
        new(factor * a.Density, factor * a.Momentum, factor * a.Energy);
}

/// <summary>
/// A state in each lane by velocity, temperature and density. Temperatures are scaled by the gas constant: RT = p/ρ.
/// </summary>
internal sealed record Primitive(Vector Velocity, Lanes Temperature, Lanes Density)
{
    public const int Count = 4;

    /// <summary>The viscous flux needs the gradients of the first so many components.</summary>
    public const int LiftedCount = 3;

    /// <summary>The components from this one on are positive.</summary>
    public const int FirstPositive = 2;

    public Lanes Pressure => Density * Temperature;

    public Lanes[] Components => [Velocity.X1, Velocity.X2, Temperature, Density];

    public static Primitive Of(Lanes[] components) =>
        new(new(components[0], components[1]), components[2], components[3]);
}

/// <summary>The stress τ·n and the conducted heat k∇T·n on a surface with normal n.</summary>
internal sealed record ViscousLoad(Vector Stress, Lanes Heat)
{
    public const int Count = 3;

    public static ViscousLoad None => new(new(0, 0), 0);

    public Lanes[] Components => [Stress.X1, Stress.X2, Heat];

    public static ViscousLoad Of(Lanes[] components) => new(new(components[0], components[1]), components[2]);

    public static ViscousLoad operator *(Lanes factor, ViscousLoad a) => new(factor * a.Stress, factor * a.Heat);

    /// <summary>The viscous flux through the surface where the gas moves at the given velocity.</summary>
    public Conserved Flux(Vector velocity) => new(0, Stress, Heat + velocity.X1 * Stress.X1 + velocity.X2 * Stress.X2);
}
