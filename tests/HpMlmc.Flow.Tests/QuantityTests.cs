using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using SmoothBenchmark;

namespace HpMlmc.Flow.Tests;

public class QuantityTests
{
    private static readonly RandomInputs Inputs = new() { { "a", new ContinuousUniform(0.1, 0.3) } };
    private static readonly Point Probe = new(0, 0);

    [Test]
    public async Task ProbeSpectrumAndIntegralFollowTheClosedForm()
    {
        // The density at the probe is 2 − a·sin(4πt).
        double[] times = [.. Enumerable.Range(0, 32).Select(i => i / 32.0)];
        var solver = new FlowLevelSolver(
            FlowHierarchy.P(ManufacturedFlow.Square(8), 7, 1),
            y => new ManufacturedFlow(y["a"], 1).Problem,
            new()
            {
                EndTime = 1,
                Probes = [Probe],
                SampleTimes = times,
            }
        );
        var quantities = new Quantities<FlowSolution>
        {
            solver.Probe("probe", Probe, (_, state) => state.Density),
            solver.Spectrum("spectrum", Probe, (_, state) => state.Density, blockLength: 32),
            solver.Integral("energy", (_, state) => state.Energy),
        };
        var result = await Mlmc.EstimateAsync(
            MlmcModel.Create(Inputs, solver, quantities),
            new() { PilotSamples = [2] }
        );
        double[] drawn = [Inputs.Draw(0, 0, 0)["a"], Inputs.Draw(0, 0, 1)["a"]];
        Assert.That(
            result["probe"].Means,
            Is.EqualTo(times.Select(t => 2 - drawn.Average() * Math.Sin(4 * Math.PI * t))).Within(1e-4)
        );
        Assert.That(result["spectrum"].Space.X1[2], Is.EqualTo(2).Within(1e-12));
        Assert.That(result["spectrum"].Means[2], Is.EqualTo(Math.Sqrt(2.0 / 3) * drawn.Average()).Within(1e-4));
        Assert.That(result["energy"].Mean, Is.EqualTo(drawn.Average(a => 16 + 2 * a * a)).Within(1e-6));
        Assert.That(result.WorkUnit, Is.EqualTo("node-stages"));
    }

    [Test]
    public async Task ForceOfAGasAtRestIsItsPressureTimesTheLength()
    {
        var mesh = Mesh.Block(GridLines.Uniform(0, 3, 3), GridLines.Uniform(0, 1, 1), "rest", "rest", "floor", "rest");
        var solver = new FlowLevelSolver(
            FlowHierarchy.HP(mesh, 1, 2),
            y =>
                new()
                {
                    InitialState = _ => new Gas().StateOf(1, 0, 0, y["a"]),
                    Boundaries = { ["rest"] = BoundaryCondition.SlipWall, ["floor"] = BoundaryCondition.SlipWall },
                },
            new() { EndTime = 0.1 }
        );
        var result = await Mlmc.EstimateAsync(
            Inputs,
            solver,
            solver.Force("load", "floor"),
            new() { Tolerance = 0.02 }
        );
        Assert.That(result.Quantities[0].Means, Is.EqualTo(new[] { 0, -0.6 }).Within(0.03));
        Assert.That(() => solver.Force("load", "flor"), Throws.ArgumentException.With.Message.Contains("'floor'"));
        Assert.That(
            () => solver.Probe("p", Probe, (_, state) => state.Density),
            Throws.ArgumentException.With.Message.Contains("needs the probe")
        );
    }

    [Test]
    public async Task BreakdownNamesLevelSampleInputsAndTime()
    {
        var drain = Source.Separable(_ => 1, _ => new(0, 0, 0, -100));
        var solver = new FlowLevelSolver(
            FlowHierarchy.HP(ManufacturedFlow.Square(2), 2, 3),
            y => new ManufacturedFlow(y["a"], 1).Problem with { Sources = [drain] },
            new() { EndTime = 1 }
        );
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(
                Inputs,
                solver,
                solver.Integral("mass", (_, state) => state.Density),
                new() { Tolerance = 1, Threads = 1 }
            )
        );
        Assert.That(failure.Message, Does.Match(@"level 0, sample 0.*a = 0\.\d+.*positivity.*at time 0\.\d+"));
    }
}
