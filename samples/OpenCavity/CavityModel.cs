using HpMlmc;
using HpMlmc.Flow;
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
            Hierarchy(method).WithScheme(stepping.Scheme).WithPrecision(stepping.Precision),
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
