using CliWrap;
using CliWrap.Buffered;
using HpMlmc.Jobs;
using HpMlmc.Slurm;

namespace HpMlmc.TestStudy;

/// <summary>The manual's examples of executors.</summary>
internal static class ExecutorSnippets
{
    public static MlmcOptions OnLsf(MlmcOptions options)
    {
        var onLsf = options with { Executor = new JobExecutor(new Lsf(), new() { Cores = level => 4 << level }) };
        return onLsf;
    }

    public static MlmcOptions Inside(MlmcOptions options)
    {
        var inside = options with { Executor = new SlurmExecutor(new() { InAllocation = true }) };
        return inside;
    }

    public static async Task TutorialAsync(MlmcModel scripted, MlmcOptions options)
    {
        var onCluster = options with
        {
            RunDirectory = "runs/shield",
            Executor = new SlurmExecutor(
                new() { Resources = level => new() { Cores = 2, TimeLimit = TimeSpan.FromHours(1) } }
            ),
        };
        Console.WriteLine(await Mlmc.EstimateAsync(scripted, onCluster));
    }
}

sealed class Lsf : IJobScheduler
{
    public string Name => "LSF";

    public async Task SubmitAsync(JobRequest job, CancellationToken token)
    {
        string[] request = ["-J", job.Name, "-o", job.LogPath, "-n", $"{job.Cores}", "-R", "span[hosts=1]"];
        string[] after = job.After.Count > 0 ? ["-w", string.Join(" && ", job.After.Select(id => $"ended({id})"))] : [];
        await (job.Script | Cli.Wrap("bsub").WithArguments([.. request, .. after])).ExecuteBufferedAsync(token);
    }

    public async Task<IReadOnlyList<JobStatus>> ListAsync(CancellationToken token)
    {
        var bjobs = Cli.Wrap("bjobs").WithArguments(["-a", "-noheader", "-o", "jobid stat job_name"]);
        string[] lines = (await bjobs.ExecuteBufferedAsync(token)).StandardOutput.Split('\n');
        return
        [
            .. lines
                .Select(line => line.Split(' ', 3))
                .Where(words => words.Length == 3)
                .Select(words => new JobStatus(Id: words[0], Name: words[2], StateOf(words[1]))),
        ];
    }

    public async Task CancelAsync(IReadOnlyList<JobStatus> jobs, CancellationToken token) =>
        await Cli.Wrap("bkill").WithArguments(jobs.Select(job => job.Id)).ExecuteBufferedAsync(token);

    private static JobState StateOf(string word) =>
        word switch
        {
            "PEND" => JobState.Waiting,
            "PSUSP" => JobState.Held,
            "DONE" => JobState.Ended,
            "EXIT" => JobState.Failed,
            _ => JobState.Running,
        };
}
