using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using SmoothBenchmark;

namespace HpMlmc.Flow.Tests;

public class FieldTests
{
    private static readonly RandomInputs Inputs = new() { { "a", new ContinuousUniform(0.1, 0.3) } };
    private static readonly Mesh Square = ManufacturedFlow.Square(3);

    [Test]
    public void SameInputsOnEveryLevelTelescopeToTheFinest([Values("h", "p", "hp", "curved", "apart")] string method)
    {
        var solver = Solver(
            method switch
            {
                "h" => FlowHierarchy.H(Square, 3, 3),
                "p" => FlowHierarchy.P(Square, 2, 3),
                "hp" => FlowHierarchy.HP(Square, 2, 3),
                "apart" => new(3, level => new(ManufacturedFlow.Square(3 + 2 * level), 2 + level)),
                _ => FlowHierarchy.HP(
                    Square.Transform(point => point with { X2 = point.X2 + 0.1 * Math.Sin(Math.PI * point.X1) }, 3),
                    2,
                    3
                ),
            }
        );
        var model = MlmcModel.Create(
            new() { { "a", new DiscreteUniform(1, 1) } },
            Scaled(solver),
            solver.Field("p", (gas, state) => gas.Pressure(state))
        );
        var field = Mlmc.EstimateAsync(model, new() { PilotSamples = [2, 2, 2] }).Result.Quantities[0];
        var alone = new FlowLevelSolver(
            new(1, _ => solver.Hierarchy[2]),
            y => new ManufacturedFlow(0.2, 1).Problem,
            new() { EndTime = 0.05 }
        );
        var finest = Mlmc.EstimateAsync(
            Inputs,
            alone,
            alone.Field("p", (gas, state) => gas.Pressure(state)),
            new() { PilotSamples = [2] }
        ).Result.Quantities[0];
        Assert.That(field.Levels[2].MeanNorm, Is.GreaterThan(1e-3));
        Assert.That(field.Means, Is.EqualTo(finest.Means).Within(1e-12));
        Assert.That(field.Space.Weights.Sum(), Is.EqualTo(4).Within(1e-12));
    }

    [Test]
    public async Task MeanAndVarianceCrossTurnedElementsExactly()
    {
        // A polynomial of the coarse degree is the same on both levels, however the fine elements are numbered and
        // turned.
        Point[] vertices = [.. Enumerable.Range(0, 9).Select(i => new Point(i % 3, i / 3))];
        var coarse = Mesh.FromQuadrilaterals(vertices, [(0, 2, 8, 6)], (_, _) => "wall");
        var fine = Mesh.FromQuadrilaterals(vertices, [(8, 7, 4, 5), (1, 4, 3, 0), (4, 1, 2, 5), (3, 4, 7, 6)], (_, _) =>
            "wall"
        );
        static double Shape(double x1, double x2) => 1 + x1 * x1 + 0.3 * x1 * x2 * x2;
        var solver = new FlowLevelSolver(
            new(2, level => new(level == 0 ? coarse : fine, 2 + level)),
            y =>
                new()
                {
                    InitialState = point => new(y["a"] * Shape(point.X1, point.X2), 0, 0, 1),
                    Boundaries = { ["wall"] = BoundaryCondition.SlipWall },
                },
            new() { EndTime = 0 }
        );
        var result = await Mlmc.EstimateAsync(
            Inputs,
            solver,
            solver.Field("density", (_, state) => state.Density),
            new() { PilotSamples = [50, 5] }
        );
        double[] drawn = [.. Enumerable.Range(0, 50).Select(index => Inputs.Draw(0, 0, index)["a"])];
        var (mean, variance) = MathNet.Numerics.Statistics.Statistics.MeanVariance(drawn);
        var field = result.Quantities[0];
        double[] shape = [.. field.Space.X1.Zip(field.Space.X2, Shape)];
        Assert.That(field.Levels[1].MeanNorm, Is.LessThan(1e-13));
        Assert.That(field.Means, Is.EqualTo(shape.Select(value => mean * value)).Within(1e-13));
        Assert.That(field.Variances, Is.EqualTo(shape.Select(value => variance * value * value)).Within(1e-13));

        using var directory = new ScratchDirectory();
        solver.WriteVtu(directory["field.vtu"], result);
        var file = Meshio.Read(directory["field.vtu"]);
        Assert.That(
            file.Fields["density mean"].Select(value => value[0]),
            Is.EqualTo(file.Points.Select(p => mean * Shape(p[0], p[1]))).Within(1e-12)
        );
        Assert.That(
            file.Fields["density deviation"].Select(value => value[0]),
            Is.EqualTo(file.Points.Select(p => Math.Sqrt(variance) * Shape(p[0], p[1]))).Within(1e-12)
        );
    }

    [TestCase(2, 3, "different domains")]
    [TestCase(0.1, 3, "different domains")]
    [TestCase(1, 1, "degree falls")]
    public Task FieldThatCannotCrossLevelsIsRefused(double fineSize, int fineDegree, string told)
    {
        var fine = Mesh.PeriodicBox(new(-fineSize, -fineSize), new(fineSize, fineSize), 6, 6);
        var solver = Solver(new(2, level => level == 0 ? new(Square, 2) : new(fine, fineDegree)));
        return Assert.ThatAsync(
            () =>
                Mlmc.EstimateAsync(
                    Inputs,
                    solver,
                    solver.Field("density", (_, state) => state.Density),
                    new() { Tolerance = 1 }
                ),
            Throws.ArgumentException.With.Message.Contains(told)
        );
    }

    [Test]
    public async Task RunThatFailsOnItsFinestLevelStillWritesItsField()
    {
        using var directory = new ScratchDirectory();
        int solves = 0;
        var solver = new FlowLevelSolver(
            FlowHierarchy.HP(Square, 2, 2),
            y => ++solves > 2 ? throw new IOException() : new ManufacturedFlow(y["a"], 1).Problem,
            new() { EndTime = 0.05 }
        );
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(
                Inputs,
                solver,
                solver.Field("density", (_, state) => state.Density),
                new() { Tolerance = 1, Threads = 1 }
            )
        );
        solver.WriteVtu(directory["field.vtu"], failure.PartialResult);
        Assert.That(failure.PartialResult.Levels.Select(level => level.Samples), Is.EqualTo(new[] { 2, 0 }));
        Assert.That(File.ReadAllText(directory["field.vtu"]), Does.Contain("density mean"));
    }

    [Test]
    public void HierarchyThatCannotBeBuiltIsRefusedAtOnce()
    {
        Assert.That(
            () => FlowHierarchy.P(Square, 8, 4),
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("not 11")
        );
        Assert.That(() => FlowHierarchy.H(Square, 3, 40), Throws.ArgumentException.With.Message.Contains("nodes"));
    }

    private static FlowLevelSolver Solver(FlowHierarchy hierarchy) =>
        new(hierarchy, y => new ManufacturedFlow(y["a"], 1).Problem, new() { EndTime = 0.05 });

    private static FlowLevelSolver Scaled(FlowLevelSolver solver) =>
        new(solver.Hierarchy, y => new ManufacturedFlow(0.2 * y["a"], 1).Problem, new() { EndTime = 0.05 });
}
