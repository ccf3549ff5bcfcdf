using HpMlmc.Jobs;
using HpMlmc.Jobs.Files;
using HpMlmc.Sampling;

namespace HpMlmc.Slurm.Tests;

/// <summary>Faults that the test cluster cannot be made to have, or only slowly.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class FaultTests : EllipticFixture
{
    private static readonly SlurmOptions FewTasks = new()
    {
        Resources = _ => new() { Cores = 16 },
        FileDelay = TimeSpan.FromSeconds(1),
    };

    [TestCase("squeue", 1, "squeue: error: something new")]
    [TestCase("squeue", 130, "")]
    [TestCase("scontrol", 1, "something new")]
    [TestCase("sbatch", 130, "")]
    [TestCase("sbatch", 1, "Required node not available (down, drained or reserved)")]
    [TestCase("sbatch", 1, "Requested node configuration is not available")]
    public async Task PassingFaultCancelsNothing(string command, int exitCode, string message)
    {
        int calls = 0;
        var log = new ListLogger();
        var slurm = new FakeSlurm(Problems.Elliptic, Options with { Logger = log })
        {
            Interfere = (program, _) =>
                program == "sinfo" ? (0, "idle\ndrained\n", "")
                : program == command && calls++ < 4 ? (exitCode, "", message)
                : null,
        };
        await AssertLocalBitsAsync(await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(FewTasks)));
        Assert.That(slurm.Own.Select(task => task.State), Has.All.EqualTo("COMPLETED"));
        Assert.That(log.Lines, Has.Some.StartsWith("Warning: The run waits").And.Some.Contains("Submitted hpmlmc-"));
    }

    [Test]
    public async Task UnknownRefusalPassesIfSuchAJobWasAcceptedBefore([Values(1, 3)] int accepted)
    {
        // After one job it hits another level's first, which asks for the same.
        int calls = 0;
        var slurm = new FakeSlurm(Problems.Elliptic, Options)
        {
            Interfere = (program, _) =>
                program == "sbatch" && ++calls > accepted && calls < 9 ? (1, "", "the licence server is down") : null,
        };
        await AssertLocalBitsAsync(await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(FewTasks)));
        Assert.That(calls, Is.GreaterThan(8));
    }

    [TestCase("invalid partition specified")]
    [TestCase("Requested node configuration is not available")]
    public async Task WrongRequestStopsAtOnceAndLeavesTheOtherJobs(string message)
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options)
        {
            Interfere = (program, arguments) =>
                program == "sinfo" ? (0, "idle\n", "")
                : arguments.Contains("--partition=wrong") ? (1, "", message)
                : null,
        };
        var wrong = FewTasks with { Resources = level => new() { Partition = level == 0 ? "wrong" : "right" } };
        var failure = await Caught.Async<SchedulerException>(() =>
            Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(wrong))
        );
        Assert.That(failure.Message, Does.Contain(message).And.Contain("stay there"));
        Assert.That(slurm.Own.Select(task => task.State), Is.Not.Empty.And.All.EqualTo("PENDING"));
    }

    [TestCase(2, null)]
    [TestCase(int.MaxValue, "was lost 3 times")]
    public async Task TaskThatSlurmHoldsAfterAFailedLaunchIsSubmittedAnew(int launches, string? error)
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options);
        slurm.Fate = task =>
        {
            bool fails = task.Name.Contains("-L2-") && (task.Reason != "None" || launches-- > 0);
            task.Reason = fails ? "launch failed requeued held" : "None";
            return fails ? "PENDING" : null;
        };
        var run = Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(FewTasks));
        if (error is null)
        {
            await AssertLocalBitsAsync(await run);
        }
        else
        {
            Assert.That((await Caught.Async<MlmcException>(() => run)).Message, Does.Contain(error));
        }
    }

    [Test]
    public async Task PreemptionCostsNoAttemptAndVoidsAFailure()
    {
        int preemptions = 0;
        var model = MlmcModel.Create(Problems.Inputs, (level, y) =>
            level == 2 && preemptions < 4 ? throw new IOException("killed") : Problems.Solve(level, y)
        );
        var slurm = new FakeSlurm(model, Options)
        {
            AfterRunning = task =>
                (task.State, preemptions) =
                    task.State == "FAILED" ? ("PREEMPTED", preemptions + 1) : (task.State, preemptions),
        };
        await AssertLocalBitsAsync(await Mlmc.EstimateAsync(model, slurm.Options(FewTasks)));
    }

    [TestCase("TIMEOUT", "level 2, sample 1")]
    [TestCase("OUT_OF_MEMORY", "level 2, sample 1")]
    [TestCase("NODE_FAIL", "A task of level 2 was lost")]
    public async Task SampleIsBlamedOnlyIfItDiedAlone(string state, string blamed)
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options);
        slurm.Fate = task =>
        {
            var ranges = task.Submission.Assignment.Tasks[task.Index];
            if (!ranges.Any(range => range is { Stream.Level: 2, Start: <= 1, End: > 1 }))
            {
                return null;
            }

            // Every sample of the task is under way as sample 1 brings it down.
            using var trail = TrailWriter.TryCreate(task.Submission.Trail(task.Index), 3);
            for (long index = ranges[0].Start; index < ranges[0].End; index++)
            {
                trail.Note((int)index, ranges[0].Stream, index);
            }

            return state;
        };
        var failure = await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(FewTasks))
        );
        Assert.That(failure.Message, Does.Contain(blamed).And.Contain(state));
        Assert.That(failure.PartialResult.Counts()[2], Is.EqualTo(state == "NODE_FAIL" ? 0 : 2));
    }

    [Test]
    public async Task TasksThatSkipTooManyTogetherNameASample()
    {
        var options = Options with { MaxSkippedSamples = 1 };
        var solver = new FunctionSolver<double>(
            (level, y, context) =>
                context.Sample is { Level: 0, Index: 5 or 95 }
                    ? throw new InvalidOperationException("no grid")
                    : Problems.Solve(level, y)
        );
        var model = MlmcModel.Create(Problems.Inputs, solver, Quantity.Scalar<double>("Q", value => value));
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(model, new FakeSlurm(model, options).Options(FewTasks))
        );
        Assert.That(failure.Sample.Index, Is.AnyOf(5, 95));
        Assert.That(failure.Message, Does.Contain("no grid").And.Contain("only 1 may be skipped"));
    }

    [Test]
    public async Task PlannerFallsBackToLevelZerosRequestWhereTheSiteInsists()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options)
        {
            Fate = _ => "PENDING",
            Interfere = (program, arguments) =>
                program == "sbatch" && !arguments.Contains("--gres=gpu:1") ? (1, "", "ask for a GPU") : null,
        };
        await Mlmc.EstimateAsync(
            Problems.Elliptic,
            slurm.Options(
                new() { Detach = true, Resources = _ => new() { Cores = 8, SbatchOptions = ["--gres=gpu:1"] } }
            )
        );
        Assert.That(slurm.Tasks[^1].Name, Does.EndWith("-plan"));
        Assert.That(slurm.Tasks[^1].Arguments, Does.Contain("--cpus-per-task=1"));
    }
}
