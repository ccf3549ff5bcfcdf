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
    public const string Pressure = "pressure coefficient";

    // The lift is small, and far harder to resolve than the drag. Tighter tolerances would dominate the cost.
    private const double LiftTolerance = 5e-3,
        PressureTolerance = 1e-2;

    /// <summary>What this leaves unsettled is far less than the differences between the levels.</summary>
    public static Settling Settling { get; } = Settling.OfForce(AirfoilMesh.Wall, 2e-3) with { MaxSteps = 20_000 };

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
        var solver = new FlowLevelSolver(
            Hierarchy(stepping),
            y => AirfoilFlow.Problem(y["mach"], y["angle"], y["thickness"]),
            SolveOptions.Until(Settling)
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
