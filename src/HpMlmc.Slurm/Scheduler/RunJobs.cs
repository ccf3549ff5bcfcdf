using System.Security.Cryptography;
using System.Text;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>
/// The jobs of one run. They are known by a tag in their names rather than by stored ids, so a driver that is killed right after
/// sbatch loses none, and an id that Slurm has given out again is never taken for one of them.
/// </summary>
internal sealed class RunJobs(SlurmClient slurm, RunFolder folder, string runId)
{
    private const string Planner = "plan";

    // With the path, a copy of a run directory does not claim the original's jobs.
    private readonly string _tag = Digest(runId + RealPath(new DirectoryInfo(folder.RunDirectory)));

    public static bool IsPlanner(QueueEntry job) => IsOf(job, Planner);

    public static bool IsOf(QueueEntry job, string submission) => job.Name.EndsWith($"-{submission}", StringComparison.Ordinal);

    public string NameOf(string jobName, string submission) => $"{jobName}-{_tag}-{submission}";

    /// <summary>The name tells a planner that would start the program with other arguments.</summary>
    public string PlannerName(string jobName, string script) => NameOf(jobName, $"{Digest(script)}-{Planner}");

    /// <summary>The run's jobs, except the one that this process is.</summary>
    public async Task<List<QueueEntry>> ListAsync() =>
    [
        .. (await slurm.QueueAsync().ConfigureAwait(false)).Where(job =>
            job.Name.Contains($"-{_tag}-", StringComparison.Ordinal) && job.JobId != Environment.GetEnvironmentVariable("SLURM_JOB_ID")),
    ];

    /// <returns>Whether any job was still to cancel.</returns>
    public async Task<bool> CancelAsync(Func<QueueEntry, bool> which)
    {
        // The planner goes first, or the end of the others would start it.
        string[] ids = [.. (await ListAsync().ConfigureAwait(false)).Where(job => job.IsLive && which(job)).OrderByDescending(IsPlanner).Select(job => job.JobId).Distinct()];
        if (ids.Length > 0)
        {
            await slurm.CancelAsync(ids).ConfigureAwait(false);
        }

        return ids.Length > 0;
    }

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 5);

    // On clusters, scratch space is often reached through a link in the home directory.
    private static string RealPath(DirectoryInfo directory)
    {
        if (directory.Parent is not { } parent)
        {
            return directory.FullName;
        }

        var resolved = new DirectoryInfo(Path.Combine(RealPath(parent), directory.Name));
        return resolved.LinkTarget is null ? resolved.FullName : RealPath(new DirectoryInfo(resolved.ResolveLinkTarget(returnFinalTarget: false)!.FullName));
    }
}
