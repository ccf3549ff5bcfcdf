namespace HpMlmc.Slurm.Tests;

/// <summary>Kept samples, and the statistics that rest on them, through jobs.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class StatisticTests : ScratchFixture
{
    private static readonly SlurmOptions ManyTasks = new()
    {
        TaskTime = TimeSpan.FromTicks(1),
        Resources = _ => new() { Cores = 256 },
    };

    [Test]
    public async Task JobsGiveTheBitsOfALocalRun([Values] SamplingMethod sampling, [Values] bool jobsAskForLess)
    {
        var options = Asking(sampling) with { RunDirectory = Scratch.Path };
        var slurm = new FakeSlurm(Problems.Elliptic, jobsAskForLess ? MeanAlone(options, 1) : options);
        var inJobs = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            options with
            {
                Executor = slurm.Options(ManyTasks).Executor,
            }
        );

        Assert.That((inJobs.Converged, inJobs.Statistics.Count), Is.EqualTo((true, 5)));
        Assert.That(slurm.Own.Count(), Is.GreaterThan(5));
        AssertSame(inJobs, await Mlmc.EstimateAsync(Problems.Elliptic, Asking(sampling)));
    }

    [Test]
    public async Task FitsAndALevelThatIsLeftOutGiveTheBitsOfALocalRun()
    {
        var model = MlmcModel.Create(Problems.Inputs, Problems.Unresolved);
        var options = Problems.Options(0.02) with { Sampling = SamplingMethod.Auto, Threads = 1 };
        var slurm = new FakeSlurm(model, options with { RunDirectory = Scratch.Path });
        var inJobs = await Mlmc.EstimateAsync(model, slurm.Options(ManyTasks));

        Assert.That((inJobs.Levels[0].IsLeftOut, inJobs.Levels[1].FitPoints > 0), Is.EqualTo((true, true)));
        Assert.That(inJobs.Bits(), Is.EqualTo((await Mlmc.EstimateAsync(model, options)).Bits()));
    }

    [Test]
    public async Task WeightsGiveTheBitsOfALocalRun()
    {
        var model = MlmcModel.Create(
            new() { { "z", new MathNet.Numerics.Distributions.Normal(0, 1), 20 } },
            (level, y) =>
                level == 1
                    ? y.Values[19]
                    : (level == 0 ? -40 : 1) * Math.Abs(y.Values[..19].ToArray().Sum()) + (level * y.Values[19] / 20)
        );
        var options = new MlmcOptions
        {
            Tolerance = 0.05,
            Sampling = SamplingMethod.Auto,
            MaxLevels = 3,
            FinestLevelIsTruth = true,
            WorkPerLevel = level => Math.Pow(30, level),
            Threads = 1,
        };
        var slurm = new FakeSlurm(model, options with { RunDirectory = Scratch.Path });
        var inJobs = await Mlmc.EstimateAsync(model, slurm.Options(ManyTasks));

        Assert.That(inJobs.Levels[0].Weight, Is.EqualTo(-1.0 / 40).Within(5).Percent);
        Assert.That(inJobs.Bits(), Is.EqualTo((await Mlmc.EstimateAsync(model, options)).Bits()));
    }

    [Test]
    public async Task RunThatGoesOnInJobsForTheMeanAloneKeepsWhatItBeganWith()
    {
        async Task<MlmcResult> RunAsync(string where)
        {
            var options = Asking(SamplingMethod.MonteCarlo) with { RunDirectory = Scratch[where] };
            var first = await Mlmc.EstimateAsync(Problems.Elliptic, options);
            var less = MeanAlone(options, first.StatisticalError);
            await Mlmc.EstimateAsync(
                Problems.Elliptic,
                where == "jobs" ? new FakeSlurm(Problems.Elliptic, less).Options(ManyTasks) : less
            );
            var last = await Mlmc.EstimateAsync(Problems.Elliptic, options);
            Assert.That(last.TotalWork, Is.GreaterThan(2 * first.TotalWork));
            return last;
        }

        AssertSame(await RunAsync("jobs"), await RunAsync("local"));
    }

    private static MlmcOptions Asking(SamplingMethod sampling) =>
        new()
        {
            Statistics = [Statistic.Quantile(0.5, 0.4), Statistic.SobolIndices(0.2)],
            WorkPerLevel = EllipticProblem.Work,
            Sampling = sampling,
            Threads = 1,
        };

    private static MlmcOptions MeanAlone(MlmcOptions options, double tolerance) =>
        options with
        {
            Statistics = [],
            Tolerance = tolerance,
        };

    private static void AssertSame(MlmcResult inJobs, MlmcResult local)
    {
        static IEnumerable<(SampleId, double, double)> Rows(MlmcResult result) =>
            result.KeptSamples.Samples.Select(sample =>
                (sample.Id, sample.Values[0].Fine[0], sample.Values[0].Coarse[0])
            );

        Assert.That(inJobs.Bits(), Is.EqualTo(local.Bits()));
        Assert.That(inJobs.Statistics, Is.EqualTo(local.Statistics));
        Assert.That(Rows(inJobs), Is.EqualTo(Rows(local)));
    }
}
