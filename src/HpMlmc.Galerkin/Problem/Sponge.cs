namespace HpMlmc.Galerkin;

/// <summary>
/// A zone in which the source −d·σ·(U − Ū) draws the state towards a target, with σ = 6s⁵ − 15s⁴ + 10s³.
/// </summary>
public sealed class Sponge
{
    private readonly Func<Point, double> _ramp;
    private readonly double _damping;

    private Sponge(Func<Point, double> ramp, double damping, Func<Point, State> target, double following)
    {
        ArgumentNullException.ThrowIfNull(ramp);
        ArgumentNullException.ThrowIfNull(target);
        (_ramp, _damping, Target, Following) = (ramp, Require.AtLeast(0, damping, nameof(damping)), target, following);
    }

    internal Func<Point, State> Target { get; }

    /// <summary>1/Δ, or 0 for a fixed target.</summary>
    internal double Following { get; }

    /// <summary>A sponge with a fixed target.</summary>
    /// <param name="ramp">
    /// The ramp coordinate s: at most 0 outside the zone, and 1 or more where it has its full strength.
    /// </param>
    /// <param name="damping">The full strength d, per unit of time.</param>
    /// <param name="target">The target Ū.</param>
    public static Sponge Fixed(Func<Point, double> ramp, double damping, Func<Point, State> target) =>
        new(ramp, damping, target, 0);

    /// <summary>A sponge whose target follows the flow: Ū += min(Δt/Δ, 1)·(U − Ū) once a step.</summary>
    /// <param name="ramp">
    /// The ramp coordinate s: at most 0 outside the zone, and 1 or more where it has its full strength.
    /// </param>
    /// <param name="damping">The full strength d, per unit of time.</param>
    /// <param name="averagingTime">The time Δ over which the mean forgets.</param>
    /// <param name="start">The target at time 0.</param>
    public static Sponge RunningMean(
        Func<Point, double> ramp,
        double damping,
        double averagingTime,
        Func<Point, State> start
    ) => new(ramp, damping, start, 1 / Require.Above(0, averagingTime, nameof(averagingTime)));

    /// <summary>d·σ</summary>
    internal double Strength(Point point)
    {
        double s = Math.Clamp(_ramp(point), 0, 1);
        return double.IsNaN(s)
            ? throw new ArgumentException($"A sponge's ramp is NaN at {point}.")
            : _damping * s * s * s * (10 + s * (6 * s - 15));
    }
}
