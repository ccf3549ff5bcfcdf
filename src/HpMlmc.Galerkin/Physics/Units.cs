namespace HpMlmc.Galerkin.Physics;

/// <summary>
/// The units in which the kernels hold a flow. Floats reach only from 1e-38 to 1e38, and the formulas multiply up to
/// four quantities, so single precision takes units near the flow's own sizes. They are powers of two, which round
/// nothing.
/// </summary>
internal sealed class Units(double density, double speed, double length, double temperature)
{
    private readonly State _state = new(density, density * speed, density * speed, density * speed * speed);
    private readonly State _inverse = new(
        1 / density,
        1 / density / speed,
        1 / density / speed,
        1 / density / speed / speed
    );

    /// <summary>The units that the user gave, whatever they are.</summary>
    public static Units Given { get; } = new(1, 1, 1, 1);

    public double Density => density;

    public double Speed => speed;

    public double Temperature => temperature;

    public double Time { get; } = length / speed;

    public double Pressure => _state.Energy;

    /// <summary>Per unit of depth.</summary>
    public double Force => Pressure * length;

    public double Viscosity => Pressure * Time;

    public double GasConstant => speed * speed / temperature;

    /// <summary>Units near the sizes of one state of the flow.</summary>
    public static Units Of(Gas gas, State typical, double length) =>
        new(Near(typical.Density), Near(gas.SoundSpeed(typical)), length, Near(gas.Temperature(typical)));

    /// <summary>The power of two at or below a positive number.</summary>
    public static double Near(double size) => Math.ScaleB(1, Math.ILogB(size));

    /// <summary>From the user's units to these.</summary>
    public State Measure(State state) => state.Times(_inverse);

    /// <summary>The same for a state per unit of time.</summary>
    public State MeasureRate(State rate) => Time * Measure(rate);

    /// <summary>From these units to the user's.</summary>
    public State Restore(State state) => state.Times(_state);
}
