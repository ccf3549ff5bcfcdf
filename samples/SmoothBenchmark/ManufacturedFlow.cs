using HpMlmc.Galerkin;

namespace SmoothBenchmark;

/// <summary>
/// The wave ρ = ρv₁ = ρv₂ = 2 + A·sin(4π(x₁ + x₂ − f·t)), E = ρ², which a source term makes an exact solution.
/// </summary>
internal sealed record ManufacturedFlow(
    double Amplitude,
    double Frequency,
    double Viscosity = ManufacturedFlow.DefaultViscosity
)
{
    public const double DefaultViscosity = 1e-3;
    public const double EndTime = 1;
    public const double WaveNumber = 4 * Math.PI;

    public FlowProblem Problem
    {
        get
        {
            var gas = new Gas { Viscosity = Viscosity };

            // With φ = 4π(x₁ + x₂ − f·t), the source is byCosine·cos φ + bySine·sin φ + byDoubleSine·sin 2φ.
            double heating = gas.HeatCapacityRatio - 1,
                drift = 2 - Frequency,
                slope = Amplitude * WaveNumber;
            var byCosine = slope * new State(drift, drift + 3 * heating, drift + 3 * heating, 4 * drift + 6 * heating);
            State bySine = new(0, 0, 0, 2 * WaveNumber * slope * Viscosity * gas.HeatCapacityRatio / gas.PrandtlNumber);
            var byDoubleSine = Amplitude * slope * new State(0, heating, heating, drift + 2 * heating);

            // The addition theorems part place from time, which makes the source nearly free.
            double Turn(double time) => WaveNumber * Frequency * time;
            return new()
            {
                Gas = gas,
                InitialState = point => Exact(point, 0),
                Sources =
                [
                    Source.Separable(
                        point => Math.Cos(Phase(point)),
                        t => Math.Cos(Turn(t)) * byCosine - Math.Sin(Turn(t)) * bySine
                    ),
                    Source.Separable(
                        point => Math.Sin(Phase(point)),
                        t => Math.Sin(Turn(t)) * byCosine + Math.Cos(Turn(t)) * bySine
                    ),
                    Source.Separable(point => Math.Cos(2 * Phase(point)), t => -Math.Sin(2 * Turn(t)) * byDoubleSine),
                    Source.Separable(point => Math.Sin(2 * Phase(point)), t => Math.Cos(2 * Turn(t)) * byDoubleSine),
                ],
            };
        }
    }

    /// <summary>The periodic square (−1, 1)².</summary>
    public static Mesh Square(int elementsPerSide) =>
        Mesh.PeriodicBox(new(-1, -1), new(1, 1), elementsPerSide, elementsPerSide);

    public State Exact(Point point, double time)
    {
        double density = 2 + Amplitude * Math.Sin(Phase(point) - WaveNumber * Frequency * time);
        return new(density, density, density, density * density);
    }

    /// <summary>The error of ρv₁ in L2(D).</summary>
    public double Error(FlowSolution solution) =>
        solution.L2Error(state => state.Momentum1, point => Exact(point, solution.Time).Momentum1);

    private static double Phase(Point point) => WaveNumber * (point.X1 + point.X2);
}
