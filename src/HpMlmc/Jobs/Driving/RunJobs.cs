using HpMlmc.Jobs.Files;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Driving;

/// <summary>
/// The jobs of one run. They are known by a tag in their names rather than by stored ids, so a driver that is killed
/// right after submitting loses none, and an id that is given out again is never taken for one of them.
/// </summary>
/// <param name="link">The scheduler.</param>
/// <param name="folder">The run directory.</param>
/// <param name="runId">The run's id.</param>
/// <param name="repeatsOnly">Whether to see only the jobs that compute stored samples again.</param>
internal sealed class RunJobs(SchedulerLink link, RunFolder folder, string runId, bool repeatsOnly = false)
{
    private const string Planner = "-plan";

    // With the path, a copy of a run directory does not claim the original's jobs.
    private readonly string _tag = $"-{Digest(runId + folder.RealDirectory())}-{(repeatsOnly ? "repeat-" : "")}";

    public static bool IsPlanner(JobStatus job) => job.Name.EndsWith(Planner, StringComparison.Ordinal);

    public string NameOf(string jobName, string submission) => jobName + _tag + submission;

    public string SubmissionOf(JobStatus job) =>
        job.Name[(job.Name.LastIndexOf(_tag, StringComparison.Ordinal) + _tag.Length)..];

    /// <summary>The name holds a digest of the script, so a planner with other arguments has another name.</summary>
    public string PlannerName(string jobName, string script) => NameOf(jobName, Digest(script) + Planner);

    /// <summary>The run's jobs, except the planner that this process may be.</summary>
    public async Task<List<JobStatus>> ListAsync(CancellationToken cancellation) =>
        [
            .. (await link.ListAsync(cancellation).ConfigureAwait(false)).Where(job =>
                job.Name.Contains(_tag, StringComparison.Ordinal)
                && !(IsPlanner(job) && !job.IsQueued && JobRole.IsPlanning)
            ),
        ];

    /// <returns>Whether any of the jobs was still to cancel.</returns>
    public async Task<bool> CancelAsync(IEnumerable<JobStatus> jobs, CancellationToken cancellation)
    {
        // The planning job is cancelled first. It waits for the others, so cancelling them would start it.
        JobStatus[] live = [.. jobs.Where(job => job.IsLive).Distinct().OrderByDescending(IsPlanner)];
        if (live.Length > 0)
        {
            await link.CancelAsync(live, cancellation).ConfigureAwait(false);
        }

        return live.Length > 0;
    }

    public async Task<bool> CancelAllAsync(CancellationToken cancellation) =>
        await CancelAsync(await ListAsync(cancellation).ConfigureAwait(false), cancellation).ConfigureAwait(false);

    private static string Digest(string text) => TextDigest.Of([text], bytes: 5);
}
