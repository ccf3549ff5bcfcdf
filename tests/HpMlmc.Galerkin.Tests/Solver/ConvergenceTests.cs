using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class ConvergenceTests
{
    // The order is q + 1 without viscosity and for odd q. With viscosity an even q tends to order q.
    [TestCase(1, 0, 64, 2)]
    [TestCase(2, 0, 64, 3)]
    [TestCase(3, 0, 32, 4)]
    [TestCase(4, 0, 32, 5)]
    [TestCase(3, 0.01, 32, 4)]
    [TestCase(5, 0.01, 16, 6)]
    [TestCase(2, 0.05, 32, 2)]
    [TestCase(4, 0.05, 16, 4)]
    public void OrderInSpace(int degree, double viscosity, int coarse, int order) =>
        Assert.That(Order(ManufacturedFlow.Square(coarse), degree, viscosity), Is.InRange(order - 0.3, order + 1.0));

    [Test]
    public void DegreeZeroIsOfFirstOrder() =>
        Assert.That(Order(ManufacturedFlow.Square(128), 0, 0), Is.EqualTo(1).Within(0.2));

    [TestCase(1)]
    [TestCase(3)]
    public void OrderOnADistortedMesh(int geometry) =>
        Assert.That(Order(ManufacturedFlow.Square(32).Transform(Flows.Bend, geometry), 3, 0.01), Is.InRange(3.7, 5));

    // BR1 reaches order q + 1 only on regular meshes. On this one the viscous terms fall between q and q + 1.
    [TestCase(0, 3.7)]
    [TestCase(0.01, 3.5)]
    public void OrderOnAnUnstructuredMeshWithDirichletBoundaries(double viscosity, double least)
    {
        var flow = new ManufacturedFlow(0.3, 1, viscosity);
        var mesh = MeshProbe
            .Read("hole-3-v4-binary")
            .Transform(point => new(0.2 * point.X1, 0.2 * point.X2), 3)
            .Refine(4);
        var problem = flow.Problem with { Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(flow.Exact)) };
        double order = Math.Log2(
            flow.Error(Flows.Solve(mesh, 3, problem, 0.02)) / flow.Error(Flows.Solve(mesh.Refine(), 3, problem, 0.02))
        );
        TestContext.Out.WriteLine($"order {order:F2}");
        Assert.That(order, Is.InRange(least, 5));
    }

    // Each mesh is read from a file of its own, with its vertices shaken and its diagonals drawn at random.
    [TestCase(12, 0.05)]
    [TestCase(16, ManufacturedFlow.EndTime, Explicit = true, Category = "Slow")]
    public void OrderOnTriangles(int coarse, double endTime)
    {
        var flow = new ManufacturedFlow(0.3, 1);
        double Error(int cells)
        {
            var random = new Random(cells);
            double Shake(double x) => Math.Abs(x) < 1 ? x + (random.NextDouble() - 0.5) * 0.6 / cells : x;
            var sketch = new GmshSketch { Map = p => p.Magnitude < 1 ? new(Shake(p.X1), Shake(p.X2)) : p }
                .Block(new(-1, -1), new(1, 1), cells, triangles: true)
                .Periodic(new(1, -1), new(1, 1), new(2, 0))
                .Periodic(new(-1, 1), new(1, 1), new(0, 2));
            return flow.Error(Flows.Solve(GmshText.Parse(sketch.ToString()), 3, flow.Problem, endTime));
        }

        double order = Math.Log2(Error(coarse) / Error(2 * coarse));
        TestContext.Out.WriteLine($"order {order:F2}");
        Assert.That(order, Is.InRange(3.5, 5));
    }

    [TestCase(3)]
    [TestCase(4)]
    [TestCase(2)]
    public void OrderInTime(int order)
    {
        var scheme = order switch
        {
            3 => RungeKuttaScheme.ThirdOrder,
            4 => RungeKuttaScheme.FourthOrder,
            _ => new([0, -1], [1, 0.5], 0.3, 0.4),
        };
        FlowSolution Solve(int steps) =>
            new FlowSolver(new(ManufacturedFlow.Square(8), 4) { Scheme = scheme }).Solve(
                new ManufacturedFlow(0.2, 1).Problem,
                new()
                {
                    EndTime = 0.125,
                    SampleTimes = [.. Enumerable.Range(1, steps).Select(step => 0.125 * step / steps)],
                }
            );
        double observed = Math.Log2(Flows.Distance(Solve(64), Solve(128)) / Flows.Distance(Solve(128), Solve(256)));
        TestContext.Out.WriteLine($"order {observed:F2}");
        Assert.That(observed, Is.EqualTo(order).Within(0.15));
    }

    [Test]
    public void EveryDegreeIsStableAtItsOwnStep(
        [Range(0, 10)] int degree,
        [Values(0, 0.3)] double viscosity,
        [Values] bool walls
    )
    {
        var gas = new Gas { Viscosity = viscosity };
        var channel = Mesh.Block(
                GridLines.Uniform(-1, 1, 4),
                GridLines.Uniform(-1, 1, 4),
                "left",
                "right",
                "bottom",
                "top"
            )
            .WithPeriodic("left", "right");
        var (mesh, rest) = (
            walls ? channel : channel.WithPeriodic("bottom", "top"),
            gas.StateOf(1, 0.5, walls ? 0 : 0.3, 1)
        );
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = point => (1 + 1e-6 * Math.Sin(1e4 * point.X1 * point.X2 + 77 * point.X1)) * rest,
        };
        foreach (var scheme in new[] { RungeKuttaScheme.ThirdOrder, RungeKuttaScheme.FourthOrder })
        {
            var solver = new FlowSolver(new(mesh, degree) { Scheme = scheme });
            var solution = solver.Solve(
                problem with
                {
                    Boundaries = Flows.All(mesh, BoundaryCondition.IsothermalWall(1, _ => (0.5, 0))),
                },
                new() { EndTime = viscosity > 0 ? 20.0 / Math.Pow(degree + 1, 3) : 30.0 / (degree + 1) }
            );
            Assert.That(solution.NodalStates.Max(state => Flows.Size(state - rest)), Is.LessThan(3e-5));
        }
    }

    private static double Order(Mesh mesh, int degree, double viscosity)
    {
        var flow = new ManufacturedFlow(0.3, 1, viscosity);
        double Error(Mesh on) => flow.Error(Flows.Solve(on, degree, flow.Problem, 0.1));
        double order = Math.Log2(Error(mesh) / Error(mesh.Refine()));
        TestContext.Out.WriteLine($"order {order:F2}");
        return order;
    }
}
