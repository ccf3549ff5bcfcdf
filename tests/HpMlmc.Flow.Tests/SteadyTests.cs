using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Flow.Tests;

public class SteadyTests
{
    private static readonly Gas Gas = new() { Viscosity = 0.1 };
    private static readonly RandomInputs Inputs = new() { { "gap", new ContinuousUniform(0.8, 1.2) } };
    private static readonly SolveOptions Options = SolveOptions.Until(Settling.OfResidual(1e-9));

    // The meshes are not nested.
    private static readonly FlowHierarchy Channels = new(2, level =>
        new(
            Mesh.Block(
                    GridLines.Uniform(0, 2, 2 + level),
                    GridLines.Uniform(0, 1, 2 + level),
                    "left",
                    "right",
                    "floor",
                    "lid"
                )
                .WithPeriodic("left", "right"),
            degree: 2
        )
    );

    // Another processor changes last bits, as the next input does.
    [Test]
    public void StatedRoundingCoversWhatALastBitDoes()
    {
        var options = SolveOptions.Until(Settling.OfForce("floor", 1e-3));
        var solver = new FlowLevelSolver(Channels, y => Couette(y["gap"]), options);
        double Drag(double gap) => solver.Solve(1, Inputs.FromValues(gap), new()).ForceOn("floor").X1;
        Assert.That(Math.Abs(Drag(Math.BitIncrement(0.9)) / Drag(0.9) - 1), Is.LessThan(solver.Describe(1).Rounding));
    }

    [Test]
    public void ALevelIsTheSameFunctionOfItsInputWhateverCameBefore([Values] bool nominal)
    {
        FlowLevelSolver Make(FlowStart start) => new(Channels, y => Couette(y["gap"]), Options) { Start = start };
        var start = nominal ? FlowStart.FromNominal(Couette(1)) : FlowStart.FromCoarse;
        var (used, context, input) = (Make(start), new SolveContext(), Inputs.FromValues(1.0001));
        used.Solve(1, Inputs.FromValues(0.8), context);
        used.Solve(0, Inputs.FromValues(1.2), context);

        var (solution, cold) = (used.Solve(1, input, context), Make(null).Solve(1, input, new()));
        TestContext.Out.WriteLine($"{solution.Steps} steps against {cold.Steps}");
        Assert.That(solution.NodalStates, Is.EqualTo(Make(start).Solve(1, input, new()).NodalStates));
        Assert.That(solution.ForceOn("floor").X2, Is.EqualTo(cold.ForceOn("floor").X2).Within(1e-5));
        Assert.That(solution.Steps, Is.LessThan(cold.Steps));
        Assert.That(used.Describe(1).Fingerprint, Is.Not.EqualTo(Make(null).Describe(1).Fingerprint));
    }

    [Test]
    public async Task FrictionAndDragFollowTheClosedForm()
    {
        var solver = new FlowLevelSolver(Channels, y => Couette(y["gap"]), Options);
        var quantities = new Quantities<FlowSolution>
        {
            solver.WallFriction("friction", "floor"),
            solver.WallFriction("stress", "lid", asCoefficient: false),
            solver.Coefficient("drag", "floor", wall => wall.Drag, length: 2),
        };
        var result = await Mlmc.EstimateAsync(
            MlmcModel.Create(Inputs, solver, quantities),
            new() { PilotSamples = [3, 2] }
        );
        double stress = Enumerable.Range(0, 3).Average(index => 0.05 / Inputs.Draw(0, 0, index)["gap"]);
        Assert.That(result["stress"].Means, Has.All.EqualTo(stress).Within(0.1).Percent);
        Assert.That(result["friction"].Means, Has.All.EqualTo(stress / 0.125).Within(0.1).Percent);
        Assert.That(result["drag"].Mean, Is.EqualTo(stress / 0.125).Within(0.1).Percent);
        Assert.That(result["friction"].Space.Weights.Sum(), Is.EqualTo(2).Within(1e-12));
    }

    [Test]
    public void WallsOfMeshesThatAreNotNestedAreReadAtTheSamePoints([Values(0, 1)] int level)
    {
        var solver = new FlowLevelSolver(
            Channels,
            y => Couette(y["gap"]) with { InitialState = x => Gas.StateOf(1, 0, 0, 2 + x.X1 * (2 - x.X1)) },
            new() { EndTime = 0 }
        );
        var solution = solver.Solve(level, Inputs.FromValues(0.9), new());
        var pressure = solver.WallPressure("pressure", "floor", coordinate: point => point.X1);
        double[] values = new double[pressure.GetSpace(level).Length];
        pressure.Evaluate(level, solution, values);
        Assert.That(
            values,
            Is.EqualTo(pressure.GetSpace(level).X1.Select(x => (1 + x * (2 - x)) / 0.125)).Within(1e-10)
        );
    }

    [Test]
    public async Task ASolveThatDoesNotSettleFailsItsSample()
    {
        var options = SolveOptions.Until(Settling.OfResidual(1e-9) with { MaxSteps = 10 });
        var solver = new FlowLevelSolver(Channels, y => Couette(y["gap"]), options);
        var failure = await Assert.ThrowsAsync<SampleFailedException>(() =>
            Mlmc.EstimateAsync(Inputs, solver, solver.Force("force", "floor"), new() { Tolerance = 1 })
        );
        Assert.That(failure.Message, Does.Contain("did not settle in 10 steps"));
        Assert.That(
            () =>
                new FlowLevelSolver(Channels, _ => Couette(1), new() { EndTime = 1 }) { Start = FlowStart.FromCoarse },
            Throws.ArgumentException.With.Message.Contains("Only a steady solve")
        );
    }

    private static FlowProblem Couette(double gap) =>
        new()
        {
            Gas = Gas,
            Deformation = x => new(x.X1, gap * x.X2),
            InitialState = _ => Gas.StateOf(1, 0, 0, 1),
            FreeStream = Gas.StateOf(1, 0.5, 0, 1),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.IsothermalWall(1),
                ["lid"] = BoundaryCondition.IsothermalWall(1, _ => (0.5, 0)),
            },
        };
}
