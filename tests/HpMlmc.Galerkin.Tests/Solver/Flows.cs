namespace HpMlmc.Galerkin.Tests;

internal static class Flows
{
    public static FlowSolution Solve(Mesh mesh, int degree, FlowProblem problem, double endTime) =>
        new FlowSolver(new(mesh, degree)).Solve(problem, new() { EndTime = endTime });

    /// <summary>Bends the square (−1, 1)², and keeps it periodic.</summary>
    public static Point Bend(Point point) => new(
        point.X1 + 0.08 * Math.Sin(Math.PI * point.X1) * Math.Sin(Math.PI * point.X2),
        point.X2 + 0.06 * Math.Sin(Math.PI * point.X1) * Math.Cos(Math.PI * point.X2));

    public static double Size(State state) => Math.Abs(state.Density) + Math.Abs(state.Momentum1) + Math.Abs(state.Momentum2) + Math.Abs(state.Energy);

    public static double Distance(FlowSolution a, FlowSolution b) => a.NodalStates.Zip(b.NodalStates, (x, y) => Size(x - y)).Max();

    public static State Total(FlowSolution solution) =>
        solution.NodalStates.Zip(solution.Discretization.Weights, (state, weight) => weight * state).Aggregate((a, b) => a + b);

    public static Dictionary<string, BoundaryCondition> All(Mesh mesh, BoundaryCondition condition) => mesh.BoundaryNames.ToDictionary(name => name, _ => condition);
}
