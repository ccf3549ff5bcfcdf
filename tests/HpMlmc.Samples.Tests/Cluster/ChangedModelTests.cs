namespace HpMlmc.Samples.Tests;

/// <summary>A model that changes between calls, or while its jobs wait.</summary>
public class ChangedModelTests : ClusterFixture
{
    [Test]
    public async Task ChangedInputFileIsRefused([Values("slurm", "allocation")] string on)
    {
        Task<Sample.Ending> WithFactorAsync(string factor)
        {
            File.WriteAllText(Scratch["factor"], factor);
            return RunAsync(on, "samples=2", $"factor={Scratch["factor"]}");
        }

        string first = (await WithFactorAsync("1")).Succeeded();
        Assert.That((await WithFactorAsync("2")).Error, Does.Contain("other values for stored samples of level 0"));
        Assert.That((await WithFactorAsync("01")).Succeeded(), Is.EqualTo(first));
    }

    [Test]
    public async Task TaskRefusesAModelThatChangedWhileItWaited()
    {
        string factor = $"factor={Scratch["factor"]}";
        File.WriteAllText(Scratch["factor"], "1");
        (await Sample.RunAsync(Study("samples=4", factor))).Succeeded();

        // The driver has read the file by the time it submits.
        Wrap("sbatch", "printf 2 >factor; real \"$@\"");
        var ending = await Sample.RunAsync(Study("on=slurm samples=8", factor));
        Assert.That(ending.Error, Does.Contain("other values for stored samples of level 0"));
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 4 }));
    }

    [Test]
    public async Task TaskRefusesAProgramThatChangedBeforeAnySampleWasStored()
    {
        string program = Script("solver", "echo $2");
        Wrap("sbatch", "echo 'echo $3' >>bin/solver; real \"$@\"");
        var ending = await Sample.RunAsync(Study("on=slurm cores=2 samples=2", $"program={program}"));
        Assert.That(ending.Error, Does.Contain("the solver has changed since the task was submitted"));
    }

    [Test]
    public async Task ProgramThatOnlyJobsCanRunIsCheckedByJobs([Values("slurm cores=2", "allocation")] string on)
    {
        const string InJobs = "[ -n \"$SLURMD_NODENAME\" ] || exit 1";
        Task<Sample.Ending> RunAsync(string body) =>
            this.RunAsync(on, "samples=2,2 max-skipped=2", $"program={Script("solver", $"{InJobs}; {body}")}");

        string first = (await RunAsync("echo $2")).Succeeded();
        Assert.That((await RunAsync("echo $2 # A comment.")).Succeeded(), Is.EqualTo(first));
        Assert.That(
            (await RunAsync("[ $1 = 0 ] && echo $2 || echo $3")).Error,
            Does.Contain("stored samples of level 1")
        );
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 2, 2 }));
    }
}
