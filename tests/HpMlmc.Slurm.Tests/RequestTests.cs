using HpMlmc.Jobs;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Tests;

public class RequestTests
{
    // The forms are those of sbatch's manual.
    [TestCase("--time=90", 5400)]
    [TestCase("--time=2:30", 150)]
    [TestCase("-t1:02:03", 3723)]
    [TestCase("--time=1-2", 93600)]
    [TestCase("--time=1-2:03", 93780)]
    [TestCase("--time=1-2:03:04", 93784)]
    [TestCase("--time-min=5", 300)]
    [TestCase("--time=0", null)]
    [TestCase("--time=UNLIMITED", null)]
    [TestCase("--qos=long", 3600)]
    public void RawTimeLimitWins(string option, int? seconds)
    {
        var options = new SlurmOptions
        {
            Resources = _ => new() { TimeLimit = TimeSpan.FromHours(1), SbatchOptions = [option] },
        };
        Assert.That(options.ToJobOptions().TimeLimit(0)?.TotalSeconds, Is.EqualTo(seconds));
    }

    [TestCase("#SBATCH --time=7")]
    [TestCase("module load x\n#SBATCH -p short -t 7")]
    public void DirectiveGivesATimeLimit(string line) =>
        Assert.That(
            new SlurmOptions { SetupLines = [line] }
                .ToJobOptions()
                .TimeLimit(0),
            Is.EqualTo(TimeSpan.FromMinutes(7))
        );

    [Test]
    public async Task RawTimeLimitSizesTasks()
    {
        // A sample takes at least 20 ms, so half of a second holds at most 25 of them.
        using var directory = new ScratchDirectory();
        var model = MlmcModel.Create(Problems.Inputs, (_, y) =>
        {
            Thread.Sleep(20);
            return y["a"];
        });
        var options = new MlmcOptions { PilotSamples = [2], RunDirectory = directory.Path };
        await Mlmc.EstimateAsync(model, options);
        var slurm = new FakeSlurm(model, options with { PilotSamples = [1002] }) { Fate = _ => "PENDING" };
        await Mlmc.EstimateAsync(
            model,
            slurm.Options(new() { Detach = true, Resources = _ => new() { SbatchOptions = ["--time=0:1"] } })
        );
        Assert.That(slurm.Own.Count(), Is.AtLeast(40));
    }

    [TestCase(null, null, 4, "--nodes=1 --ntasks=1 --cpus-per-task=4")]
    [TestCase(null, 4, 4, "--nodes=1 --ntasks=4 --cpus-per-task=1")]
    [TestCase("/opt/bin/mpirun", 64, 64, "--ntasks=64 --cpus-per-task=1")]
    [TestCase("mpiexec.hydra", 2, 8, "--nodes=1 --ntasks=8 --cpus-per-task=1")]
    [TestCase("srun", 2, 8, "--ntasks=8 --cpus-per-task=1")]
    public void RanksAreAskedForAsTasks(string? launcher, int? solveCores, int cores, string expected) =>
        Assert.That(
            new SlurmOptions().RequestOf(0).ToArguments(cores, new() { Launcher = launcher, Cores = solveCores }),
            Is.EqualTo(expected.Split(' '))
        );

    [TestCase("PENDING|Priority", JobState.Waiting)]
    [TestCase("PENDING|ReqNodeNotAvail, UnavailableNodes:n1", JobState.Waiting)]
    [TestCase("PENDING|QOSMaxJobsPerUserLimit", JobState.Waiting)]
    [TestCase("PENDING|JobHeldAdmin", JobState.Held)]
    [TestCase("PENDING|PartitionTimeLimit", JobState.Held)]
    [TestCase("PENDING|job requeued in held state", JobState.Held)]
    [TestCase("SPECIAL_EXIT|None", JobState.Held)]
    [TestCase("PENDING|launch_failed_requeued_held", JobState.Stranded)]
    [TestCase("A_NEW_STATE|None", JobState.Running)]
    public void StateAndReasonTellWhetherAJobWillStart(string entry, JobState expected) =>
        Assert.That(QueueEntry.Parse($"7|3|{entry}|a|name").State, Is.EqualTo(expected));

    [Test]
    public void GpusAreAskedForByTasksAndNotByThePlanner()
    {
        var request = new SlurmOptions { Resources = _ => new() { Gpus = 2 } }.RequestOf(0);
        Assert.That(request.ToArguments(1, null), Has.Member("--gpus=2"));
        Assert.That(request.Least.ToArguments(1, null), Has.None.Contains("gpu"));
        Assert.That(
            () => new SlurmOptions { Resources = _ => new() { Gpus = -1 } }.RequestOf(0),
            Throws.ArgumentException.With.Message.Contains("GPUs")
        );
    }
}
