using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class SolverFaultTests
{
    [TestCase("bare", "'wall', which passes through (")]
    [TestCase("misspelt", "no boundary 'wal'. It has '")]
    [TestCase("probe", "(5, -0.5) lies outside")]
    [TestCase("times", "must ascend")]
    [TestCase("vacuum", "The initial state at (")]
    [TestCase("inflow", "outside the boundary 'inflow' at (-3, ")]
    public void BadProblemNamesTheCauseAndThePlace(string fault, string told)
    {
        var (problem, options) = (CavityFlow.Problem(0.38, 1.8), new SolveOptions { EndTime = 0.1 });
        Action spoil = fault switch
        {
            "bare" => () => problem.Boundaries.Remove("wall"),
            "misspelt" => () => problem.Boundaries["wal"] = BoundaryCondition.SlipWall,
            "probe" => () => options = options with { Probes = [new(5, -0.5)] },
            "times" => () => options = options with { SampleTimes = [0.05, 0.02] },
            "vacuum" => () => problem = problem with { InitialState = _ => default },
            _ => () =>
                problem.Boundaries["inflow"] = BoundaryCondition.Dirichlet(
                    (_, time) => new(1, 0, 0, time < 0.05 ? 4.5 : double.NaN)
                ),
        };
        spoil();
        Assert.That(
            () => new FlowSolver(new(CavityMesh.Create(279), 2)).Solve(problem, options),
            Throws.ArgumentException.With.Message.Contains(told)
        );
    }

    [Test]
    public void BreakdownNamesTimeAndPlaceAndSparesTheNextSolve(
        [Values(double.NaN, double.PositiveInfinity, -1e6)] double heat,
        [Values(1, 2)] int threads
    )
    {
        var (solver, sound) = (
            new FlowSolver(new(ManufacturedFlow.Square(24), 3)),
            new ManufacturedFlow(0.3, 1).Problem
        );
        var options = new SolveOptions { EndTime = 0.1, Threads = threads };
        var before = solver.Solve(sound, options);
        var drain = Source.Separable(point => point.X1 > 0.5 ? 1 : 0, time => new(0, 0, 0, time > 0.05 ? heat : 0));
        var failure = Assert.Throws<FlowBreakdownException>(() =>
            solver.Solve(sound with { Sources = [drain] }, options)
        );
        Assert.That(failure.Time, Is.InRange(0.05, 0.06));
        Assert.That(failure.Place.X1, double.IsFinite(heat) ? Is.GreaterThan(0.5) : Is.InRange(-1, 1));
        Assert.That(Flows.Distance(solver.Solve(sound, options), before), Is.Zero);
    }

    [Test]
    public void CancelledSolveThrows() =>
        Assert.That(
            () =>
                new FlowSolver(new(ManufacturedFlow.Square(2), 1)).Solve(
                    new ManufacturedFlow(0.3, 1).Problem,
                    new() { EndTime = 1e6 },
                    null,
                    new(canceled: true)
                ),
            Throws.InstanceOf<OperationCanceledException>()
        );

    [Test]
    public void DegreeOutOfRangeIsRefused([Values(-1, 11)] int degree) =>
        Assert.That(
            () => new Discretization(ManufacturedFlow.Square(2), degree),
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("0 to 10")
        );

    [Test]
    public void InconsistentSchemeIsRefused() =>
        Assert.That(
            () => new RungeKuttaScheme([0, -1], [0.5, 0.5], 1, 1),
            Throws.ArgumentException.With.Message.Contains("sum")
        );
}
