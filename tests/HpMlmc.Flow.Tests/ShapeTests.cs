using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Flow.Tests;

public class ShapeTests
{
    private static readonly Gas Gas = new();
    private static readonly Point Corner = new(1, 1);
    private static readonly RandomInputs Inputs = new() { { "height", new ContinuousUniform(0.5, 1.5) } };
    private static readonly SolveOptions Options = new()
    {
        EndTime = 0,
        SampleTimes = [0],
        Probes = [Corner],
    };

    private static readonly FlowHierarchy Square = FlowHierarchy.HP(
        Mesh.Block(GridLines.Uniform(0, 1, 2), GridLines.Uniform(0, 1, 2), "rest", "right", "rest", "rest"),
        1,
        2
    );

    [Test]
    public async Task QuantitiesFollowTheShapeAndFieldsStayOnTheUndeformedMesh()
    {
        var solver = new FlowLevelSolver(Square, y => Layered(y["height"]), Options)
        {
            OptionsFor = (_, y) => Options with { Probes = [new(1, y["height"])] },
        };
        var quantities = new Quantities<FlowSolution>
        {
            solver.Field("density", (_, state) => state.Density),
            solver.Integral("mass", (_, state) => state.Density),
            solver.Force("force", "right"),
            solver.Probe("corner", Corner, (_, state) => state.Density),
        };
        var result = await Mlmc.EstimateAsync(
            MlmcModel.Create(Inputs, solver, quantities),
            new() { PilotSamples = [3, 2] }
        );

        double[] heights = [.. Enumerable.Range(0, 3).Select(index => Inputs.Draw(0, 0, index)["height"])];
        var field = result["density"];
        Assert.That(field.Space.Weights.Sum(), Is.EqualTo(1).Within(1e-12));
        Assert.That(field.Means, Is.EqualTo(field.Space.X2.Select(x2 => 1 + heights.Average() * x2)).Within(1e-12));
        Assert.That(result["mass"].Mean, Is.EqualTo(heights.Average(h => h + h * h / 2)).Within(1e-12));
        Assert.That(result["force"].Means, Is.EqualTo(new[] { 2 * heights.Average(), 0 }).Within(1e-12));
        Assert.That(result["corner"].Mean, Is.EqualTo(1 + heights.Average()).Within(1e-12));
    }

    [Test]
    public async Task AnInvertedElementFailsItsSampleWithThePlace()
    {
        var solver = new FlowLevelSolver(Square, y => Layered(y["height"] - 1), new() { EndTime = 0 });
        var mass = solver.Integral("mass", (_, state) => state.Density);
        var failure = await Assert.ThrowsAsync<SampleFailedException>(() =>
            Mlmc.EstimateAsync(Inputs, solver, mass, new() { PilotSamples = [20] })
        );
        Assert.That(failure.Input["height"], Is.LessThan(1));
        Assert.That(failure.Message, Does.Contain("inverts element 0 at (0, 0)"));
    }

    [Test]
    public void OptionsDependOnTheLevelAndTheInput()
    {
        var solver = new FlowLevelSolver(Square, _ => Layered(1), Options)
        {
            OptionsFor = (level, y) => new() { EndTime = level + y["height"] },
        };
        var solution = solver.Solve(1, Inputs.FromValues(0.5), new());
        Assert.That(solution.Time, Is.EqualTo(1.5));
        Assert.That(
            () => solver.Probe("corner", Corner, (_, state) => state.Density).Evaluate(1, solution, new double[1]),
            Throws.ArgumentException.With.Message.Contains("as many probes and sample times")
        );
    }

    private static FlowProblem Layered(double height) =>
        new()
        {
            Deformation = x => new(x.X1, height * x.X2),
            InitialState = x => Gas.StateOf(1 + x.X2, 0, 0, 2),
            Boundaries = { ["rest"] = BoundaryCondition.SlipWall, ["right"] = BoundaryCondition.SlipWall },
        };
}
