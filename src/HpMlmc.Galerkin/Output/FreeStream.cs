namespace HpMlmc.Galerkin;

/// <summary>The undisturbed flow that coefficients refer to.</summary>
internal sealed class FreeStream
{
    private readonly double _pressure;

    /// <exception cref="InvalidOperationException">There is none, or it is at rest.</exception>
    public FreeStream(Gas gas, State? given)
    {
        double speed = given is { } state && gas.Admits(state) ? double.Hypot(state.Velocity1, state.Velocity2) : 0;
        if (!(speed > 0))
        {
            throw new InvalidOperationException(
                "A coefficient needs a free stream that moves. Give the problem far fields that all have one state, "
                    + $"or set its {nameof(FlowProblem.FreeStream)}."
            );
        }

        state = given!.Value;
        (_pressure, DynamicPressure) = (gas.Pressure(state), 0.5 * state.Density * speed * speed);
        Direction = new(state.Velocity1 / speed, state.Velocity2 / speed);
    }

    public double DynamicPressure { get; }

    public Point Direction { get; }

    public double PressureCoefficient(double pressure) => (pressure - _pressure) / DynamicPressure;
}
