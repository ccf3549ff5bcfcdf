using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of flows that never settle.</summary>
public class UnsteadySnippets
{
    [Test]
    public async Task WaveHasItsFrequencyAndItsStress()
    {
        var gas = new Gas();
        var solver = new FlowLevelSolver(
            FlowHierarchy.P(Mesh.PeriodicBox(new(0, 0), new(1, 1), 4, 1), degree: 3, levelCount: 4),
            y => new() { InitialState = x => gas.StateOf(1, y["speed"], 0.1 * double.SinPi(2 * x.X1), 1) },
            new()
            {
                EndTime = 5,
                SampleTimes = [.. Enumerable.Range(0, 51).Select(i => i / 10.0)],
                Probes = [new(0.3, 0.5)],
            }
        );
        var across = solver.Field("velocity", (_, state) => state.Velocity2);
        var quantities = new Quantities<FlowSolution>
        {
            solver.Frequency("frequency", flow => flow.ProbeSeries(new(0.3, 0.5)).Select(state => state.Velocity2)),
            solver.TimeMean(across, tapered: true),
            solver.TimeVariance("stress", across, tapered: true),
        };
        var inputs = new RandomInputs { { "speed", new ContinuousUniform(0.9, 1.1) } };
        var options = new MlmcOptions { Tolerance = 2e-3, Sampling = SamplingMethod.Auto };
        var result = await Mlmc.EstimateAsync(MlmcModel.Create(inputs, solver, quantities), options);
        Console.WriteLine($"Frequency {result["frequency"].Mean:F2}, stress {result["stress"].Means[0]:F3}");

        Manual.ShowsOutput("unsteady-wave");
        Assert.That(result["frequency"].Mean, Is.EqualTo(1).Within(4e-3));
        Assert.That(result["stress"].Means, Is.All.EqualTo(0.005).Within(1e-4));
    }

    [Test]
    public void SolveGoesOnWithItsClock()
    {
        using var scratch = new ScratchDirectory();
        var (directory, mesh) = (scratch.Path, Mesh.PeriodicBox(new(0, 0), new(1, 1), 8, 1));
        var problem = new FlowProblem { InitialState = x => new Gas().StateOf(2 + double.SinPi(2 * x.X1), 0.25, 0, 1) };
        var solver = new FlowSolver(new Discretization(mesh, degree: 3));
        var series = Snapshots.ToParaView(Path.Combine(directory, "flow.pvd"), [0, 0.5, 1]);
        solver.Solve(problem, new() { EndTime = 1, Snapshots = series }).Save(Path.Combine(directory, "flow.bin"));

        var saved = solver.Load(Path.Combine(directory, "flow.bin"), problem);
        var later = solver.Solve(problem, new() { EndTime = 2, Continue = saved });

        Assert.That(later.At(new(0.25, 0.5)).Density, Is.EqualTo(1).Within(1e-3));
    }
}
