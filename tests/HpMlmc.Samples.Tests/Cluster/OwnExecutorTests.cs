namespace HpMlmc.Samples.Tests;

/// <summary>The manual's scheduler for LSF, with scripts in place of LSF's commands. It needs no cluster.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class OwnExecutorTests : StudyFixture
{
    [SetUp]
    public void StandInForLsf()
    {
        // Each job is a background process, and a folder that holds its name and state.
        Script(
            "bsub",
            """
            job=$(mktemp -d job.XXXXXX)
            cat >$job/script
            while getopts J:o:n:R:w: flag; do declare "$flag=$OPTARG"; done
            state() { echo "$job $1 $J" >$job/next && mv $job/next $job/line; }
            ended() { ! grep -qE '^\S+ (PEND|RUN) ' $1/line; }
            state PEND
            (
                until eval "$(tr '()' '  ' <<<"${w:-true}")"; do sleep 0.1; done
                state RUN
                bash $job/script >>"$o" 2>&1 &
                echo $! >$job/pid
                if wait $!; then state DONE; else state EXIT; fi
            ) >/dev/null 2>&1 &
            """
        );
        Script("bjobs", "cat job.*/line 2>/dev/null; true");
        Script("bkill", "for job; do kill $(cat $job/pid); done; true");
    }

    [Test]
    public async Task ManualsExecutorGivesTheBitsOfALocalRun() =>
        Assert.That(
            (await Sample.RunAsync(Study("on=manual samples=6,3"))).Succeeded(),
            Is.EqualTo(await LocalAsync("samples=6,3"))
        );

    [Test]
    public async Task FieldOnDiskHasTheBitsOfALocalRun()
    {
        const string Field = "values=70000 full=yes samples=5,3";
        string inJobs = (await Sample.RunAsync(Study($"on=lsf cores=2 {Field}"))).Succeeded();
        Assert.That(inJobs.Split('\n')[0], Is.EqualTo((await LocalAsync($"{Field} threads=1")).Split('\n')[0]));
    }

    [Test]
    public async Task DetachedRunIsFinishedByItsPlanner()
    {
        const string Settings = "on=lsf cores=8 samples=8,3 wait=0:0 detach=yes";
        string state = (await Sample.RunAsync(Study(Settings))).Succeeded();
        Assert.That(state, Does.Contain("LSF tasks").And.Contain("goes on in the queue"));
        File.WriteAllText(Gate, "");
        await AllEndedAsync();
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 8, 3 }));
        Assert.That((await Sample.RunAsync(Study(Settings))).Succeeded(), Is.EqualTo(await LocalAsync("samples=8,3")));
    }

    [Test]
    public async Task TasksAndPlannerOfAnOverwrittenRunEndByThemselves()
    {
        (await Sample.RunAsync(Study("on=lsf cores=8 samples=8 wait=0:0 detach=yes"))).Succeeded();
        await GateReachedAsync();
        (await Sample.RunAsync(Study("samples=5 overwrite=yes"))).Succeeded();
        await AllEndedAsync();
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 5 }));
    }

    [Test]
    public async Task TaskThatComesToAnotherDirectoryDoesNotRunTheRestOfTheProgram()
    {
        var ending = await Sample.RunAsync(
            Study("on=lsf cores=8 samples=8", $"out={Scratch["run-$$"]}", $"rest={Scratch["rest"]}")
        );
        Assert.That(ending.Error, Does.Contain("holds no run").And.Contain("the same each time"));
        Assert.That(File.ReadAllLines(Scratch["rest"]), Has.Length.EqualTo(1));
    }

    private Task AllEndedAsync() =>
        Sample.WaitUntilAsync(() =>
            Task.FromResult(
                Directory
                    .GetDirectories(Scratch.Path, "job.*")
                    .All(job =>
                        File.Exists($"{job}/line") && File.ReadAllText($"{job}/line").Split(' ')[1] is "DONE" or "EXIT"
                    )
            )
        );
}
