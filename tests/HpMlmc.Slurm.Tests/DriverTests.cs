namespace HpMlmc.Slurm.Tests;

[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class DriverTests : EllipticFixture
{
    private static readonly SlurmOptions ManyTasks = new()
    {
        TaskTime = TimeSpan.FromTicks(1),
        Resources = _ => new() { Cores = 64 },
    };

    [Test]
    public async Task TroubleChangesNoBitAndRepeatsNoWork(
        [Values("none", "array limit", "no arrays", "submit limit", "away", "lost replies", "late files")]
            string trouble
    )
    {
        long solves = 0;
        var model = MlmcModel.Create(Problems.Inputs, (level, y) => Problems.Solve(level, y) + 0 * ++solves);
        var slurm = new FakeSlurm(model, Options)
        {
            ArrayLimit = trouble switch
            {
                "array limit" => 2,
                "no arrays" => 0,
                _ => 1001,
            },
            SubmitLimit = trouble == "submit limit" ? 2 : int.MaxValue,
            IsAway = call => trouble == "away" && call % 11 < 4,
            LosesReplies = trouble == "lost replies",
            FileLag = trouble == "late files" ? 5 : 0,
        };
        var sampling = new SamplingCounter(() => solves);
        var result = await Mlmc.EstimateAsync(model, slurm.Options(ManyTasks), sampling);
        await AssertLocalBitsAsync(result);
        Assert.That(
            sampling.Count,
            Is.EqualTo(result.Levels.Sum(level => level.Samples * Math.Min(level.Level + 1, 2)))
        );
        Assert.That(slurm.Own.Count(), Is.GreaterThan(10));
        Assert.That(Directory.GetDirectories(Scratch["run.hpmlmc/slurm"]), Is.Empty);
    }

    [Test]
    public async Task LostTasksAreSubmittedAgain(
        [Values("TIMEOUT", "PREEMPTED", "NODE_FAIL", "CANCELLED", "FAILED")] string state
    )
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options);
        int started = 0;
        slurm.Fate = _ => started++ is 0 or 2 or 7 ? state : null;
        await AssertLocalBitsAsync(await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(ManyTasks)));
        Assert.That(slurm.Own.Count(task => task.State == state), Is.EqualTo(3));
    }

    [Test]
    public async Task TaskThatIsAlwaysLostStopsTheRunWithItsLog()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options)
        {
            Fate = task => task.Name.Contains("-L2-") ? "OUT_OF_MEMORY" : null,
        };
        var failure = await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(ManyTasks))
        );
        Assert.That(
            failure.Message,
            Does.Contain("level 2")
                .And.Contain("3 times")
                .And.Contain("OUT_OF_MEMORY")
                .And.Contain("libsolver.so: not found")
        );
        Assert.That(failure.PartialResult.Counts(), Is.EqualTo(new[] { 100, 10, 0 }));

        slurm.Fate = _ => null;
        await AssertLocalBitsAsync(await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options()));
    }

    [Test]
    public async Task FailedSampleIsNamedAndNotTriedAgain()
    {
        var model = MlmcModel.Create(Problems.Inputs, (level, y) =>
            level == 2 ? throw new InvalidOperationException("no grid") : y["a"]
        );
        var slurm = new FakeSlurm(model, Options);
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(model, slurm.Options(ManyTasks))
        );
        Assert.That(failure.Message, Does.Contain("level 2, sample 0").And.Contain("a = ").And.Contain("no grid"));
        Assert.That(slurm.Own.Count(task => task.State == "FAILED"), Is.EqualTo(1));
    }

    [Test]
    public async Task WorkerWithAnotherStudyIsRefused()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options with { Seed = 5 });
        var failure = await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options() with { Seed = 0 })
        );
        Assert.That(failure.Message, Does.Contain("the seed is 0 there and 5 here"));
    }

    [Test]
    public async Task CancellingCancelsItsOwnJobsAlone()
    {
        using var source = new CancellationTokenSource();
        var slurm = new FakeSlurm(Problems.Elliptic, Options)
        {
            Fate = _ =>
            {
                source.Cancel();
                return "PENDING";
            },
        };
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(), null, source.Token);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That(slurm.Own.Select(task => task.State).Distinct(), Is.EqualTo(new[] { "CANCELLED" }));
        Assert.That(slurm.Tasks[0].State, Is.EqualTo("PENDING"));
    }

    [Test]
    public async Task LookingAtADetachedRunSubmitsNothingNew()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options) { Fate = _ => "PENDING" };
        await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(new() { Detach = true }));
        int submitted = slurm.Tasks.Count;
        var state = await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(new() { Detach = true }));
        Assert.That((state.StopReason, slurm.Tasks.Count), Is.EqualTo((StopReason.Running, submitted)));
        Assert.That(state.Message, Does.Contain($"{slurm.Own.Count()} waiting"));
        Assert.That(
            slurm.Tasks[^1].Arguments,
            Does.Contain($"--dependency=afterany:{string.Join(':', slurm.Own.Select(task => task.Id).Distinct())}")
        );
    }

    [Test, Platform(Exclude = "Win")]
    public async Task OtherArgumentsReplaceThePlannerAndALinkFindsTheSameJobs()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options with { RunDirectory = Scratch["real/run"] })
        {
            Fate = _ => "PENDING",
        };
        await Mlmc.EstimateAsync(
            Problems.Elliptic,
            slurm.Options(new() { Detach = true, WorkerCommand = ["study", "old"] })
        );
        int submitted = slurm.Tasks.Count;
        Directory.CreateSymbolicLink(Scratch["link"], "real");
        await Mlmc.EstimateAsync(
            Problems.Elliptic,
            slurm.Options(new() { Detach = true, WorkerCommand = ["study", "new"] }) with
            {
                RunDirectory = Scratch["link/run/"],
            }
        );
        Assert.That(
            slurm.Tasks.Skip(submitted - 1).Select(task => (task.Name.EndsWith("-plan"), task.State)),
            Is.EqualTo(new[] { (true, "CANCELLED"), (true, "PENDING") })
        );
    }

    [Test]
    public async Task ControllerThatStaysAwayEndsTheRun()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options) { IsAway = _ => true };
        var failure = await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(new() { Patience = TimeSpan.FromMilliseconds(20) }))
        );
        Assert.That(failure.Message, Does.Contain("Unable to contact"));
    }

    [Test]
    public async Task EachLevelAsksForItsOwnResources()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options);
        await Mlmc.EstimateAsync(
            Problems.Elliptic,
            slurm.Options(
                new()
                {
                    Resources = level =>
                        new()
                        {
                            Partition = $"p{level}",
                            Account = "a",
                            TimeLimit = TimeSpan.FromSeconds(61),
                            MemoryMegabytes = 100,
                            Cores = level + 1,
                            SbatchOptions = ["--qos=x"],
                        },
                }
            )
        );
        Assert.That(
            slurm.Own.First(task => task.Name.Contains("-L2-")).Arguments,
            Is.SupersetOf(
                new[] { "--partition=p2", "--account=a", "--time=2", "--mem=100M", "--cpus-per-task=3", "--qos=x" }
            )
        );
    }
}
