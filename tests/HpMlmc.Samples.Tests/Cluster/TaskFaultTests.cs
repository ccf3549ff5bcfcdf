namespace HpMlmc.Samples.Tests;

/// <summary>Tasks that die, fail or are preempted, in the queue and inside an allocation.</summary>
public class TaskFaultTests : ClusterFixture
{
    [Test]
    public async Task WorkerThatDiesNamesItsSampleWhichCanBeSkipped(
        [Values("slurm cores=2 attempts=2", "allocation")] string on
    )
    {
        var ending = await RunAsync(on, "samples=20 die=0:13");
        Assert.That(
            ending.Error,
            Does.Contain("level 0, sample 13").And.Contain("a = ").And.Contain("goes down on 0:13")
        );
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 19 }).Within(1));

        string skipped = await LocalAsync("samples=20 skip=0:13");
        Assert.That((await RunAsync(on, "samples=20 die=0:13 skip=0:13")).Succeeded(), Is.EqualTo(skipped));
    }

    [Test]
    public async Task DeadlySampleIsSkippedWhereThatIsAllowed() =>
        Assert.That(
            (await RunAsync("slurm cores=2 attempts=1", "samples=4 die=0:3 max-skipped=1")).Succeeded(),
            Is.EqualTo(await LocalAsync("samples=4 skip=0:3"))
        );

    [Test]
    public async Task SolveUnderWayFinishesAndIsStoredAfterAnotherTaskFails(
        [Values("slurm cores=2", "allocation")] string on
    )
    {
        using var driver = new Sample(Command(on, "samples=2,2 fail=0:0 wait=1:0,1:1"));
        string halt = Path.Combine(Run, "run.hpmlmc", "slurm", "halt");
        await Sample.WaitUntilAsync(() => Task.FromResult(File.Exists(halt)));

        // By now the driver has seen the failed task end.
        await Task.Delay(TimeSpan.FromSeconds(2));
        Assert.That(driver.HasExited, Is.False);
        File.WriteAllText(Gate, "");
        Assert.That((await driver.EndAsync()).Error, Does.Contain("level 0, sample 0").And.Contain("no grid"));
        Assert.That(StoredCounts()[1], Is.Positive);
    }

    [Test]
    public async Task PreemptedTaskIsNoFailedSampleAndCostsNoAttempt()
    {
        string program = Script("solver", "[ -e gate ] || { touch gate.reached; sleep 600; }; echo $2");
        using var driver = new Sample(
            Study("on=slurm cores=2 attempts=1 max-skipped=5 samples=2", $"program={program}")
        );
        await GateReachedAsync();
        File.WriteAllText(Gate, "");
        (await SlurmAsync("srun", "--partition=urgent", "--nodes=2", "--exclusive", "true")).Succeeded();
        Assert.That(await JobsAsync("PREEMPTED"), Is.Not.Empty);
        Assert.That(
            (await driver.EndAsync()).Succeeded(),
            Is.EqualTo(await LocalAsync("samples=2", $"program={program}"))
        );
    }

    [Test]
    public async Task SolveThatPreemptionEndsBeforeTheGraceTimeIsNoFailedSample()
    {
        (await SlurmAsync("scontrol", "update", "PartitionName=test", "GraceTime=60")).Succeeded();
        string program = Script("solver", "[ $1 = 0 -o -e gate ] || { touch gate.reached; sleep 600; }; echo $2");
        string settings = "on=slurm cores=2 attempts=1 max-skipped=5 samples=2,2 launcher=srun,-n,2";
        using var driver = new Sample(Study(settings, $"program={program}"));
        await GateReachedAsync();
        File.WriteAllText(Gate, "");
        (await SlurmAsync("srun", "--partition=urgent", "--nodes=2", "--exclusive", "true")).Succeeded();
        Assert.That(
            (await driver.EndAsync()).Succeeded(),
            Is.EqualTo(await LocalAsync("samples=2,2", $"program={program}"))
        );
    }

    [Test]
    public async Task FaultyProgramIsNamedWithItsCauseAndLosesNothing(
        [Values("slurm cores=2", "allocation")] string on,
        [Values("time limit", "SIGSEGV", "printed more", "not finite", "no result")] string cause
    )
    {
        string fault =
            "sleep 600 >/dev/null 2>&1 & echo $! >child; "
            + cause switch
            {
                "time limit" => "wait",
                "SIGSEGV" => "kill -SEGV $$",
                "printed more" => "head -c 1G /dev/zero",
                "not finite" => "echo NaN; exit",
                _ => "exit",
            };

        // The fault waits for a finished solve, so that there is work to lose.
        string program = Script(
            "my 'solver' $(x) é",
            $"""
            case $OLDPWD in */level0-sample1-*) until [ -e finished ]; do sleep 0.05; done; {fault};; esac
            echo $2 | tee -a finished
            """
        );
        var ending = await RunAsync(
            on,
            $"samples=4 solve-seconds={(cause == "time limit" ? 5 : 60)}",
            $"program={program}"
        );
        Assert.That(ending.Error, Does.Contain("level 0, sample 1").And.Contain(cause));
        Assert.That(StoredCounts()[0], Is.Positive.And.EqualTo(File.ReadLines(Scratch["finished"]).Distinct().Count()));
        Assert.That(await JobsAsync("RUNNING,PENDING"), Is.Empty);
        string status = $"/proc/{File.ReadAllText(Scratch["child"]).Trim()}/stat";
        Assert.That(!File.Exists(status) || File.ReadAllText(status).Contains(") Z "), "The program's child is left.");
    }
}
