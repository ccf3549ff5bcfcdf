using HpMlmc.Jobs;
using HpMlmc.Slurm.Allocation;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm;

/// <summary>
/// Sends each iteration to Slurm, as job arrays or as the steps of one allocation. Set it as
/// <see cref="MlmcOptions.Executor"/>, with a run directory that all nodes share.
/// </summary>
/// <remarks>
/// A task starts your program again. There the call to estimate computes the task's samples and ends the process, so
/// what your program does before the call is done in every task, and what it does after the call in none.
/// </remarks>
/// <example>
/// <code>
/// var options = new MlmcOptions { Tolerance = 1e-3, RunDirectory = "study", Executor = new SlurmExecutor() };
/// var result = await Mlmc.EstimateAsync(model, options);
/// </code>
/// </example>
public sealed class SlurmExecutor : JobExecutor
{
    /// <summary>Makes an executor. Slurm's commands must be on the path once it runs.</summary>
    /// <param name="options">How to use the queue, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or cannot pass through Slurm.</exception>
    public SlurmExecutor(SlurmOptions? options = null)
        : this(options ?? new(), SlurmProcess.RunAsync) { }

    internal SlurmExecutor(SlurmOptions options, SlurmCommand run)
        : base(SchedulerFor(options, run), options.ToJobOptions()) { }

    private static IJobScheduler SchedulerFor(SlurmOptions options, SlurmCommand run) =>
        options.InAllocation ? new StepScheduler(options) : new BatchScheduler(options, run);

    /// <summary>Cancels the jobs of a detached run, and no others. The same command resumes it.</summary>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <exception cref="MlmcException">There is no run, or Slurm does not answer.</exception>
    public static Task CancelAsync(string runDirectory) => new SlurmExecutor().CancelJobsAsync(runDirectory);
}
