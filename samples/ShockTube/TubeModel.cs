using HpMlmc;
using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace ShockTube;

/// <summary>The density in the tube at the end time, for an uncertain place of the diaphragm.</summary>
internal sealed class TubeModel
{
    public const double Leftmost = 0.45,
        Rightmost = 0.55;
    private const int Levels = 10,
        CoarsestElements = 16;

    // At a shock a higher degree gains no order, and its steps are shorter.
    private const int Degree = 2;

    public TubeModel(TimeStepping stepping)
    {
        Solver = new(
            new FlowHierarchy(Levels, level => Discretize(CoarsestElements << level, Degree, stepping)),
            y => SodProblem.Problem(y["diaphragm"]),
            new() { EndTime = SodProblem.EndTime }
        )
        {
            // Shock capturing is of first order, so each level halves the bias.
            BiasDecay = 0.5,
        };
        var inputs = new RandomInputs { { "diaphragm", new ContinuousUniform(Leftmost, Rightmost) } };
        Model = MlmcModel.Create(inputs, Solver, Solver.Field("density", (_, state) => state.Density));
    }

    public FlowLevelSolver Solver { get; }

    public MlmcModel Model { get; }

    public static Discretization Discretize(int elements, int degree, TimeStepping stepping) =>
        stepping.Discretize(SodProblem.Tube(elements), degree, new ShockCapturing());

    /// <summary>The mean of the exact solution, at the points of the estimate.</summary>
    public static double[] ExactMeans(QuantityEstimate field) =>
        [.. field.Space.X1.Select(x => SodProblem.MeanDensity(x, Leftmost, Rightmost))];

    /// <summary>The distance in L2 of the estimated mean from the exact one.</summary>
    public static double TrueError(QuantityEstimate field) =>
        field.Space.Norm([.. field.Means.Zip(ExactMeans(field), (mean, exact) => mean - exact)]);
}
