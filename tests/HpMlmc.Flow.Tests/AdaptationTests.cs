using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Flow.Tests;

/// <summary>A small, dense spot drifts through a large box at an uncertain speed.</summary>
public class AdaptationTests
{
    private const double Width = 0.3,
        Speed = 0.5,
        Deviation = 0.1;

    private static readonly Mesh Box = Mesh.PeriodicBox(new(-4, -4), new(4, 4), 16, 16);
    private static readonly SolveOptions Options = new() { EndTime = 0.5 };
    private static readonly Lazy<FlowHierarchy> Levels = new(() => Adapt(new()));

    [Test]
    public void EachLevelLowersTheTrueErrorAndLeavesTheRestCoarse()
    {
        double Error(int level) =>
            new FlowSolver(Levels.Value[level])
                .Solve(Spot(Speed), Options)
                .L2Error(state => state.Density, x => Density(x, Speed * Options.EndTime, Width));
        double[] errors = [.. Enumerable.Range(0, 3).Select(Error)];
        Assert.That(errors.Skip(1).Zip(errors, (fine, coarse) => fine / coarse), Is.All.LessThan(0.4));
        Assert.That(Levels.Value[2].Degrees.Count(degree => degree == 2), Is.GreaterThan(200));
    }

    [TestCase(2e-3, 1)]
    [TestCase(2e-3, 5, Explicit = true, Category = "Slow")]
    [TestCase(2e-4, 5, Explicit = true, Category = "Slow")]
    public async Task StudyMeetsItsClosedFormForAThirdOfTheUniformWork(double tolerance, int seeds)
    {
        var inputs = new RandomInputs { { "speed", new Normal(Speed, Deviation) } };
        Task<MlmcResult> EstimateAsync(FlowHierarchy levels, int seed)
        {
            var solver = new FlowLevelSolver(levels, y => Spot(y["speed"]), Options);
            var options = new MlmcOptions
            {
                Tolerance = tolerance,
                Seed = seed,
                Sampling = SamplingMethod.Auto,
            };
            return Mlmc.EstimateAsync(inputs, solver, solver.Field("density", (_, state) => state.Density), options);
        }

        long pilots = 2 * new FlowSolver(new(Box, 4)).Solve(Spot(Speed), Options).NodeStages;
        for (int seed = 0; seed < seeds; seed++)
        {
            var (adapted, uniform) = (
                await EstimateAsync(Levels.Value, seed),
                await EstimateAsync(FlowHierarchy.HP(Box, 2, 4), seed)
            );

            // The drift widens the mean along x₁.
            var (field, wide) = (adapted.Quantities[0], double.Hypot(Width, Deviation * Options.EndTime));
            double error = field.Space.Norm([
                .. field.Means.Select(
                    (mean, i) =>
                        mean - Density(new(field.Space.X1[i], field.Space.X2[i]), Speed * Options.EndTime, wide)
                ),
            ]);
            double share = (adapted.TotalWork + pilots) / uniform.TotalWork;
            TestContext.Out.WriteLine(
                $"true error {error:0.0e0} on {adapted.Levels.Count} levels, work {share:F2} of uniform hp's"
            );
            Assert.That(adapted.Converged, adapted.ToString);
            Assert.That(error, Is.LessThan(tolerance));
            Assert.That(share, Is.LessThan(1.0 / 3));
        }
    }

    [Test]
    public void ProbeDrawsTheDegreesToItself()
    {
        var twins = Spot(0) with { InitialState = x => Spot(0).InitialState(new(Math.Abs(x.X1) - 3, x.X2)) };
        var level = FlowHierarchy.Adapted(new(Box, 4), [twins], Options with { Probes = [new(3, 0)] })[1];
        int Raised(int side) =>
            level.Degrees.Where((_, element) => Math.Sign(Box.Map(element, 0, 0).X1) == side).Sum(degree => degree - 2);
        Assert.That(Raised(1), Is.GreaterThan(2 * Raised(-1)));
    }

    [Test]
    public async Task KeptLevelsAreReadWithoutAPilotAndLetARunStart()
    {
        using var directory = new ScratchDirectory();
        var kept = new Adaptation { Directory = directory.Path };
        var first = Adapt(kept);
        string path = Directory.GetFiles(directory.Path).Single();
        File.WriteAllText(path, File.ReadAllText(path).ReplaceLineEndings("\r\n"), System.Text.Encoding.UTF8);

        // A pilot would see the token.
        var again = Adapt(kept, new(canceled: true));
        Assert.That(again.LevelCount, Is.EqualTo(first.LevelCount));
        Assert.That(again[2].Degrees, Is.EqualTo(first[2].Degrees));
        Assert.That(
            () => Adapt(kept with { ErrorFactor = 0.5 }, new(canceled: true)),
            Throws.InstanceOf<OperationCanceledException>()
        );

        Task<MlmcResult> RunAsync(FlowHierarchy levels)
        {
            var solver = new FlowLevelSolver(levels, y => Spot(y["speed"]), Options);
            var options = new MlmcOptions
            {
                Tolerance = 1,
                MaxLevels = 2,
                RunDirectory = directory.Path,
            };
            return Mlmc.EstimateAsync(
                new RandomInputs { { "speed", new Normal(Speed, Deviation) } },
                solver,
                solver.Field("density", (_, state) => state.Density),
                options
            );
        }

        await RunAsync(again);
        Assert.That(Mlmc.Open(directory.Path).Levels[1].Info.Map.Values.Max(), Is.EqualTo(first[1].Degree));
        var mirrored = new FlowHierarchy(first.LevelCount, level =>
            first[level].WithDegrees(first[level].Degrees.Reverse())
        );
        Assert.That(() => RunAsync(mirrored), Throws.InstanceOf<MlmcException>().With.Message.Contain("another study"));

        File.WriteAllText(path, File.ReadAllText(path).Replace("222", "224"));
        Assert.That(() => Adapt(kept), Throws.InstanceOf<IOException>().With.Message.Contain("damaged"));
    }

    [Test]
    public void OtherPilotsGetAFileOfTheirOwn()
    {
        using var directory = new ScratchDirectory();
        FlowProblem[] pilots =
        [
            Spot(0.5),
            Spot(-0.5),
            Spot(0.5) with
            {
                InitialState = x => Spot(0.5).InitialState(new(x.X1 - 2, x.X2)),
            },
        ];
        Array.ForEach(pilots, pilot =>
            FlowHierarchy.Adapted(new(Box, 2), [pilot], new() { EndTime = 0 }, new() { Directory = directory.Path })
        );
        Assert.That(Directory.GetFiles(directory.Path), Has.Length.EqualTo(pilots.Length));
    }

    [Test]
    public void StartThatIsExactToRoundingStaysAccurate()
    {
        static double Wave(Point x) => 2 + 0.1 * double.SinPi(x.X1 / 4);
        var problem = new FlowProblem { InitialState = x => new Gas().StateOf(Wave(x), 0, 0, 1) };
        var levels = FlowHierarchy.Adapted(new(Box, 6) { Precision = FlowPrecision.Single }, [problem], Options);
        Assert.That(
            new FlowSolver(levels[0]).Solve(problem, Options).L2Error(state => state.Density, Wave),
            Is.LessThan(1e-5)
        );
    }

    [Test]
    public void UniformFlowHasOneLevel()
    {
        var still = new FlowProblem { InitialState = _ => new Gas().StateOf(1, 0.3, 0, 1) };
        var levels = FlowHierarchy.Adapted(new(Box, 4), [still], Options);
        Assert.That((levels.LevelCount, levels[0].Degree), Is.EqualTo((1, 2)));
    }

    [Test]
    public void BadRequestsAreNamed()
    {
        Assert.That(
            () => FlowHierarchy.Adapted(new(Box, 2), [], Options),
            Throws.ArgumentException.With.Message.Contain("at least one pilot")
        );
        Assert.That(() => Adapt(new() { Walls = ["wing"] }), Throws.ArgumentException.With.Message.Contain("wing"));
        Assert.That(
            () => Adapt(new() { Points = [new(9, 0)] }),
            Throws.ArgumentException.With.Message.Contain("outside")
        );
        Assert.That(() => new Adaptation { PilotDegree = 2 }, Throws.InstanceOf<ArgumentOutOfRangeException>());
    }

    private static FlowHierarchy Adapt(Adaptation adaptation, CancellationToken token = default) =>
        FlowHierarchy.Adapted(
            new(Box, 2),
            [Spot(Speed - 2 * Deviation), Spot(Speed + 2 * Deviation)],
            Options,
            adaptation,
            token
        );

    private static double Density(Point x, double shift, double length) =>
        1 + Width / length * Math.Exp(-(Math.Pow((x.X1 - shift) / length, 2) + Math.Pow(x.X2 / Width, 2)) / 2);

    private static FlowProblem Spot(double speed) =>
        new() { InitialState = x => new Gas().StateOf(Density(x, 0, Width), speed, 0, 1) };
}
