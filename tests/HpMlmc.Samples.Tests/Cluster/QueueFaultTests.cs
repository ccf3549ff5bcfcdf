using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>Faults of Slurm and of a site's set-up, none of which may cost queued work.</summary>
public class QueueFaultTests : ClusterFixture
{
    private const string Samples = "samples=2,2";
    private const string OnSlurm = $"on=slurm cores=2 {Samples}";

    [Test]
    public async Task UnknownErrorsAndAChattyWrapperCancelNothing()
    {
        Wrap(
            "squeue",
            """
            echo >>calls
            (($(wc -l <calls) % 3 == 0)) && real "$@" || { echo 'squeue: error: bad luck' >&2; exit 1; }
            """
        );
        Wrap("sbatch", "echo 'Welcome to 1 cluster'; real \"$@\" && echo 'You have 17 hours left.'");
        Wrap("scancel", "echo \"$@\" >>cancelled; real \"$@\"");
        var start = Study($"{OnSlurm} detach=yes");
        start.Environment["SBATCH_CLUSTERS"] = start.Environment["SLURM_CLUSTERS"] = "elsewhere";
        (await Sample.RunAsync(start)).Succeeded();
        await EmptyQueueAsync();
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 2, 2 }));
        Assert.That(File.Exists(Scratch["cancelled"]), Is.False);
    }

    [Test]
    public async Task CtrlCDuringSqueueLeavesADetachedRunsJobs()
    {
        const string Settings = $"{OnSlurm} detach=yes sbatch=--hold";
        (await Sample.RunAsync(Study(Settings))).Succeeded();
        string[] queued = await JobsAsync("all");

        // A terminal sends the signal to the driver and to its child.
        Wrap("squeue", "kill -INT $PPID; exit 130");

        // Tests that a script has put into the background would pass on that they ignore this signal.
        var look = Through(Study(Settings), "env", "--default-signal=INT");
        Assert.That((await Sample.RunAsync(look)).Output, Does.StartWith("Cancelled"));
        Assert.That(await JobsAsync("all"), Has.Length.EqualTo(3).And.EqualTo(queued));
    }

    [TestCase("NodeName=node[1-2] State=DRAIN Reason=test", "NodeName=node[1-2] State=RESUME")]
    [TestCase("PartitionName=test State=DRAIN", "PartitionName=test State=UP")]
    public async Task DrainedClusterIsWaitedOut(string drain, string resume)
    {
        // The cluster drains once the first job is in, and comes back when the second has been tried.
        Wrap(
            "sbatch",
            $"""
            real "$@"; code=$?
            echo >>calls
            case $(wc -l <calls) in 1) scontrol update {drain};; 2) scontrol update {resume};; esac
            exit $code
            """
        );
        Wrap("scancel", "echo \"$@\" >>cancelled; real \"$@\"");
        Assert.That((await Sample.RunAsync(Study(OnSlurm))).Succeeded(), Is.EqualTo(await LocalAsync(Samples)));
        Assert.That(File.Exists(Scratch["cancelled"]), Is.False);
    }

    [Test]
    public async Task HeldTasksEndTheWaitAndAreAdoptedOnceReleased()
    {
        var ending = await Sample.RunAsync(Study($"{OnSlurm} sbatch=--hold patience=1"));
        string[] held = await JobsAsync("PENDING");
        Assert.That(held, Has.Length.EqualTo(2));
        Assert.That(ending.Error, Does.Contain("JobHeldUser").And.Contain(held[0]).And.Contain("Release"));

        (await SlurmAsync("scontrol", "release", string.Join(',', held))).Succeeded();
        Wrap("sbatch", "echo 'Nothing is left to submit.' >&2; exit 1");
        Assert.That((await Sample.RunAsync(Study(OnSlurm))).Succeeded(), Is.EqualTo(await LocalAsync(Samples)));
    }

    [Test]
    public async Task TaskInALinkedDirectoryDoesNotRunTheRestOfTheProgram()
    {
        Directory.CreateSymbolicLink(Scratch["link"], Directory.CreateDirectory(Scratch["real"]).FullName);
        var start = Study(OnSlurm, "out=$PWD/run", $"rest={Scratch["rest"]}");
        start.WorkingDirectory = start.Environment["PWD"] = Scratch["link"];
        Assert.That((await Sample.RunAsync(start)).Succeeded(), Is.EqualTo(await LocalAsync(Samples)));
        Assert.That(File.ReadAllLines(Scratch["rest"]), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task PlannerAsksForNoneOfLevelZerosResources()
    {
        (
            await Sample.RunAsync(Study($"{OnSlurm} detach=yes sbatch=--hold,--exclusive,--time=1,--comment=flow"))
        ).Succeeded();
        string planner = (
            await SlurmAsync("scontrol", "show", "job", (await JobsAsync("PENDING", "-plan")).Single())
        ).Succeeded();
        Assert.That(
            planner,
            Does.Contain("NumCPUs=1 ").And.Contain("OverSubscribe=OK").And.Contain("TimeLimit=UNLIMITED")
        );
        Assert.That(planner, Does.Contain("Comment=flow").And.Not.Contain("JobHeld"));
    }

    [Test]
    public async Task StudyRunsInTheFolderOfItsOwnJobsLog()
    {
        string folder = Directory.CreateDirectory(Scratch["study"]).FullName;
        var study = Study($"on=allocation {Samples}", "out=.");
        string command = $"{study.FileName} {string.Join(' ', study.ArgumentList.Select(word => $"'{word}'"))}";
        await SlurmAsync("sbatch", "--nodes=2", "--exclusive", $"--chdir={folder}", $"--wrap={command}");
        await EmptyQueueAsync();
        string log = File.ReadAllText(Directory.GetFiles(folder, "slurm-*.out").Single());
        Assert.That(log, Is.EqualTo(await LocalAsync(Samples)));
    }
}
