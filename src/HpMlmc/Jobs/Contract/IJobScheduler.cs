namespace HpMlmc.Jobs;

/// <summary>A batch system such as PBS or LSF, as a <see cref="JobExecutor"/> needs it.</summary>
/// <remarks>
/// The executor does the rest: it sizes tasks, collects their samples, and submits again what was lost. It makes one
/// call at a time. A call that fails may throw any exception, and a <see cref="SchedulerException"/> says more.
/// </remarks>
public interface IJobScheduler
{
    /// <summary>A name of letters and digits, for messages. In lower case it names the jobs' folder.</summary>
    string Name { get; }

    /// <summary>The variable that gives a task its index in a job array, from 0, or null to use no arrays.</summary>
    string? ArrayIndexVariable => null;

    /// <summary>
    /// The cores that are at hand with no wait, as in an allocation, or null for a queue. Tasks are then made short
    /// enough to fill them.
    /// </summary>
    int? TotalCores => null;

    /// <summary>Puts a job into the queue under its name, and does not wait for it.</summary>
    /// <param name="job">The job.</param>
    /// <param name="cancellationToken">Signals that the run is stopping.</param>
    Task SubmitAsync(JobRequest job, CancellationToken cancellationToken);

    /// <summary>
    /// Lists the user's jobs, among which the executor finds its own by name. Those that have ended may be left out.
    /// </summary>
    /// <param name="cancellationToken">Signals that the run is stopping.</param>
    Task<IReadOnlyList<JobStatus>> ListAsync(CancellationToken cancellationToken);

    /// <summary>Cancels jobs or tasks. One that runs should get SIGTERM first, so that it saves.</summary>
    /// <param name="jobs">Entries that <see cref="ListAsync"/> gave.</param>
    /// <param name="cancellationToken">Signals that the caller waits no longer.</param>
    Task CancelAsync(IReadOnlyList<JobStatus> jobs, CancellationToken cancellationToken);

    /// <summary>The most tasks in one job. With 1, every task is a job of its own.</summary>
    /// <param name="cancellationToken">Signals that the run is stopping.</param>
    Task<int> GetMaxArraySizeAsync(CancellationToken cancellationToken) => Task.FromResult(1);

    /// <summary>
    /// Tells a task whose sample has just failed whether its own job is being preempted, so that the failure does not
    /// count. A scheduler that sends SIGTERM to all of a job's processes has no need of this.
    /// </summary>
    /// <param name="cancellationToken">Signals that the task is stopping.</param>
    Task<bool> IsBeingPreemptedAsync(CancellationToken cancellationToken) => Task.FromResult(false);

    /// <summary>Refuses a run that this scheduler cannot carry, before anything is written.</summary>
    /// <param name="runDirectory">The full path of the run directory.</param>
    /// <exception cref="ArgumentException">The run cannot be carried.</exception>
    void Check(string runDirectory) { }
}
