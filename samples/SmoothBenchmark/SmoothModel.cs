using HpMlmc;
using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace SmoothBenchmark;

/// <summary>The momentum ρv₁ of the manufactured wave at T = 1, for an uncertain amplitude and frequency.</summary>
internal sealed class SmoothModel
{
    private const int Levels = 4;
    private const double FrequencyDeviation = 0.05;

    // Several times the largest distance between the fields that the two precisions give.
    private const double Rounding = 1e-5;

    // The deviation of the phase at T = 1.
    private const double Spread = ManufacturedFlow.WaveNumber * FrequencyDeviation;

    public SmoothModel(HierarchyKind method, TimeStepping? stepping = null)
    {
        var hierarchy = method switch
        {
            HierarchyKind.H => FlowHierarchy.H(ManufacturedFlow.Square(4), degree: 5, Levels),
            HierarchyKind.P => FlowHierarchy.P(ManufacturedFlow.Square(16), degree: 3, Levels),
            _ => FlowHierarchy.HP(ManufacturedFlow.Square(4), degree: 3, Levels),
        };
        SolveOptions options = new() { EndTime = ManufacturedFlow.EndTime };
        Solver = new(
            stepping?.Adaptation is { } adaptation
                ? FlowHierarchy.Adapted(
                    stepping.Discretize(ManufacturedFlow.Square(8), degree: 3),
                    Pilots(),
                    options,
                    adaptation
                )
                : hierarchy.WithScheme(stepping?.Scheme).WithPrecision(stepping?.Precision ?? FlowPrecision.Double),
            y => new ManufacturedFlow(y["amplitude"], y["frequency"]).Problem,
            options
        )
        {
            SinglePrecisionRounding = Rounding,
        };
        Momentum = Solver.Field("momentum", (_, state) => state.Momentum1);
        Model = MlmcModel.Create(Inputs, Solver, Momentum);
    }

    public static RandomInputs Inputs =>
        new() { { "amplitude", new ContinuousUniform(0.1, 0.9) }, { "frequency", new Normal(1, FrequencyDeviation) } };

    public FlowLevelSolver Solver { get; }

    public IQuantityOfInterest<FlowSolution> Momentum { get; }

    public MlmcModel Model { get; }

    /// <summary>Two flows near the ends of the inputs' ranges, but not the one that is asked for.</summary>
    public static IEnumerable<FlowProblem> Pilots(ManufacturedFlow? asked = null) =>
        new ManufacturedFlow[] { new(0.17, 0.96), new(0.83, 1.04) }
            .Where(flow => flow != asked)
            .Select(flow => flow.Problem);

    /// <summary>The distance in L2(D) of the estimated mean from its closed form.</summary>
    public static double TrueError(MlmcResult result) =>
        Distance(result.Quantities[0], result.Quantities[0].Means, phase =>
            2 + 0.5 * Math.Exp(-Spread * Spread / 2) * Math.Sin(phase)
        );

    /// <summary>The same for the variance, relative to the norm of the exact one.</summary>
    public static double RelativeVarianceError(MlmcResult result)
    {
        var field = result.Quantities[0];
        return Distance(field, field.Variances, Exact) / Distance(field, new double[field.Space.Length], Exact);

        static double Exact(double phase) =>
            91.0 / 600 * (1 - Math.Exp(-2 * Spread * Spread) * Math.Cos(2 * phase))
            - 0.25 * Math.Exp(-Spread * Spread) * Math.Pow(Math.Sin(phase), 2);
    }

    private static double Distance(QuantityEstimate field, IReadOnlyList<double> values, Func<double, double> exact) =>
        field.Space.Norm([
            .. values.Select(
                (value, i) => value - exact(ManufacturedFlow.WaveNumber * (field.Space.X1[i] + field.Space.X2[i] - 1))
            ),
        ]);
}
