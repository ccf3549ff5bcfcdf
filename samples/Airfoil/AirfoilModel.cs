using HpMlmc;
using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace Airfoil;

/// <summary>The drag, the lift and the wall's pressure, for an uncertain Mach number, angle and thickness.</summary>
internal static class AirfoilModel
{
    public const int Levels = 4;
    public const int MaxSteps = 20_000;
    public const string Pressure = "pressure coefficient";

    // The lift is small, and far harder to resolve than the drag. Tighter tolerances would dominate the cost.
    private const double LiftTolerance = 5e-3,
        PressureTolerance = 1e-2;

    /// <summary>What this leaves unsettled is far less than the differences between the levels.</summary>
    public static Settling Settling(TimeStepping stepping) =>
        HpMlmc.Galerkin.Settling.OfForce(AirfoilMesh.Wall, 2e-3) with
        {
            MaxSteps = MaxSteps,
            IsImplicit = stepping.Adaptation is not null,
        };

    /// <summary>Two flows near the ends of the inputs' ranges, but not the one that is asked for.</summary>
    public static IEnumerable<FlowProblem> Pilots((double, double, double)? asked = null) =>
        new (double Mach, double Angle, double Thickness)[] { (0.491, 0.25, 0.113), (0.509, 1.75, 0.127) }
            .Where(input => input != asked)
            .Select(input => AirfoilFlow.Problem(input.Mach, input.Angle, input.Thickness));

    public static FlowHierarchy Hierarchy(TimeStepping stepping) =>
        FlowHierarchy
            .P(AirfoilMesh.Laminar(), degree: 2, Levels)
            .WithScheme(stepping.Scheme)
            .WithPrecision(stepping.Precision);

    public static MlmcModel Create(TimeStepping stepping)
    {
        var inputs = new RandomInputs
        {
            { "mach", new Normal(0.5, 0.01) },
            { "angle", new ContinuousUniform(0, 2) },
            { "thickness", new ContinuousUniform(0.11, 0.13) },
        };
        var (uniform, options) = (Hierarchy(stepping), SolveOptions.Until(Settling(stepping)));
        var solver = new FlowLevelSolver(
            stepping.Adaptation is { } adaptation
                ? FlowHierarchy.Adapted(uniform[0], Pilots(), options, adaptation)
                : uniform,
            y => AirfoilFlow.Problem(y["mach"], y["angle"], y["thickness"]),
            options
        )
        {
            Start = FlowStart.FromNominal(AirfoilFlow.Problem(mach: 0.5, angle: 1, AirfoilMesh.Thickness)),
        };
        return MlmcModel.Create(
            inputs,
            solver,
            new Quantities<FlowSolution>
            {
                solver.Coefficient("drag", AirfoilMesh.Wall, wall => wall.Drag),
                { solver.Coefficient("lift", AirfoilMesh.Wall, wall => wall.Lift), LiftTolerance },
                { solver.WallPressure(Pressure, AirfoilMesh.Wall, coordinate: SignedChord), PressureTolerance },
            }
        );
    }

    // From −1 at the trailing edge, along the lower side to the nose, and along the upper side to 1.
    private static double SignedChord(Point point) => Math.CopySign(point.X1, point.X2);
}
