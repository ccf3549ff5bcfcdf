using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class SourceTests
{
    private static readonly State Start = new(2, 0, 0, 5),
        Target = new(1, 0, 0, 3);

    private static double _strength;

    [TestCase(1, 0.5)]
    [TestCase(0.5, 3)]
    [TestCase(7, 5000)]
    public void FixedSpongeDecaysExponentially(double ramp, double damping)
    {
        var problem = new FlowProblem
        {
            InitialState = _ => Start,
            Sponges = [Sponge.Fixed(_ => 0.1, 1, _ => Start), Sponge.Fixed(_ => ramp, damping, _ => Target)],
        };
        double left = Math.Exp(-damping * Math.Min(ramp, 1));
        Assert.That(
            Flows.Solve(ManufacturedFlow.Square(8), 3, problem, 1).At(new(0, 0)).Density,
            Is.EqualTo(1 + left).Within(1e-8)
        );
    }

    [Test]
    public void RunningMeanMeetsTheStateOnTheWay()
    {
        // U′ = −d·(U − Ū) and Ū′ = (U − Ū)/Δ keep U + d·Δ·Ū constant.
        var problem = new FlowProblem
        {
            InitialState = _ => Start,
            Sponges = [Sponge.RunningMean(_ => 1, damping: 1, averagingTime: 2, _ => Target)],
        };
        Assert.That(
            Flows.Solve(ManufacturedFlow.Square(8), 3, problem, 10).At(new(0, 0)).Density,
            Is.EqualTo(4.0 / 3).Within(3e-3)
        );
    }

    [Test]
    public void PointwiseSourceEqualsTheSeparableOne()
    {
        var problem = new ManufacturedFlow(0.3, 1).Problem;
        var pointwise = Source.Pointwise(
            (point, time, _) =>
                problem.Sources.Select(s => s.Shape(point) * s.Amplitude(time)).Aggregate((a, b) => a + b)
        );
        var mesh = ManufacturedFlow.Square(5);
        Assert.That(
            Flows.Distance(
                Flows.Solve(mesh, 3, problem, 0.1),
                Flows.Solve(mesh, 3, problem with { Sources = [pointwise] }, 0.1)
            ),
            Is.LessThan(1e-12)
        );
    }

    [Test]
    public void ShapeThatChangesBetweenSolvesIsTabulatedAgain([Values] bool captured)
    {
        double edge = 0;
        var heating = Source.Separable(captured ? point => point.X1 > edge ? 1 : 0 : _ => _strength, _ =>
            new(0, 0, 0, 1)
        );
        var (solver, problem) = (
            new FlowSolver(new(ManufacturedFlow.Square(4), 1)),
            new FlowProblem { InitialState = _ => Start, Sources = [heating] }
        );
        foreach (double share in new[] { 0.5, 0.375, 0.375 })
        {
            (edge, _strength) = (1 - 2 * share, share);
            Assert.That(
                Flows.Total(solver.Solve(problem, new() { EndTime = 1 })).Energy,
                Is.EqualTo(4 * (5 + share)).Within(1e-12)
            );
        }
    }

    [Test]
    public void ProbesRecordAtTheirTimes()
    {
        var (flow, probe) = (new ManufacturedFlow(0.3, 1), new Point(0.125, 0.3));
        double[] times = [0, 0.013, 0.1, 0.25];
        var solution = new FlowSolver(new(ManufacturedFlow.Square(16), 7)).Solve(
            flow.Problem,
            new()
            {
                EndTime = 0.25,
                SampleTimes = times,
                Probes = [probe],
            }
        );
        Assert.That(
            solution.ProbeSeries(probe).Select(state => state.Density),
            Is.EqualTo(times.Select(time => flow.Exact(probe, time).Density)).Within(1e-5)
        );
        Assert.That(solution.Integrate((_, state) => state.Energy), Is.EqualTo(4 * (4 + 0.045)).Within(1e-6));
    }
}
