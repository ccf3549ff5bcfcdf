using HpMlmc.Galerkin;

namespace Cylinder;

/// <summary>A cylinder of diameter 1 sheds vortices into a stream of speed 1 at Mach 0.2.</summary>
internal static class CylinderFlow
{
    public const string Wall = "cylinder";

    public const double DefaultEndTime = 120;

    private const string FarField = "far field";
    private const double Mach = 0.2;

    // The cells grow too large for the vortices, so from this distance on a sponge damps them.
    private const double Radius = 50,
        SpongeRadius = 10;

    // The samples of the second half of the time. A period then has about 16.
    private const int Intervals = 160;

    /// <summary>Rings around the cylinder, whose sectors are narrowest in the wake.</summary>
    public static Mesh Mesh()
    {
        var angles = GridLines.At([-1, -0.75, -0.52, -0.32, -0.17, -0.07, 0, 0.07, 0.17, 0.32, 0.52, 0.75, 1]);
        var radii = GridLines.At([0.5, 0.72, 1.1, 1.7, 2.5, 3.5, 4.8, 6.3, 8, SpongeRadius, 13, 18, 28, Radius]);
        return HpMlmc
            .Galerkin.Mesh.Block(radii, angles, Wall, FarField, "from", "to")
            .WithPeriodic("from", "to")
            .Transform(polar => new(polar.X1 * double.CosPi(polar.X2), polar.X1 * double.SinPi(polar.X2)), order: 4);
    }

    public static SolveOptions Options(double endTime) =>
        new()
        {
            EndTime = endTime,
            SampleTimes =
            [
                .. Enumerable.Range(Intervals, Intervals + 1).Select(i => endTime * (i / (2.0 * Intervals))),
            ],
        };

    public static FlowProblem Problem(double reynolds)
    {
        var gas = new Gas { Viscosity = 1 / reynolds };
        double pressure = 1 / (gas.HeatCapacityRatio * Mach * Mach);
        var stream = gas.StateOf(1, 1, 0, pressure);
        return new()
        {
            Gas = gas,

            // A push across the wake starts the shedding, which rounding alone would take far longer to do.
            InitialState = x => gas.StateOf(1, 1, 0.5 * Math.Exp(-Math.Pow(x.X1 - 1.5, 2) - x.X2 * x.X2), pressure),
            Boundaries =
            {
                [Wall] = BoundaryCondition.AdiabaticWall(),
                [FarField] = BoundaryCondition.FarField(stream),
            },
            Sponges =
            [
                Sponge.RunningMean(
                    x => double.Hypot(x.X1, x.X2) / SpongeRadius - 1,
                    damping: 0.5,
                    averagingTime: 5,
                    _ => stream
                ),
            ],
        };
    }

    /// <summary>The signal whose frequency is the Strouhal number.</summary>
    public static IEnumerable<double> Lift(FlowSolution flow) => flow.ForceSeries(Wall).Select(force => force.X2);
}
