using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>Runs on the cluster of .ci/slurm, whose arrays hold at most 4 tasks. The warm-up alone exceeds that.</summary>
[Category("Slurm")]
public class ClusterTests
{
    private const string Awkward = "it's a \"run\" $HOME %j `id`";

    [SetUp]
    public void RequireCluster()
    {
        // Never a cluster that merely happens to be there: these tests cancel and requeue jobs.
        if (Environment.GetEnvironmentVariable("HPMLMC_TEST_CLUSTER") != "1")
        {
            throw OutsideTool.Missing("a test cluster: run `.ci/slurm dotnet test --filter TestCategory=Slurm` as root");
        }
    }

    [Test]
    public async Task ClusterGivesTheBitsOfALocalRun(
        [Values("CustomSolver --tolerance 0.1", "CustomSolver --tolerance 0.05 --sampling qmc", "SmoothBenchmark --tolerance 0.1")] string command, [Values] bool detach)
    {
        using var directory = new ScratchDirectory();
        string output = (await Sample.RunAsync($"{command} --slurm{(detach ? " --detach" : "")} --out", directory[Awkward])).Succeeded();
        if (detach)
        {
            Assert.That(output, Does.Contain("goes on in the queue"));
            await Sample.WaitUntilAsync(async () => (await JobsAsync("all")).Length == 0);
            Assert.That(File.Exists(Path.Combine(directory[Awkward], "report.html")), "The last job writes the results.");
        }

        await AssertLocalBitsAsync(command, directory);
    }

    [Test]
    public async Task CancelledAndRequeuedTasksAndAKilledDriverChangeNoBit(
        [Values("CustomSolver --tolerance 4e-3", "SmoothBenchmark --tolerance 0.06")] string command, [Values] bool detach)
    {
        using var directory = new ScratchDirectory();
        string line = $"{command} --slurm --task-seconds 2{(detach ? " --detach" : "")} --out";
        using (Sample.Start(line, directory[Awkward]))
        {
            await DisturbAsync("scancel");
            await DisturbAsync("scontrol", "requeue");
        }

        await Sample.WaitUntilAsync(async () =>
        {
            bool done = (await Sample.RunAsync(line, directory[Awkward])).Succeeded().Contains("Converged.");
            await Task.Delay(done ? 0 : 5000);
            return done;
        });
        await Sample.WaitUntilAsync(async () => (await JobsAsync("all")).Length == 0);
        await AssertLocalBitsAsync(command, directory);
    }

    [Test]
    public async Task SignalCancelsItsOwnJobsAlone()
    {
        using var directory = new ScratchDirectory();
        string other = (await SlurmAsync("sbatch", "--parsable", "--hold", "--job-name=hpmlmc", "--wrap=true")).Succeeded().Trim();
        using var driver = Sample.Start("CustomSolver --slurm --sbatch=--hold --out", directory.Path);
        await Sample.WaitUntilAsync(async () => (await JobsAsync("PENDING")).Length > 5);
        await SlurmAsync("sh", "-c", $"kill -TERM {driver.Id}");
        Assert.That((await driver.EndAsync()).ExitCode, Is.EqualTo(130));
        string[] left = await JobsAsync("all");
        await SlurmAsync("scancel", other);
        Assert.That(left, Is.EqualTo(new[] { other }));
    }

    [Test]
    public async Task RefusalOfSbatchIsShown()
    {
        using var directory = new ScratchDirectory();
        Assert.That((await Sample.RunAsync("CustomSolver --slurm --sbatch=--partition=nowhere --out", directory.Path)).Error, Does.Contain("nowhere"));
    }

    private static Task<Sample.Ending> SlurmAsync(string program, params string[] arguments) => Sample.RunAsync(new ProcessStartInfo(program, arguments));

    /// <summary>The ids of the jobs in a state, or of all that have not ended.</summary>
    private static async Task<string[]> JobsAsync(string state, string named = "") =>
    [
        .. (await SlurmAsync("squeue", ["--noheader", "--array", "--format=%i %j", .. state == "all" ? [] : new[] { $"--states={state}" }])).Succeeded()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line.Contains(named)).Select(line => line.Split(' ')[0]),
    ];

    private static Task DisturbAsync(string program, params string[] arguments) => Sample.WaitUntilAsync(async () =>
        await JobsAsync("RUNNING", named: "-L") is [.., var task] && await SlurmAsync(program, [.. arguments, task]) is { ExitCode: 0, Error: "" });

    private static async Task AssertLocalBitsAsync(string command, ScratchDirectory directory)
    {
        (await Sample.RunAsync($"{command} --out", directory["local"])).Succeeded();
        Assert.That(Sample.Results(directory[Awkward]), Is.EqualTo(Sample.Results(directory["local"])));
    }
}
