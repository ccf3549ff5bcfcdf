using HpMlmc.Benchmarks;
using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Elements that take different numbers of stages.</summary>
public class MultirateTests
{
    private static readonly RungeKuttaScheme Multirate = RungeKuttaScheme.Multirate;

    // The widths jump by a factor of up to six.
    private static readonly GridLines Uneven = GridLines.At([-1, -0.9, -0.8, -0.4, 0.2, 0.3, 0.55, 1]);

    private static Mesh Graded =>
        Mesh.Block(Uneven, Uneven, "left", "right", "bottom", "top")
            .WithPeriodic("left", "right")
            .WithPeriodic("bottom", "top");

    // The default scheme's far smaller error in time stands for none.
    [Test]
    public void IsOfSecondOrderWhereTheStagesDiffer()
    {
        FlowSolution Solve(RungeKuttaScheme scheme, double courant) =>
            new FlowSolver(new(Graded, 3) { Scheme = scheme, CourantNumber = courant }).Solve(
                new ManufacturedFlow(0.2, 1).Problem,
                new() { EndTime = 0.2 }
            );
        var (exact, coarse, fine) = (
            Solve(RungeKuttaScheme.FourthOrder, 0.1),
            Solve(Multirate, 0.4),
            Solve(Multirate, 0.2)
        );
        double order = Math.Log2(Flows.Distance(coarse, exact) / Flows.Distance(fine, exact));
        TestContext.Out.WriteLine($"order {order:F2}");
        Assert.That(order, Is.EqualTo(2).Within(0.25));
        Assert.That(coarse.NodeStages, Is.LessThan(0.7 * coarse.Steps * Multirate.Stages * coarse.NodalStates.Count));
    }

    // The gaps grow from a sliver to more than a whole step.
    [Test]
    public void ShortGapsBetweenSampleTimesTakeFewerStagesAndStayAccurate()
    {
        var problem = new ManufacturedFlow(0.2, 1).Problem;
        FlowSolution Solve(RungeKuttaScheme scheme, Func<int, double> time, int count) =>
            new FlowSolver(new(Graded, 3) { Scheme = scheme }).Solve(
                problem,
                new() { EndTime = time(count), SampleTimes = [.. Enumerable.Range(1, count).Select(time)] }
            );
        var dense = Solve(Multirate, i => 1e-4 * i, 10);
        Assert.That(dense.NodeStages, Is.EqualTo(10 * PairedStages.Fewest * dense.NodalStates.Count));

        var exact = Solve(RungeKuttaScheme.FourthOrder, _ => 0.2, 1);
        Assert.That(
            Flows.Distance(Solve(Multirate, i => 0.2 * i * i / 400, 20), exact),
            Is.LessThan(Flows.Distance(Solve(Multirate, _ => 0.2, 1), exact))
        );
    }

    [Test]
    public void IsStableAtItsOwnStep([Values(1, 4)] int degree) =>
        Assert.That(StableSteps.Cases.Where(flow => !StableSteps.IsStable(flow, degree, Multirate, 0.95)), Is.Empty);

    [Test]
    public void NoiseDoesNotGrowBetweenUnequalElements(
        [Values(0, 0.01, 1)] double viscosity,
        [Values(0, 3)] double speed
    )
    {
        var (gas, random) = (new Gas { Viscosity = viscosity }, new Random(1));
        var uniform = gas.StateOf(1, speed, 0.2 * speed, 1);
        var solver = new FlowSolver(MixedDegreeTests.AtRandom(new(Graded, 1) { Scheme = Multirate }));
        var problem = new FlowProblem { Gas = gas, InitialState = _ => (1 + 1e-9 * random.NextDouble()) * uniform };
        var solution = solver.Solve(problem, new() { EndTime = viscosity < 1 ? 4 : 0.03 });
        Assert.That(solution.Steps, Is.GreaterThan(100));
        Assert.That(solution.NodalStates.Max(state => Flows.Size(state - uniform)), Is.LessThan(1e-6));
    }

    [Test]
    public void CavityKeepsItsSignalForLessWork([Values] FlowPrecision precision)
    {
        var flow = new CavityFlow(10);
        FlowSolution Solve(RungeKuttaScheme scheme) =>
            new FlowSolver(new(CavityMesh.Create(279), 3) { Scheme = scheme, Precision = precision }).Solve(
                CavityFlow.Problem(0.38, 1.8),
                flow.Options
            );
        var (multirate, common) = (Solve(Multirate), Solve(RungeKuttaScheme.LongStep));
        Assert.That(flow.Analyse(multirate).Rms, Is.EqualTo(flow.Analyse(common).Rms).Within(0.5).Percent);
        Assert.That(multirate.NodeStages, Is.LessThan(0.7 * common.NodeStages));
    }

    // Behind the body the density falls fast, and with it the longest stable step.
    [Test]
    public void ImpulsiveStartAgreesWithTheDefaultScheme()
    {
        var gas = new Gas { Viscosity = 0.7 / 200 };
        var stream = gas.StateOf(1, 0.7, 0, 1 / 1.4);
        var problem = Cylinder.Problem(200) with
        {
            Gas = gas,
            InitialState = _ => stream,
            Boundaries = new()
            {
                ["wall"] = BoundaryCondition.AdiabaticWall(),
                ["far"] = BoundaryCondition.FarField(stream),
            },
        };
        FlowSolution Solve(RungeKuttaScheme scheme) =>
            new FlowSolver(new(Cylinder.Mesh(8, 12), 7) { Scheme = scheme }).Solve(problem, new() { EndTime = 3 });
        Assert.That(Flows.Distance(Solve(Multirate), Solve(RungeKuttaScheme.FourthOrder)), Is.LessThan(5e-3));
    }

    [Test]
    public void ShockCapturingTakesTheDefaultScheme()
    {
        FlowSolution Solve(RungeKuttaScheme scheme) =>
            new FlowSolver(new(Graded, 3) { Scheme = scheme, ShockCapturing = new() }).Solve(
                Flows.SupersonicWave,
                new() { EndTime = 0.02 }
            );
        Assert.That(Solve(Multirate).NodalStates.SequenceEqual(Solve(RungeKuttaScheme.FourthOrder).NodalStates));
    }
}
