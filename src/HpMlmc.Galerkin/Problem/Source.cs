namespace HpMlmc.Galerkin;

/// <summary>A term that is added to the rate of change of the conserved state.</summary>
public sealed class Source
{
    private Source() { }

    internal Func<Point, double>? Shape { get; private init; }

    internal Func<double, State>? Amplitude { get; private init; }

    internal Func<Point, double, State, State>? Rate { get; private init; }

    /// <summary>
    /// A function of place times a function of time. It costs next to nothing, since the shape is tabulated once.
    /// </summary>
    /// <param name="shape">The factor at a point.</param>
    /// <param name="amplitude">The rate of change at a time, where the shape is 1.</param>
    public static Source Separable(Func<Point, double> shape, Func<double, State> amplitude) =>
        new()
        {
            Shape = shape ?? throw new ArgumentNullException(nameof(shape)),
            Amplitude = amplitude ?? throw new ArgumentNullException(nameof(amplitude)),
        };

    /// <summary>
    /// Any function. It is called for each node in each stage, which can cost more than the rest of the solve.
    /// </summary>
    /// <param name="rate">The rate of change, given the point, the time and the state there.</param>
    public static Source Pointwise(Func<Point, double, State, State> rate) =>
        new() { Rate = rate ?? throw new ArgumentNullException(nameof(rate)) };
}
