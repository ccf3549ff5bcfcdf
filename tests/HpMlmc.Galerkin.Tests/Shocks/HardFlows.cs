namespace HpMlmc.Galerkin.Tests;

/// <summary>Flows in two dimensions that shock capturing finds hard.</summary>
internal static class HardFlows
{
    /// <summary>A jet at Mach 80 enters gas at rest.</summary>
    public static FlowSolution Jet(int rows, int degree, ShockCapturing capturing, CancellationToken token = default)
    {
        var gas = new Gas { HeatCapacityRatio = 5.0 / 3 };
        var (still, jet) = (gas.StateOf(0.5, 0, 0, 0.4127), gas.StateOf(5, 30, 0, 0.4127));
        var mesh = Mesh.Block(GridLines.Uniform(0, 1, 2 * rows), GridLines.Uniform(-0.25, 0.25, rows), "edge");
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => still,
            Boundaries =
            {
                ["edge"] = BoundaryCondition.Dirichlet(x => x.X1 < 1e-9 && Math.Abs(x.X2) < 0.05 ? jet : still),
            },
        };
        return new FlowSolver(new(mesh, degree) { ShockCapturing = capturing }).Solve(
            problem,
            new() { EndTime = 0.02 },
            null,
            token
        );
    }

    /// <summary>∫ρv₂²/2 at t = 2 in the shear layers of Fjordholm, Käppeli, Mishra and Tadmor.</summary>
    public static double TransverseEnergy(int seed, ShockCapturing capturing)
    {
        var random = new Random(seed);
        Func<double, double> Interface(double height)
        {
            (double Size, double Phase)[] waves =
            [
                .. Enumerable.Range(0, 10).Select(_ => (random.NextDouble(), 2 * random.NextDouble() - 1)),
            ];
            return x =>
                height
                + 0.01
                    * waves.Select((wave, k) => wave.Size * double.CosPi(wave.Phase + 2 * (k + 1) * x)).Sum()
                    / waves.Sum(wave => wave.Size);
        }

        var (gas, lower, upper) = (new Gas(), Interface(0.25), Interface(0.75));
        var problem = new FlowProblem
        {
            InitialState = x =>
                x.X2 > lower(x.X1) && x.X2 < upper(x.X1) ? gas.StateOf(2, -0.5, 0, 2.5) : gas.StateOf(1, 0.5, 0, 2.5),
        };
        return new FlowSolver(new(Mesh.PeriodicBox(new(0, 0), new(1, 1), 16, 16), 3) { ShockCapturing = capturing })
            .Solve(problem, new() { EndTime = 2 })
            .Integrate((_, state) => state.Momentum2 * state.Velocity2 / 2);
    }
}
