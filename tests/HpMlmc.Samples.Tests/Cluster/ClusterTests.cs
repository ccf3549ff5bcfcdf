namespace HpMlmc.Samples.Tests;

/// <summary>
/// The samples on the test cluster, whose arrays hold at most 4 tasks. The warm-up alone exceeds that.
/// </summary>
public class ClusterTests : ClusterFixture
{
    [TestCase("CustomSolver --tolerance 0.1", true)]
    [TestCase("CustomSolver --tolerance 0.05 --sampling qmc", false)]
    [TestCase("SmoothBenchmark --tolerance 0.1", false)]
    [TestCase("CustomSolver --tolerance 0.1", false, Explicit = true, Category = "Slow")]
    [TestCase("CustomSolver --tolerance 0.05 --sampling qmc", true, Explicit = true, Category = "Slow")]
    [TestCase("SmoothBenchmark --tolerance 0.1", true, Explicit = true, Category = "Slow")]
    public async Task ClusterGivesTheBitsOfALocalRun(string command, bool detach)
    {
        string output = (
            await Sample.RunAsync($"{command} --slurm{(detach ? " --detach" : "")} --out", Run)
        ).Succeeded();
        if (detach)
        {
            Assert.That(output, Does.Contain("goes on in the queue"));
            await EmptyQueueAsync();
            Assert.That(File.Exists(Path.Combine(Run, "report.html")), "The last job writes the results.");
        }

        await AssertLocalBitsAsync(command);
    }

    [TestCase("CustomSolver --tolerance 4e-3", false)]
    [TestCase("CustomSolver --tolerance 4e-3", true, Explicit = true, Category = "Slow")]
    [TestCase("SmoothBenchmark --tolerance 0.06", false, Explicit = true, Category = "Slow")]
    [TestCase("SmoothBenchmark --tolerance 0.06", true, Explicit = true, Category = "Slow")]
    public async Task CancelledAndRequeuedTasksAndAKilledDriverChangeNoBit(string command, bool detach)
    {
        string line = $"{command} --slurm --task-seconds 2{(detach ? " --detach" : "")} --out";
        using (Sample.Start(line, Run))
        {
            await DisturbAsync("scancel");
            await DisturbAsync("scontrol", "requeue");
        }

        await Sample.WaitUntilAsync(async () =>
        {
            bool done = (await Sample.RunAsync(line, Run)).Succeeded().Contains("Converged.");
            await Task.Delay(done ? 0 : 5000);
            return done;
        });
        await EmptyQueueAsync();
        await AssertLocalBitsAsync(command);
    }

    [Test]
    public async Task SignalCancelsItsOwnJobsAlone()
    {
        string other = (await SlurmAsync("sbatch", "--parsable", "--hold", "--job-name=hpmlmc", "--wrap=true"))
            .Succeeded()
            .Trim();
        using var driver = Sample.Start("CustomSolver --slurm --sbatch=--hold --out", Run);
        await Sample.WaitUntilAsync(async () => (await JobsAsync("PENDING")).Length > 5);
        await SlurmAsync("sh", "-c", $"kill -TERM {driver.Id}");
        Assert.That((await driver.EndAsync()).ExitCode, Is.EqualTo(130));
        string[] left = await JobsAsync("all");
        await SlurmAsync("scancel", other);
        Assert.That(left, Is.EqualTo(new[] { other }));
    }

    [Test]
    public async Task LocalOverwriteCancelsTheJobsOfADetachedRun()
    {
        (await Sample.RunAsync("CustomSolver --slurm --detach --sbatch=--hold --out", Run)).Succeeded();
        Assert.That(await JobsAsync("PENDING", named: "-plan"), Has.Length.EqualTo(1));
        (await Sample.RunAsync("CustomSolver --tolerance 0.5 --overwrite --out", Run)).Succeeded();
        Assert.That(await JobsAsync("all"), Is.Empty);
    }

    [Test]
    public async Task JobFolderAndTaskScriptOfTheFirstReleaseGoOn()
    {
        const string Command = "CustomSolver --tolerance 1";
        string fixture = Repository.PathOf("tests/HpMlmc.Samples.Tests/Fixtures/format-1-jobs");
        foreach (string file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(Run, Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        // Task 0 of this array has saved its samples. Task 1 starts with the variables that its script would set.
        string array = Path.GetDirectoryName(
            Directory.GetFiles(Run, "0.samples", SearchOption.AllDirectories).Single()
        );
        var task = Sample.Command($"{Command} --slurm --out", Run);
        task.Environment["HPMLMC_SLURM_RUN"] = Run;
        task.Environment["HPMLMC_SLURM_SUBMISSION"] = array;
        task.Environment["SLURM_ARRAY_TASK_ID"] = "1";
        (await Sample.RunAsync(task)).Succeeded();

        Assert.That(
            (await Sample.RunAsync($"{Command} --slurm --out", Run)).Succeeded(),
            Does.Contain("samples 20/100")
        );
        await AssertLocalBitsAsync(Command);
    }

    [Test]
    public async Task RefusalOfSbatchIsShown()
    {
        var ending = await Sample.RunAsync("CustomSolver --slurm --sbatch=--partition=nowhere --out", Run);
        Assert.That(ending.Error, Does.Contain("nowhere"));
    }

    private static Task DisturbAsync(string program, params string[] arguments) =>
        Sample.WaitUntilAsync(async () =>
            await JobsAsync("RUNNING", named: "-L") is [.., var task]
            && await SlurmAsync(program, [.. arguments, task]) is { ExitCode: 0, Error: "" }
        );
}
