using HpMlmc.Benchmarks;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

[TestFixture(nameof(RungeKuttaScheme.ThirdOrder), 3)]
[TestFixture(nameof(RungeKuttaScheme.FourthOrder), 4)]
[TestFixture(nameof(RungeKuttaScheme.LongStep), 4)]
[TestFixture(nameof(RungeKuttaScheme.AccurateLongStep), 4)]
[TestFixture(nameof(RungeKuttaScheme.FifthOrder), 5)]
[TestFixture(nameof(RungeKuttaScheme.SixthOrder), 6)]
[TestFixture(nameof(RungeKuttaScheme.SeventhOrder), 7)]
[TestFixture(nameof(RungeKuttaScheme.EighthOrder), 8)]
public class SchemeTests(string name, int order)
{
    private static readonly int[] RootedTrees = [1, 1, 2, 4, 9, 20, 48, 115, 286];

    private readonly RungeKuttaScheme _scheme = (RungeKuttaScheme)
        typeof(RungeKuttaScheme).GetProperty(name).GetValue(null);

    // A long scheme leaves short steps to the default, but a copy of its table does not.
    private RungeKuttaScheme OwnStages =>
        _scheme.HasLongSteps ? new(_scheme.A, _scheme.B, _scheme.ConvectiveFactor, _scheme.ViscousFactor) : _scheme;

    [Test]
    public void TableMeetsTheConditionsOfItsOrderAndNoMore()
    {
        var conditions = OrderConditions.Of(_scheme, order + 1);
        Assert.That(conditions.Select(group => group.Count), Is.EqualTo(RootedTrees[..(order + 1)]));
        Assert.That(conditions[..order].Max(group => group.Miss), Is.LessThan(1e-11));
        Assert.That(conditions[order].Miss, Is.GreaterThan(1e-4));
        var times = OrderConditions.ButcherRows(_scheme)[..^1].Select(row => row.Sum());
        Assert.That(_scheme.Times, Is.EqualTo(times).Within(1e-14));
        Assert.That(
            _scheme.Times,
            Has.All.InRange(0, 1 + 1e-14),
            "A user's functions are called only within the step."
        );
    }

    // In a uniform gas there is no error in space. The source makes ρ′ = ρ·cos t·E/e and E′ = e′ + (ρ − r)·sin t,
    // whose solution is ρ = r = exp(sin t) and E = e = 3 + sin t. The separable part tests the stages' times.
    [Test]
    public void ShowsItsOrderAgainstAClosedForm()
    {
        const double end = 4;
        static double Density(double t) => Math.Exp(Math.Sin(t));
        static State Rate(Point _, double t, State s) =>
            new(s.Density * Math.Cos(t) * s.Energy / (3 + Math.Sin(t)), 0, 0, (s.Density - Density(t)) * Math.Sin(t));
        var problem = new FlowProblem
        {
            InitialState = _ => new(1, 0, 0, 3),
            Sources = [Source.Pointwise(Rate), Source.Separable(_ => 1, t => new(0, 0, 0, Math.Cos(t)))],
        };
        var solver = new FlowSolver(new(Mesh.PeriodicBox(new(0, 0), new(1e3, 1e3), 1, 1), 1) { Scheme = OwnStages });
        double Error(int steps)
        {
            var options = Evenly(end, steps) with { Probes = [new(1, 1)] };
            return solver
                .Solve(problem, options)
                .ProbeSeries(new(1, 1))
                .Zip(options.SampleTimes, (state, t) =>
                    Flows.Size(state - new State(Density(t), 0, 0, 3 + Math.Sin(t)))
                )
                .Max();
        }

        // The steps are as short as rounding allows.
        int coarse = order switch
        {
            8 => 20,
            7 => 32,
            6 => 48,
            _ => 96,
        };
        AssertOrder(Error(coarse), Error(2 * coarse));
    }

    // All solves share the error in space, so their differences are errors in time.
    [Test]
    public void ShowsItsOrderOnAWave()
    {
        var solver = new FlowSolver(new(ManufacturedFlow.Square(3), 2) { Scheme = OwnStages });
        FlowSolution Solve(int steps) => solver.Solve(Flows.SupersonicWave, Evenly(0.2, steps));
        int coarse = order < 6 ? 64 : 16;
        var exact = Solve(16 * coarse);
        Assert.That(exact.NodeStages / exact.NodalStates.Count, Is.EqualTo(16 * coarse * _scheme.Stages));
        AssertOrder(Flows.Distance(Solve(coarse), exact), Flows.Distance(Solve(2 * coarse), exact));
    }

    [Test]
    public void ShortGapsAreClosedByTheDefaultInPlaceOfALongScheme()
    {
        var solver = new FlowSolver(new(ManufacturedFlow.Square(3), 2) { Scheme = _scheme });
        var closing = name.EndsWith(nameof(RungeKuttaScheme.LongStep)) ? RungeKuttaScheme.FourthOrder : _scheme;
        var solution = solver.Solve(Flows.SupersonicWave, Evenly(0.01, 4));
        Assert.That(solution.NodeStages / solution.NodalStates.Count, Is.EqualTo(4 * closing.Stages));
    }

    [Test]
    public void IsStableAtItsOwnStep([Values(1, 4)] int degree) =>
        Assert.That(StableSteps.Cases.Where(flow => !StableSteps.IsStable(flow, degree, _scheme, 0.95)), Is.Empty);

    [Test, Explicit, Category("Slow")]
    public void IsStableAtTheDefaultStepOfEveryDegree([Range(0, 10)] int degree) =>
        Assert.That(StableSteps.Cases.Where(flow => !StableSteps.IsStable(flow, degree, _scheme, 0.9)), Is.Empty);

    [Test]
    public void FactorsWasteLittle() =>
        Assert.That(StableSteps.Cases.Any(flow => !StableSteps.IsStable(flow, 4, _scheme, 1.15)));

    [Test]
    public void ThreadsProbesAndEarlierSolvesChangeNoBit([Values] FlowPrecision precision)
    {
        var solver = new FlowSolver(new(ManufacturedFlow.Square(20), 4) { Scheme = _scheme, Precision = precision });
        var flow = new ManufacturedFlow(0.5, 1);
        var alone = solver.Solve(flow.Problem, new() { EndTime = 0.03 });
        var shared = solver.Solve(
            flow.Problem,
            new()
            {
                EndTime = 0.03,
                Threads = 2,
                SampleTimes = [0],
            }
        );
        Assert.That(shared.NodalStates.SequenceEqual(alone.NodalStates));
        var byDefault = Flows.Solve(ManufacturedFlow.Square(20), 4, flow.Problem, 0.03);
        Assert.That(flow.Error(alone), Is.EqualTo(flow.Error(byDefault)).Within(1).Percent);
    }

    private static SolveOptions Evenly(double end, int steps) =>
        new()
        {
            EndTime = end,
            SampleTimes = [.. Enumerable.Range(1, steps).Select(step => end * ((double)step / steps))],
        };

    private void AssertOrder(double coarse, double fine)
    {
        TestContext.Out.WriteLine(
            $"{name}: order {Math.Log2(coarse / fine):F2}, errors {coarse:0.0e0} and {fine:0.0e0}"
        );

        // A scheme with a tiny leading error looks one order better until rounding takes over.
        Assert.That(Math.Log2(coarse / fine), Is.InRange(order - 0.3, order + 1.5));
    }
}
