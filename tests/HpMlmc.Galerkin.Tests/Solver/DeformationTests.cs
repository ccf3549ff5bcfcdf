using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class DeformationTests
{
    private static readonly Gas Air = new() { Viscosity = 0.002 };
    private static readonly State Uniform = Air.StateOf(1, 0.4, -0.3, 1);

    [Test]
    public void UniformFlowStaysUniformUnderRandomMaps(
        [Values(0, 1, 3, 6)] int degree,
        [Values] FlowPrecision precision
    )
    {
        var random = new Random(degree);
        foreach (var mesh in new[] { MeshProbe.Read("hole-4-v4-binary"), Box(5) })
        {
            var solver = new FlowSolver(new(mesh, degree) { Precision = precision });
            for (int sample = 0; sample < 3; sample++)
            {
                double[] r = [.. Enumerable.Range(0, 6).Select(_ => 2 * random.NextDouble() - 1)];
                var problem = UniformFlow(mesh, x =>
                    new(
                        x.X1 + 0.05 * r[0] * Math.Sin(3 * r[1] * x.X1 + 2 * x.X2 + r[2]),
                        x.X2 + 0.05 * r[3] * Math.Cos(2 * x.X1 + 3 * r[4] * x.X2 + r[5])
                    )
                );
                double drift = solver
                    .Solve(problem, new() { EndTime = 0.1 })
                    .NodalStates.Max(s => Flows.Size(s - Uniform));
                Assert.That(drift, Is.LessThan(precision == FlowPrecision.Single ? 1e-4 : 1e-12));
            }
        }
    }

    [Test]
    public void MovedMeshSolvesAsATransformedOneAndLeavesNoTrace([Values("bent", "sheared", "stretched")] string name)
    {
        Func<Point, Point> map = name switch
        {
            "bent" => Flows.Bend,
            "sheared" => x => new(x.X1 + 0.3 * x.X2, x.X2),
            _ => x => new(x.X1, 1.5 * x.X2),
        };
        var (flow, mesh) = (new ManufacturedFlow(0.2, 1, 0.01), Box(6));
        var problem = flow.Problem with { Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(flow.Exact)) };
        var options = new SolveOptions
        {
            EndTime = 0.1,
            SampleTimes = [0.05],
            Probes = [new(0.1, 0.2)],
        };
        var solver = new FlowSolver(new(mesh, 3));
        var before = solver.Solve(problem, options);
        var moved = solver.Solve(problem with { Deformation = map }, options);
        var expected = new FlowSolver(new(mesh.Transform(map, 4), 3)).Solve(problem, options);

        Assert.That(Flows.Distance(moved, expected), Is.LessThan(1e-11));
        Assert.That(moved.ForceOn("all").X1, Is.EqualTo(expected.ForceOn("all").X1).Within(1e-11));
        Assert.That(flow.Error(moved), Is.EqualTo(flow.Error(expected)).Within(1e-11));
        var probe = options.Probes[0];
        Assert.That(Flows.Size(moved.ProbeSeries(probe)[0] - expected.ProbeSeries(probe)[0]), Is.LessThan(1e-11));
        Assert.That(solver.Solve(problem, options).NodalStates, Is.EqualTo(before.NodalStates));
    }

    // At degree 2 the fold lies between the nodes that the map moves.
    [Test]
    public void FoldIsBlamedOnTheMap([Values(2, 3)] int degree)
    {
        var solver = new FlowSolver(new(Mesh.PeriodicBox(new(0, 0), new(1, 1), 3, 3), degree));
        var problem = new FlowProblem
        {
            InitialState = _ => Uniform,
            Deformation = x => new(x.X1 + 1.1 * double.SinPi(2 * x.X1) / Math.Tau, x.X2),
        };
        Assert.That(
            () => solver.Solve(problem, new() { EndTime = 1 }),
            Throws.ArgumentException.With.Message.Contains("The deformation inverts element")
        );
    }

    [Test]
    public void BadMapsAreRefusedWithThePlace()
    {
        var solver = new FlowSolver(new(ManufacturedFlow.Square(4), 2));
        string Refusal(Func<Point, Point> map) =>
            Assert
                .Throws<ArgumentException>(() =>
                    solver.Solve(new() { InitialState = _ => Uniform, Deformation = map }, new() { EndTime = 1 })
                )
                .Message;

        Assert.That(
            Refusal(x => x.DistanceTo(new(0.5, 0.5)) < 0.01 ? new(0.2, 0.2) : x),
            Does.Contain("inverts element 10 at (0.5, 0.").Or.Contain("inverts element 10 at (0.375, 0.")
        );
        Assert.That(Refusal(x => new(-x.X1, x.X2)), Does.Contain("inverts element 0 at (-1, -1)"));
        Assert.That(Refusal(x => new(x.X1, 0)), Does.Contain("inverts"));
        Assert.That(Refusal(x => new(x.X1, x.X2 * (2 + x.X1))), Does.Contain("periodic pairs"));
        Assert.That(Refusal(x => new(Math.Sqrt(x.X1), x.X2)), Does.Contain("moves (-1, -1)").And.Contain("not finite"));
        var solution = solver.Solve(
            new() { InitialState = _ => Uniform, Deformation = Flows.Bend },
            new() { EndTime = 0.1 }
        );
        Assert.That(Flows.Size(solution.At(new(0.3, 0.3)) - Uniform), Is.LessThan(1e-12));
    }

    private static Mesh Box(int cells) =>
        Mesh.Block(GridLines.Uniform(-1, 1, cells), GridLines.Uniform(-1, 1, cells), "all");

    private static FlowProblem UniformFlow(Mesh mesh, Func<Point, Point> map) =>
        new()
        {
            Gas = Air,
            InitialState = _ => Uniform,
            Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(_ => Uniform)),
            Deformation = map,
        };
}
