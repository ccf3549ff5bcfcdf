namespace HpMlmc.Galerkin;

/// <summary>A calorically perfect gas, p = ρRT. The default is inviscid, with κ = 1.4 and R = 1.</summary>
public sealed record Gas
{
    /// <summary>The ratio of specific heats κ, above 1.</summary>
    public double HeatCapacityRatio
    {
        get;
        init => field = Require.Above(1, value, nameof(HeatCapacityRatio));
    } = 1.4;

    /// <summary>The specific gas constant R. It only sets the unit of temperature.</summary>
    public double GasConstant
    {
        get;
        init => field = Require.Above(0, value, nameof(GasConstant));
    } = 1;

    /// <summary>The Prandtl number, which sets the heat conduction. The default is 0.72.</summary>
    public double PrandtlNumber
    {
        get;
        init => field = Require.Above(0, value, nameof(PrandtlNumber));
    } = 0.72;

    /// <summary>The dynamic viscosity μ. Zero gives the Euler equations.</summary>
    public double Viscosity
    {
        get;
        init => field = Require.AtLeast(0, value, nameof(Viscosity));
    }

    /// <summary>
    /// How the viscosity and the heat conduction vary with the temperature. Null keeps them constant.
    /// </summary>
    public SutherlandLaw? Sutherland { get; init; }

    /// <summary>The conserved state with the given primitive variables.</summary>
    public State StateOf(double density, double velocity1, double velocity2, double pressure) =>
        new(
            density,
            density * velocity1,
            density * velocity2,
            pressure / (HeatCapacityRatio - 1) + 0.5 * density * (velocity1 * velocity1 + velocity2 * velocity2)
        );

    /// <summary>The pressure (κ − 1)(E − ρ|v|²/2).</summary>
    public double Pressure(State state) =>
        (HeatCapacityRatio - 1)
        * (
            state.Energy - 0.5 * (state.Momentum1 * state.Momentum1 + state.Momentum2 * state.Momentum2) / state.Density
        );

    /// <summary>The temperature p/(ρR).</summary>
    public double Temperature(State state) => Pressure(state) / (state.Density * GasConstant);

    /// <summary>The speed of sound √(κp/ρ).</summary>
    public double SoundSpeed(State state) => Math.Sqrt(HeatCapacityRatio * Pressure(state) / state.Density);

    /// <summary>The largest diffusivity over the kinematic viscosity.</summary>
    internal double DiffusionFactor => Math.Max(4.0 / 3, HeatCapacityRatio / PrandtlNumber);

    internal bool Admits(State state) =>
        state.Density is > 0 and < double.PositiveInfinity && Pressure(state) is > 0 and < double.PositiveInfinity;
}
