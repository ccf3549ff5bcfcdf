namespace HpMlmc.Galerkin.Tests;

internal static class Flows
{
    /// <summary>
    /// No wave of it comes to rest, where Roe's flux has a kink that would hide a high order in time.
    /// </summary>
    public static FlowProblem SupersonicWave =>
        new()
        {
            Gas = new() { Viscosity = 0.01 },
            InitialState = x =>
                new Gas().StateOf(
                    1 + 0.2 * Math.Sin(Math.PI * (x.X1 + x.X2)),
                    2.5,
                    2 + 0.1 * Math.Cos(Math.PI * x.X1),
                    1
                ),
        };

    public static FlowSolution Solve(Mesh mesh, int degree, FlowProblem problem, double endTime) =>
        new FlowSolver(new(mesh, degree)).Solve(problem, new() { EndTime = endTime });

    /// <summary>How far a uniform flow moves from its state in a few steps.</summary>
    public static double DriftOfUniformFlow(Mesh mesh)
    {
        var state = new Gas().StateOf(1, 0.3, 0.2, 1);
        var boundaries = All(mesh, BoundaryCondition.Dirichlet(_ => state));
        var solution = Solve(mesh, 3, new() { InitialState = _ => state, Boundaries = boundaries }, 0.05);
        return solution.NodalStates.Max(node => Size(node - state));
    }

    /// <summary>Bends the square (−1, 1)², and keeps it periodic.</summary>
    public static Point Bend(Point point) =>
        new(
            point.X1 + 0.08 * Math.Sin(Math.PI * point.X1) * Math.Sin(Math.PI * point.X2),
            point.X2 + 0.06 * Math.Sin(Math.PI * point.X1) * Math.Cos(Math.PI * point.X2)
        );

    public static double Size(State state) =>
        Math.Abs(state.Density) + Math.Abs(state.Momentum1) + Math.Abs(state.Momentum2) + Math.Abs(state.Energy);

    public static double Distance(FlowSolution a, FlowSolution b) =>
        a.NodalStates.Zip(b.NodalStates, (x, y) => Size(x - y)).Max();

    public static State Total(FlowSolution solution) =>
        solution
            .NodalStates.Zip(solution.Discretization.Weights, (state, weight) => weight * state)
            .Aggregate((a, b) => a + b);

    public static Dictionary<string, BoundaryCondition> All(Mesh mesh, BoundaryCondition condition) =>
        mesh.BoundaryNames.ToDictionary(name => name, _ => condition);
}
