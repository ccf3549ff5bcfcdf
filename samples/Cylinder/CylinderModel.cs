using HpMlmc;
using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace Cylinder;

/// <summary>The Strouhal number, the mean drag and the mean velocity, for an uncertain Reynolds number.</summary>
internal sealed class CylinderModel
{
    public const int Levels = 4;
    public const string Velocity = "mean velocity 1";

    // At degree 2 the drag's error changes with the Reynolds number more than the drag does.
    private const int CoarsestDegree = 3;

    // About 1% of the drag, and 5% of the norm of what the cylinder does to the velocity.
    private const double DragTolerance = 0.013,
        VelocityTolerance = 0.2;

    private static readonly Mesh Rings = CylinderFlow.Mesh();

    public CylinderModel(TimeStepping stepping, double endTime)
    {
        var options = CylinderFlow.Options(endTime);
        var levels = stepping.Adaptation is { } adaptation
            ? FlowHierarchy.Adapted(Level(stepping, 0), Pilots(), options, adaptation)
            : new(Levels, level => Level(stepping, level));
        Solver = new(levels, y => CylinderFlow.Problem(y["reynolds"]), options)
        {
            // The frequency is right to four digits on level 0 already, so its corrections show no decay.
            BiasDecay = 0.5,
        };

        // A flow that sheds has no instant that converges, but its frequency and its means do.
        IQuantityOfInterest<FlowSolution> Mean(string name, Func<Gas, State, double> value) =>
            Solver.TimeMean(Solver.Field(name, value), tapered: true);
        Model = MlmcModel.Create(
            new RandomInputs { { "reynolds", new ContinuousUniform(80, 120) } },
            Solver,
            new Quantities<FlowSolution>
            {
                Solver.Frequency("Strouhal number", CylinderFlow.Lift),
                {
                    Solver.TimeMean(Solver.Coefficient("drag", CylinderFlow.Wall, wall => wall.Drag), tapered: true),
                    DragTolerance
                },
                { Mean(Velocity, (_, state) => state.Velocity1), VelocityTolerance },
                { Mean("mean velocity 2", (_, state) => state.Velocity2), VelocityTolerance },
            }
        );
    }

    public FlowLevelSolver Solver { get; }

    public MlmcModel Model { get; }

    public static Discretization Level(TimeStepping stepping, int level) =>
        stepping.Discretize(Rings, CoarsestDegree + level);

    /// <summary>Two flows near the ends of the input's range, but not the one that is asked for.</summary>
    public static IEnumerable<FlowProblem> Pilots(double? asked = null) =>
        new[] { 83.5, 116.5 }.Where(reynolds => reynolds != asked).Select(CylinderFlow.Problem);
}
