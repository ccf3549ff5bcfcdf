using HpMlmc;
using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace OpenCavity;

/// <summary>The pressure spectrum above the cavity, for an uncertain boundary layer and Mach number.</summary>
internal static class CavityModel
{
    public const int Levels = 4;

    // The spectrum is of a small ripple on the mean pressure, whose rounding it inherits.
    private const double Rounding = 1e-3;

    // By then the flow has begun to oscillate.
    private const double PilotTime = 60;

    // The flow switches mode near δ₉₉ = 0.3. At degree 4 it does so at other inputs than on the next level, and the
    // rare large corrections there take more solves than the cheaper level saves.
    private const int CoarsestAdapted = 5;

    // The corners are singular, so a smaller factor would soon run out of degrees.
    private const double ErrorFactor = 0.5;

    /// <summary>Two flows near the ends of the inputs' ranges, but not the one that is asked for.</summary>
    public static IEnumerable<FlowProblem> Pilots((double, double)? asked = null) =>
        new (double Thickness, double Pressure)[] { (0.305, 1.791), (0.455, 1.809) }
            .Where(input => input != asked)
            .Select(input => CavityFlow.Problem(input.Thickness, input.Pressure));

    public static SolveOptions PilotOptions(CavityFlow flow) =>
        new CavityFlow(Math.Min(flow.EndTime, PilotTime)).Options;

    public static FlowHierarchy Hierarchy(HierarchyKind method) =>
        new(Levels, level =>
            new(
                CavityMesh.Create(CavityMesh.Sizes[method == HierarchyKind.P ? ^1 : level]),
                degree: method == HierarchyKind.H ? 7 : 4 + level
            )
        );

    public static MlmcModel Create(HierarchyKind method, CavityFlow flow, TimeStepping stepping)
    {
        var inputs = new RandomInputs
        {
            { "delta99", new ContinuousUniform(0.28, 0.48) },
            { "pressure", new Normal(1.8, 0.01) },
        };
        var solver = new FlowLevelSolver(
            stepping.Adaptation is { } adaptation
                ? FlowHierarchy.Adapted(
                    stepping.Discretize(CavityMesh.Create(CavityMesh.Sizes[0]), CoarsestAdapted),
                    Pilots(),
                    PilotOptions(flow),
                    adaptation with
                    {
                        ErrorFactor = ErrorFactor,
                    }
                )
                : Hierarchy(method).WithScheme(stepping.Scheme).WithPrecision(stepping.Precision),
            y => CavityFlow.Problem(y["delta99"], y["pressure"]),
            flow.Options
        )
        {
            SinglePrecisionRounding = Rounding,
        };
        return MlmcModel.Create(
            inputs,
            solver,
            solver.Spectrum(
                "pressure amplitude",
                CavityFlow.Probe,
                (gas, state) => gas.Pressure(state),
                flow.BlockLength
            )
        );
    }
}
