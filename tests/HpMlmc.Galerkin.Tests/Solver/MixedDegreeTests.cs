using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

/// <summary>A degree for each element.</summary>
public class MixedDegreeTests
{
    private static readonly Gas Air = new() { Viscosity = 0.002 };

    internal static Discretization AtRandom(Discretization grid, int least = 2, int most = 5)
    {
        var random = new Random(grid.Mesh.ElementCount);
        return grid.WithDegrees(_ => random.Next(least, most + 1));
    }

    // Each element hands its degree to its children. With viscosity, an even degree tends to the order q.
    [TestCase(0, 3)]
    [TestCase(0.01, 2)]
    public void ConvergesAtTheOrderOfTheLeastDegree(double viscosity, int least)
    {
        var (flow, coarse) = (new ManufacturedFlow(0.3, 1, viscosity), AtRandom(new(ManufacturedFlow.Square(32), 1)));
        var fine = new Discretization(coarse.Mesh.Refine(), 1).WithDegrees(
            coarse.Degrees.SelectMany(degree => Enumerable.Repeat(degree, 4))
        );
        double Error(Discretization grid) =>
            flow.Error(new FlowSolver(grid).Solve(flow.Problem, new() { EndTime = 0.05 }));
        double order = Math.Log2(Error(coarse) / Error(fine));
        TestContext.Out.WriteLine($"order {order:F2}");
        Assert.That(order, Is.InRange(least - 0.3, 3.5));
    }

    [TestCase("smooth", FlowPrecision.Double, 1e-12)]
    [TestCase("smooth", FlowPrecision.Single, 1e-5)]
    [TestCase("multirate", FlowPrecision.Double, 1e-12)]
    [TestCase("blast", FlowPrecision.Double, 1e-12)]
    public void MassMomentumAndEnergyAreConserved(string name, FlowPrecision precision, double rounding)
    {
        var grid = new Discretization(ManufacturedFlow.Square(7).Transform(Flows.Bend, 6), 1)
        {
            Precision = precision,
            Scheme = name == "multirate" ? RungeKuttaScheme.Multirate : RungeKuttaScheme.FourthOrder,
            ShockCapturing = name == "blast" ? new() : null,
        };
        var problem = new FlowProblem
        {
            Gas = Air,
            InitialState = point =>
                name != "blast" ? Air.StateOf(1 + 0.3 * double.SinPi(point.X1), 0.5, double.CosPi(point.X1), 1)
                : double.Hypot(point.X1, point.X2) < 0.4 ? Air.StateOf(1, 0.3, 0, 10)
                : Air.StateOf(0.05, 0, 0.2, 0.01),
        };
        var solver = new FlowSolver(AtRandom(grid));
        var (start, end) = (
            solver.Solve(problem, new() { EndTime = 0 }),
            solver.Solve(problem, new() { EndTime = 0.3 })
        );
        double drift = Flows.Size(Flows.Total(end) - Flows.Total(start));
        TestContext.Out.WriteLine($"drift {drift:0.0e0} in {end.Steps} steps");
        Assert.That(drift, Is.LessThan(rounding));
    }

    // The lowest degree does not resolve the order 4 of the mesh.
    [Test]
    public void UniformFlowStaysUniformOnACurvedUnstructuredMesh([Values] bool isMoved)
    {
        var (mesh, uniform) = (MeshProbe.Read("hole-4-v4-binary"), Air.StateOf(1, 0.4, -0.3, 1));
        var problem = new FlowProblem
        {
            Gas = Air,
            InitialState = _ => uniform,
            Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(_ => uniform)),
            Deformation = isMoved ? point => new(point.X1 + 0.1 * Math.Sin(point.X2), point.X2) : null,
        };
        var solution = new FlowSolver(AtRandom(new(mesh, 1), least: 1, most: 4)).Solve(
            problem,
            new() { EndTime = 0.3 }
        );
        Assert.That(solution.NodalStates.Max(state => Flows.Size(state - uniform)), Is.LessThan(1e-12));
    }

    [Test]
    public void NeitherThreadsNorVectorWidthsChangeTheResult([Values] bool isMultirate)
    {
        var scheme = isMultirate ? RungeKuttaScheme.Multirate : RungeKuttaScheme.FourthOrder;
        var grid = AtRandom(new(CavityMesh.Create(957), 1) { Scheme = scheme }, most: 3);
        FlowSolution Solve(int bits, int threads) =>
            new FlowSolver(grid, bits).Solve(CavityFlow.Problem(0.38, 1.8), new() { EndTime = 0.2, Threads = threads });
        var (alone, narrow) = (Solve(256, threads: 1), Solve(128, threads: 1));
        Assert.That(Solve(256, threads: 2).NodalStates.SequenceEqual(alone.NodalStates));
        Assert.That(Flows.Distance(alone, narrow), Is.LessThan(1e-12));
        Assert.That(narrow.NodeStages, Is.EqualTo(alone.NodeStages));
    }

    [Test]
    public void EqualDegreesAreTheUniformDiscretization()
    {
        var (grid, problem) = (new Discretization(ManufacturedFlow.Square(5), 3), new ManufacturedFlow(0.2, 1).Problem);
        var listed = new FlowSolver(grid.WithDegrees(_ => 3)).Solve(problem, new() { EndTime = 0.1 });
        Assert.That(listed.NodalStates.SequenceEqual(Flows.Solve(grid.Mesh, 3, problem, 0.1).NodalStates));
    }

    [Test]
    public void PointsOfAWallSumToItsForce()
    {
        var solution = new FlowSolver(AtRandom(new(Cylinder.Mesh(5, 6), 1), least: 1, most: 4)).Solve(
            Cylinder.Problem(20),
            new() { EndTime = 1 }
        );
        double drag = solution
            .Along("wall")
            .Sum(point => point.Length * (point.Pressure * point.Normal.X1 - point.Friction * point.Normal.X2));
        Assert.That(drag, Is.EqualTo(solution.ForceOn("wall").X1).Within(1e-11));
    }

    [Test]
    public void FileShowsTheDegreesAndThePolynomials()
    {
        using var directory = new ScratchDirectory();
        var grid = new Discretization(MeshProbe.UnitSquare(2, 1), 1).WithDegrees([2, 4]);
        var problem = new FlowProblem
        {
            InitialState = x => Air.StateOf(1 + x.X1 * x.X1, 0, 0, 1),
            Boundaries = Flows.All(grid.Mesh, BoundaryCondition.SlipWall),
        };
        var solution = new FlowSolver(grid).Solve(problem, new() { EndTime = 0 });
        solution.WriteVtu(directory["flow.vtu"]);
        var file = Meshio.Read(directory["flow.vtu"]);
        Assert.That(file.Fields["degree"].Select(row => row[0]).Distinct(), Is.EqualTo(new[] { 2.0, 4 }));
        Assert.That(
            file.Fields["density"].Select(row => row[0]),
            Is.EqualTo(file.Points.Select(x => 1 + x[0] * x[0])).Within(1e-13)
        );
        Assert.That(solution.Integrate((_, state) => state.Density), Is.EqualTo(4.0 / 3).Within(1e-13));
        Assert.That(solution.At(new(0.75, 0.3)).Density, Is.EqualTo(1.5625).Within(1e-13));
    }

    [TestCase(new[] { 2 }, "needs as many degrees, not 1")]
    [TestCase(new[] { 2, 2, 2 }, "not more")]
    [TestCase(new[] { 2, 0 }, "element 1 must be from 1 to 10, not 0")]
    public void BadDegreesAreNamed(int[] degrees, string told) =>
        Assert.That(
            () => new Discretization(MeshProbe.UnitSquare(2, 1), 1).WithDegrees(degrees),
            Throws.ArgumentException.With.Message.Contain(told)
        );
}
