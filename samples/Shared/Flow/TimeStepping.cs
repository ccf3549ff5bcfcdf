using System.Diagnostics;
using HpMlmc.Flow;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples;

/// <summary>How a flow sample steps in time.</summary>
/// <param name="Scheme">The Runge–Kutta scheme, or null to leave it to the solver.</param>
/// <param name="Precision">The numbers that the flow is held in.</param>
public sealed record TimeStepping(RungeKuttaScheme? Scheme, FlowPrecision Precision)
{
    /// <summary>The schemes by the names that --scheme knows them by. The default comes first.</summary>
    public static IReadOnlyList<(string Name, RungeKuttaScheme Scheme)> Schemes { get; } =
    [
        ("rk4", RungeKuttaScheme.FourthOrder),
        ("rk4-long", RungeKuttaScheme.LongStep),
        ("rk4-accurate", RungeKuttaScheme.AccurateLongStep),
        ("multirate", RungeKuttaScheme.Multirate),
        ("rk3", RungeKuttaScheme.ThirdOrder),
        ("rk5", RungeKuttaScheme.FifthOrder),
        ("rk6", RungeKuttaScheme.SixthOrder),
        ("rk7", RungeKuttaScheme.SeventhOrder),
        ("rk8", RungeKuttaScheme.EighthOrder),
    ];

    /// <summary>How the degrees are adapted, or null if they are uniform.</summary>
    public Adaptation? Adaptation { get; init; }

    /// <summary>The scheme with the least work whose error in time does not show in the result.</summary>
    public static TimeStepping Fastest(FlowPrecision precision, bool isSteady = false) =>
        new(
            isSteady || precision == FlowPrecision.Single
                ? RungeKuttaScheme.LongStep
                : RungeKuttaScheme.AccurateLongStep,
            precision
        );

    /// <summary>A mesh and a degree, stepped in this way.</summary>
    public Discretization Discretize(Mesh mesh, int degree, ShockCapturing? shockCapturing = null) =>
        Scheme is null
            ? new(mesh, degree) { Precision = Precision, ShockCapturing = shockCapturing }
            : new(mesh, degree)
            {
                Scheme = Scheme,
                Precision = Precision,
                ShockCapturing = shockCapturing,
            };

    /// <summary>What a single solve runs on in place of a uniform level, and the time of any pilots.</summary>
    /// <param name="uniform">The level.</param>
    /// <param name="pilots">The pilots, which are solved only if the degrees are adapted.</param>
    /// <param name="options">How they are solved.</param>
    public (Discretization Level, double? Seconds) StandIn(
        Discretization uniform,
        IEnumerable<FlowProblem> pilots,
        SolveOptions options
    )
    {
        long started = Stopwatch.GetTimestamp();
        return Adaptation is null
            ? (uniform, null)
            : (
                FlowHierarchy.Adapted(uniform, pilots, options, Adaptation)[0],
                Stopwatch.GetElapsedTime(started).TotalSeconds
            );
    }
}
