using HpMlmc.Galerkin;

namespace OpenCavity;

/// <summary>A laminar boundary layer over an open cavity, and the pressure signal above the cavity.</summary>
internal sealed record CavityFlow(double EndTime)
{
    public const double DefaultEndTime = 500;
    public const double SampleInterval = 0.1;

    public static readonly Point Probe = new(1.57, 0);

    private static readonly Gas Air = new()
    {
        GasConstant = 287.058,
        PrandtlNumber = 0.7,
        Viscosity = 1.0 / 1500,
    };

    /// <summary>The samples in each of the spectrum's two blocks, which overlap by half.</summary>
    public int BlockLength => 2 * (int)Math.Floor(2 * EndTime);

    /// <summary>Samples the probe over the last 60% of the time, once the start has washed out.</summary>
    public SolveOptions Options =>
        new()
        {
            EndTime = EndTime,
            Probes = [Probe],
            SampleTimes = [.. Enumerable.Range(0, 3 * BlockLength / 2).Select(i => 0.4 * EndTime + i * SampleInterval)],
        };

    /// <param name="thickness">The boundary layer's δ₉₉ at the lip.</param>
    /// <param name="pressure">The free stream's pressure p⁰, which sets the Mach number.</param>
    public static FlowProblem Problem(double thickness, double pressure)
    {
        var layer = BlasiusLayer.WithThickness(thickness, at: 0, Air.Viscosity, speed: 1);
        var freeStream = Air.StateOf(1, 1, 0, pressure);
        return new()
        {
            Gas = Air,
            InitialState = Layer,
            Boundaries =
            {
                ["inflow"] = BoundaryCondition.Dirichlet(Layer),
                ["outflow"] = BoundaryCondition.PressureOutflow(pressure),
                ["wall"] = BoundaryCondition.IsothermalWall(Air.Temperature(freeStream)),
            },
            Sponges =
            [
                Sponge.RunningMean(
                    point => Math.Max(point.X1 - 8.6, point.X2 - 7.2),
                    damping: 1,
                    averagingTime: 2,
                    _ => freeStream
                ),
            ],
        };

        State Layer(Point point)
        {
            var (v1, v2) = layer.Velocity(point);
            return Air.StateOf(1, v1, v2, pressure);
        }
    }

    /// <summary>The mean of the probe's pressure, its root mean square about the mean, and its spectrum.</summary>
    public (double Mean, double Rms, AmplitudeSpectrum Spectrum) Analyse(FlowSolution solution)
    {
        double[] pressures = [.. solution.ProbeSeries(Probe).Select(Air.Pressure)];
        double mean = pressures.Average();
        return (
            mean,
            Math.Sqrt(pressures.Average(p => (p - mean) * (p - mean))),
            AmplitudeSpectrum.Of(pressures, SampleInterval, BlockLength)
        );
    }
}
