using HpMlmc.Galerkin.Simd;
using static HpMlmc.Galerkin.Simd.Lanes;

namespace HpMlmc.Galerkin.Physics;

/// <summary>The compressible Navier–Stokes equations of a perfect gas, one point in each lane.</summary>
/// <param name="coefficients">The values of <see cref="Coefficients"/>.</param>
/// <param name="basePressure">See <see cref="FeltPressure"/>.</param>
/// <param name="viscosityVaries">Whether the gas follows Sutherland's law.</param>
internal sealed class NavierStokes(Lanes[] coefficients, Lanes basePressure, bool viscosityVaries = false)
{
    public const int CoefficientCount = 9;

    // Adding this to a float and taking it away again rounds to about 1e-10, far below the rounding of a sound wave.
    private const double SingleNoiseFilter = 1.0 / 1024;

    /// <summary>Whether the lanes hold floats, in units near the speed of sound.</summary>
    public bool IsSingle { get; init; }

    /// <summary>κ</summary>
    public Lanes Kappa => coefficients[0];

    /// <summary>κ − 1, the pressure per internal energy.</summary>
    public Lanes KappaLessOne => coefficients[1];

    /// <summary>1/(κ − 1), the internal energy per pressure.</summary>
    public Lanes HeatCapacity => coefficients[2];

    public Lanes GasConstant => coefficients[3];

    /// <summary>ρ times the largest diffusivity, which limits the time step.</summary>
    public Lanes Diffusion => coefficients[6];

    private Lanes Viscosity => coefficients[4];

    private Lanes Conductivity => coefficients[5];

    private Lanes InverseReferenceTemperature => coefficients[7];

    /// <summary>S/T₀</summary>
    private Lanes SutherlandShare => coefficients[8];

    public static double[] Coefficients(Gas gas, Units units)
    {
        var (kappa, mu, prandtl) = (gas.HeatCapacityRatio, gas.Viscosity / units.Viscosity, gas.PrandtlNumber);
        var (conductivity, diffusion) = (mu * kappa / ((kappa - 1) * prandtl), mu * gas.DiffusionFactor);
        var law = gas.Sutherland ?? new(units.Temperature, 0);
        return
        [
            kappa,
            kappa - 1,
            1 / (kappa - 1),
            gas.GasConstant / units.GasConstant,
            mu,
            conductivity,
            diffusion,
            units.Speed * units.Speed / (gas.GasConstant * law.ReferenceTemperature),
            law.Constant / law.ReferenceTemperature,
        ];
    }

    /// <summary>μ/μ₀ at a temperature RT. It multiplies <see cref="Load"/> and <see cref="Diffusion"/>.</summary>
    public Lanes RelativeViscosity(Lanes temperature)
    {
        var ratio = temperature * InverseReferenceTemperature;
        return viscosityVaries ? ratio * Sqrt(ratio) * (1 + SutherlandShare) / (ratio + SutherlandShare) : 1;
    }

    public Primitive ToPrimitive(Conserved state)
    {
        var volume = 1 / state.Density;
        var velocity = volume * state.Momentum;
        return new(
            WithoutNoise(velocity),
            KappaLessOne * volume * (state.Energy - 0.5 * velocity.Dot(state.Momentum)),
            state.Density
        );
    }

    public Conserved ToConserved(Primitive state) => new(state.Density, state.Density * state.Velocity, Energy(state));

    public Lanes Energy(Primitive state) =>
        state.Density * (HeatCapacity * state.Temperature + 0.5 * state.Velocity.Dot(state.Velocity));

    public Lanes SoundSpeed(Primitive state) => Sqrt(Kappa * state.Temperature);

    /// <summary>Its speed along a unit normal.</summary>
    public Lanes FastestWave(Primitive state, Vector normal) => Abs(state.Velocity.Dot(normal)) + SoundSpeed(state);

    /// <summary>
    /// The pressure in the flux of momentum. A constant is taken off it, which exerts no force, so that less is lost to
    /// rounding in a slow flow.
    /// </summary>
    public Lanes FeltPressure(Lanes pressure) => pressure - basePressure;

    /// <summary>The convective less the viscous flux through a surface. The normal need not be a unit vector.</summary>
    public Conserved Flux(Primitive state, Lanes energy, Vector normal, ViscousLoad load)
    {
        var speed = state.Velocity.Dot(normal);
        var mass = state.Density * speed;
        var viscous = load.Flux(state.Velocity);
        var momentum = FeltPressure(state.Pressure) * normal - viscous.Momentum + mass * state.Velocity;
        return new(mass, momentum, (energy + state.Pressure) * speed - viscous.Energy);
    }

    /// <summary>
    /// A viscous flux against the jump across a face. BR1 does not see one mode that alternates from node to node, and
    /// in a shear flow along the faces nothing else damps it, so that it grows.
    /// </summary>
    public Conserved Penalty(Primitive left, Primitive right, Lanes weight)
    {
        weight *= RelativeViscosity(0.5 * (left.Temperature + right.Temperature));
        var load = new ViscousLoad(
            weight * Viscosity * (right.Velocity - left.Velocity),
            weight * Conductivity * (right.Temperature - left.Temperature)
        );
        return load.Flux(0.5 * (left.Velocity + right.Velocity));
    }

    /// <summary>
    /// Newton's stress with Stokes's hypothesis and Fourier's conduction, from the gradients of v₁, v₂ and RT.
    /// </summary>
    public ViscousLoad Load(Vector[] gradients, Vector normal)
    {
        var (v1, v2, temperature) = (gradients[0], gradients[1], gradients[2]);
        var stress11 = 4.0 / 3 * v1.X1 - 2.0 / 3 * v2.X2;
        var stress22 = 4.0 / 3 * v2.X2 - 2.0 / 3 * v1.X1;
        var stress12 = v1.X2 + v2.X1;
        var stress = new Vector(new Vector(stress11, stress12).Dot(normal), new Vector(stress12, stress22).Dot(normal));
        return new(Viscosity * stress, Conductivity * temperature.Dot(normal));
    }

    // In a gas at rest, the velocities that rounding leaves would decay until their products are subnormal floats.
    // Those make a whole solve several times slower.
    private Vector WithoutNoise(Vector velocity)
    {
        double filter = IsSingle ? SingleNoiseFilter : 0;
        return new(velocity.X1 + filter - filter, velocity.X2 + filter - filter);
    }
}
