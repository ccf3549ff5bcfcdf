using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Flow.Tests;

/// <summary>The wave ρ = 2 + a·sin 2π(x₁ − t), v₂ = b·sin 2π(x₁ − t) drifts through a periodic box.</summary>
public class TimeAverageTests
{
    private const double Shear = 0.1;

    private static FlowLevelSolver Solver(double periods) =>
        new(
            FlowHierarchy.P(Mesh.PeriodicBox(new(0, 0), new(1, 1), 4, 1), 3, 4),
            y =>
                new()
                {
                    InitialState = x =>
                        new Gas().StateOf(2 + y["a"] * double.SinPi(2 * x.X1), 1, Shear * double.SinPi(2 * x.X1), 1),
                },
            new()
            {
                EndTime = periods,
                SampleTimes = [.. Enumerable.Range(0, 41).Select(i => periods * (i / 40.0))],
                Probes = [new(0.3, 0.5)],
            }
        );

    private static Task<MlmcResult> EstimateAsync(FlowLevelSolver solver, Quantities<FlowSolution> quantities) =>
        Mlmc.EstimateAsync(
            MlmcModel.Create(new RandomInputs { { "a", new ContinuousUniform(0.4, 0.6) } }, solver, quantities),
            new() { Tolerance = 5e-4, Sampling = SamplingMethod.Auto }
        );

    [Test]
    public async Task MomentsOfFieldsMeetTheirClosedForms()
    {
        var solver = Solver(periods: 2);
        var (density, across) = (
            solver.Field("density", (_, state) => state.Density),
            solver.Field("v", (_, state) => state.Velocity2)
        );
        var result = await EstimateAsync(
            solver,
            new()
            {
                solver.TimeMean(density),
                solver.TimeVariance("variance", density),
                solver.TimeCovariance("covariance", density, across),
                solver.TimeVariance(
                    "enstrophy",
                    solver.GradientField("vorticity", (_, _, gradients) => gradients.Vorticity)
                ),
            }
        );
        void Has(string name, double exact) =>
            Assert.That(result[name].Means, Is.All.EqualTo(exact).Within(2e-3), name);
        Has("density", 2);
        Has("variance", (0.25 + 0.04 / 12) / 2);
        Has("covariance", 0.5 * Shear / 2);
        Has("enstrophy", Math.Pow(Math.Tau * Shear, 2) / 2);
    }

    [Test]
    public async Task TaperHidesAPartOfAPeriodAndTheFrequencyIsExact()
    {
        var solver = Solver(periods: 4.5);
        Point probe = new(0.3, 0.5);
        IQuantityOfInterest<FlowSolution> Read(string name) =>
            Quantity.Scalar(name, (FlowSolution flow) => flow.At(probe).Velocity2);
        var result = await EstimateAsync(
            solver,
            new()
            {
                solver.TimeMean(Read("plain")),
                solver.TimeMean(Read("tapered"), tapered: true),
                solver.Frequency("frequency", flow => flow.ProbeSeries(probe).Select(state => state.Density)),
            }
        );
        Assert.That(result["plain"].Mean, Is.EqualTo(-Shear * double.CosPi(0.6) / (4.5 * Math.PI)).Within(2e-4));
        Assert.That(result["tapered"].Mean, Is.EqualTo(0).Within(2e-4));
        Assert.That(result["frequency"].Mean, Is.EqualTo(1).Within(1e-4));
    }

    [Test]
    public void AverageDoesNotReachBackIntoAContinuedSolve()
    {
        var (whole, still) = (Solver(1), new FlowProblem { InitialState = _ => new(1, 0, 0, 2) });
        SolveOptions options = new() { EndTime = 1, SampleTimes = [0, 0.5, 1] };
        var half = new FlowSolver(whole.Hierarchy[0]).Solve(still, new() { EndTime = 0.5, SampleTimes = [0, 0.5] });
        var solver = new FlowLevelSolver(whole.Hierarchy, _ => still, options with { Continue = half });
        var mean = solver.TimeMean(Quantity.Scalar("time", (FlowSolution flow) => flow.Time));
        Assert.That(
            () => EstimateAsync(solver, new() { mean }),
            Throws.InstanceOf<SampleFailedException>().With.Message.Contain("cannot begin before")
        );
    }

    [Test]
    public void WhatCannotBeAveragedIsNamed()
    {
        var solver = Solver(1);
        var (field, number) = (
            solver.Field("a", (_, state) => state.Density),
            solver.Integral("b", (_, state) => state.Density)
        );
        var timeless = new FlowLevelSolver(solver.Hierarchy, _ => null, new() { EndTime = 1 });
        Assert.That(
            () => timeless.TimeMean(field),
            Throws.ArgumentException.With.Message.Contain("two or more sample times")
        );
        Assert.That(
            () => solver.TimeCovariance("c", field, number),
            Throws.ArgumentException.With.Message.Contain("as many values")
        );
        Assert.That(
            () => solver.TimeMean(solver.TimeMean(field)),
            Throws.ArgumentException.With.Message.Contain("already")
        );
    }
}
