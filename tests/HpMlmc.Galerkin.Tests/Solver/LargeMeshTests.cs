using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Meshes beyond the cache, whose kernels prefetch.</summary>
public class LargeMeshTests
{
    // The wave repeats four times across the square, so one small period holds the whole solution.
    [TestCase(FlowPrecision.Double, 11, 1e-12)]
    [TestCase(FlowPrecision.Single, 15, 1e-5)]
    public void EveryPeriodOfAWaveIsThatOfASmallMesh(FlowPrecision precision, int perPeriod, double tolerance)
    {
        FlowSolution Solve(Mesh mesh) =>
            new FlowSolver(new(mesh, 5) { Precision = precision }).Solve(
                new ManufacturedFlow(0.5, 1).Problem,
                new() { EndTime = 2e-3, Threads = 2 }
            );

        var large = Solve(ManufacturedFlow.Square(4 * perPeriod));
        var small = Solve(Mesh.PeriodicBox(new(0, 0), new(0.5, 0.5), perPeriod, perPeriod));
        var distances = large
            .Discretization.Nodes.Zip(large.NodalStates)
            .Where((_, node) => node % 7 == 0)
            .Select(node => node.Second - small.At(new((node.First.X1 + 1) % 0.5, (node.First.X2 + 1) % 0.5)));
        Assert.That(distances.Max(Flows.Size), Is.LessThan(tolerance));
    }

    [Test]
    public void GasAtRestPressesOnAFloorWithItsPressure()
    {
        var lines = GridLines.Uniform(0, 2, 50);
        var problem = new FlowProblem
        {
            InitialState = _ => new Gas().StateOf(1, 0, 0, 3),
            Boundaries = { ["wall"] = BoundaryCondition.SlipWall, ["floor"] = BoundaryCondition.SlipWall },
        };
        var mesh = Mesh.Block(lines, lines, left: "wall", right: "wall", bottom: "floor", top: "wall");
        var solution = new FlowSolver(new(mesh, 4)).Solve(problem, new() { EndTime = 3e-3, SampleTimes = [0, 1e-3] });
        Assert.That(solution.ForceOn("floor").X2, Is.EqualTo(-6).Within(1e-10));
    }
}
