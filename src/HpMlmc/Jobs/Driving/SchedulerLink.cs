using System.Collections.Concurrent;

namespace HpMlmc.Jobs.Driving;

/// <summary>Calls a scheduler, and tells a request that is wrong from a fault that will pass.</summary>
/// <remarks>
/// A scheduler cannot recognise every message of a passing fault. So a failure counts as passing whenever the same kind
/// of request has worked before.
/// </remarks>
internal sealed class SchedulerLink
{
    private const string Asking = "ask";

    private readonly ConcurrentDictionary<string, bool> _hasWorked = [];

    public SchedulerLink(IJobScheduler scheduler)
    {
        Scheduler = scheduler;
        Name =
            scheduler.Name is { Length: > 0 } name && name.All(char.IsAsciiLetterOrDigit)
                ? name
                : throw new ArgumentException(
                    $"A scheduler's name needs letters and digits alone, not '{scheduler.Name}'."
                );
    }

    public IJobScheduler Scheduler { get; }

    public string Name { get; }

    public async Task<IReadOnlyList<JobStatus>> ListAsync(CancellationToken cancellation)
    {
        IReadOnlyList<JobStatus> jobs = [];
        await CallAsync(Asking, async () => jobs = await Scheduler.ListAsync(cancellation).ConfigureAwait(false))
            .ConfigureAwait(false);
        return jobs;
    }

    public async Task<int> MaxArraySizeAsync(CancellationToken cancellation)
    {
        int size = 1;
        if (Scheduler.ArrayIndexVariable is not null)
        {
            await CallAsync(Asking, async () =>
                    size = await Scheduler.GetMaxArraySizeAsync(cancellation).ConfigureAwait(false)
                )
                .ConfigureAwait(false);
        }

        return Math.Max(size, 1);
    }

    public Task CancelAsync(IReadOnlyList<JobStatus> jobs, CancellationToken cancellation) =>
        CallAsync(Asking, () => Scheduler.CancelAsync(jobs, cancellation));

    /// <param name="job">The job.</param>
    /// <param name="hasWorked">Whether an earlier process is known to have submitted such a job.</param>
    /// <param name="cancellation">Signals that the run is stopping.</param>
    public Task SubmitAsync(JobRequest job, bool hasWorked, CancellationToken cancellation) =>
        CallAsync($"submit {job.Level}", () => Scheduler.SubmitAsync(job, cancellation), hasWorked);

    /// <exception cref="SchedulerException">The call failed, or was cancelled.</exception>
    private async Task CallAsync(string kind, Func<Task> call, bool hasWorked = false)
    {
        try
        {
            await call().ConfigureAwait(false);
            _hasWorked[kind] = true;
        }
        catch (Exception cause) when (cause is not SchedulerException { Fault: not SchedulerFault.Refused })
        {
            bool willPass = hasWorked || _hasWorked.ContainsKey(kind) || cause is OperationCanceledException;
            throw new SchedulerException(
                willPass ? SchedulerFault.NoAnswer : SchedulerFault.Refused,
                cause is SchedulerException ? cause.Message : $"A call to {Name} failed: {cause.Message}",
                cause
            );
        }
    }
}
