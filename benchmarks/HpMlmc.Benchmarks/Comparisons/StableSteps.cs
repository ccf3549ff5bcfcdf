using HpMlmc.Galerkin;

namespace HpMlmc.Benchmarks;

/// <summary>
/// Finds the longest stable step by trial: in a uniform flow with a little noise, the noise must not grow.
/// </summary>
internal static class StableSteps
{
    private const int Steps = 150;
    private const double Noise = 1e-9,
        Growth = 1e3;

    /// <summary>
    /// Flows whose eigenvalues reach out in different directions. Viscosity limits the step of the last.
    /// </summary>
    public static Case[] Cases { get; } =
    [
        new("at rest", Speed: 0, Height: 1, Viscosity: 0),
        new("thin cells", Speed: 0.7, Height: 0.05, Viscosity: 0),
        new("Mach 5", Speed: 6, Height: 30, Viscosity: 0),
        new("viscous", Speed: 0.7, Height: 1, Viscosity: 100),
    ];

    /// <summary>The largest stable Courant number, to within 1%.</summary>
    public static double Limit(Case flow, int degree, RungeKuttaScheme scheme)
    {
        var (stable, unstable) = (0.5, 4.0);
        while (unstable > 1.01 * stable)
        {
            double middle = Math.Sqrt(stable * unstable);
            (stable, unstable) = IsStable(flow, degree, scheme, middle) ? (middle, unstable) : (stable, middle);
        }

        return stable;
    }

    public static bool IsStable(Case flow, int degree, RungeKuttaScheme scheme, double courantNumber)
    {
        var (gas, random) = (new Gas { Viscosity = flow.Viscosity }, new Random(1));
        var uniform = gas.StateOf(1, flow.Speed, 0, 1);
        double Draw() => Noise * (random.NextDouble() - 0.5);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => uniform + new State(Draw(), Draw(), Draw(), Draw()),
        };
        var mesh = Mesh.PeriodicBox(new(0, 0), new(4, 4 * flow.Height), 4, 4);
        var grid = new Discretization(mesh, degree) { Scheme = scheme, CourantNumber = courantNumber };
        double sound = gas.SoundSpeed(uniform);
        double diffusivity = flow.Viscosity * gas.HeatCapacityRatio / gas.PrandtlNumber;
        double step = grid.Limits.Step(
            flow.Speed + sound + sound / flow.Height,
            diffusivity * (1 + Math.Pow(flow.Height, -2))
        );
        try
        {
            return new FlowSolver(grid)
                .Solve(problem, new() { EndTime = Steps * step })
                .NodalStates.Select(state => state - uniform)
                .All(left => Math.Abs(left.Energy) + Math.Abs(left.Momentum2) < Growth * Noise * uniform.Energy);
        }
        catch (FlowBreakdownException)
        {
            return false;
        }
    }

    /// <summary>A flow along x₁ over cells of unit width.</summary>
    internal sealed record Case(string Name, double Speed, double Height, double Viscosity);
}
