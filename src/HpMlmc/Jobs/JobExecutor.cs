using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using HpMlmc.Driver;
using HpMlmc.Jobs.Driving;
using HpMlmc.Jobs.Files;
using HpMlmc.Jobs.Worker;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Jobs;

/// <summary>
/// Sends each iteration to a scheduler as jobs. Set it as <see cref="MlmcOptions.Executor"/>, with a run directory
/// that all nodes share.
/// </summary>
/// <remarks>
/// A task starts your program again. There the call to estimate computes the task's samples and ends the process, so
/// what your program does before the call is done in every task, and what it does after the call in none.
/// </remarks>
public class JobExecutor : SampleExecutor, IRunHost, IRepeatHost
{
    private static readonly TimeSpan LockPause = TimeSpan.FromSeconds(2);

    private readonly JobOptions _options;
    private readonly SchedulerLink _link;

    /// <summary>Makes an executor.</summary>
    /// <param name="scheduler">The batch system.</param>
    /// <param name="options">How to use it, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or cannot pass through a script.</exception>
    [SuppressMessage("ApiDesign", "RS0022", Justification = "The base class has no protected member to expose.")]
    public JobExecutor(IJobScheduler scheduler, JobOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scheduler);
        (_options, _link) = (options ?? new(), new SchedulerLink(scheduler));
        _options.Check();
        BatchScript.Command(_options);
    }

    /// <summary>
    /// Cancels the jobs of a detached run, or of one whose driver has died, and no others. The same command resumes it.
    /// A run that a process is driving is left to that process.
    /// </summary>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <param name="cancellationToken">Ends the wait for the scheduler.</param>
    /// <exception cref="MlmcException">There is no run, or the scheduler does not answer.</exception>
    public async Task CancelJobsAsync(string runDirectory, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(runDirectory);
        var run = new RunFolder(Path.GetFullPath(runDirectory));
        var jobs = new RunJobs(_link, run, RunManifest.Read(run).RunId);
        if (JobsIn(run).Submissions().Concat(JobsIn(run).Repeats.Submissions()).Any())
        {
            var queue = await jobs.ListAsync(cancellationToken).ConfigureAwait(false);
            if (queue.Exists(job => job.IsLive && RunJobs.IsPlanner(job)) || !run.IsInUse())
            {
                await jobs.CancelAsync(queue, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    async Task<MlmcResult> IRunHost.HostAsync(
        Study study,
        Func<Study, Task<MlmcResult>> run,
        CancellationToken cancellation
    )
    {
        var folder = new RunFolder(
            study.Options.RunDirectory
                ?? throw new ArgumentException($"A run on {_link.Name} needs a run directory that all nodes share.")
        );
        switch (JobRole.Current)
        {
            case { Submission: null } planner:
                return await PlanAsync(study, planner, folder, run, cancellation).ConfigureAwait(false);
            case { } task:
                return await TaskProcess.RunOrPassAsync(study, _link.Scheduler, task, folder).ConfigureAwait(false);
        }

        Check(study, folder);
        try
        {
            await PrepareAsync(study, folder).ConfigureAwait(false);
            return await run(study).ConfigureAwait(false);
        }
        catch (RunInUseException)
            when (_options.Detach && !study.Options.Overwrite && Succession.Exists(folder.Estimate))
        {
            return Mlmc.Open(folder.RunDirectory) with
            {
                StopReason = StopReason.Running,
                Message = "Another process is planning or driving this run. This is its latest estimate.",
            };
        }
    }

    void IRunHost.ReadSaved(RunStore store) =>
        new Collector(store.Ledger, store.RunId, JobsIn(store.Folder), _options.FileDelay, _link.Name).ReadSaved();

    Task<string?> IRunHost.RunAsync(Execution execution, CancellationToken cancellation)
    {
        var store = execution.Store!;
        var jobs = new RunJobs(_link, store.Folder, store.RunId);
        return new IterationDriver(execution, _options, _link, JobsIn(store.Folder), jobs).RunAsync(cancellation);
    }

    Task IRepeatHost.RepeatAsync(
        Study study,
        RunStore store,
        SampleRange range,
        SampleLedger ledger,
        CancellationToken cancellation
    )
    {
        // The jobs of an earlier check may have run another revision of the solver, so they are discarded. Nothing can
        // be planned until this check has ended, so even a detached run waits for it.
        var folder = JobsIn(store.Folder).Repeats;
        folder.Submissions().ForEach(submission => JobFolder.Delete(submission.Path));
        var jobs = new RunJobs(_link, store.Folder, store.RunId, repeatsOnly: true);
        var strict = study.With(study.Options with { MaxSkippedSamples = 0, FailedSolveIsFailure = false });
        var execution = new Execution(strict, 0, [range], ledger, store);
        study.Log.RepeatSubmitted(range.Stream.Level);
        return new IterationDriver(execution, _options with { Detach = false }, _link, folder, jobs).RunAsync(
            cancellation
        );
    }

    private static string? RunIdOf(RunFolder folder)
    {
        try
        {
            return RunManifest.Read(folder).RunId;
        }
        catch (MlmcException)
        {
            // A damaged run must be open to overwriting. Its tasks end by themselves when they find their files gone.
            return null;
        }
    }

    private JobFolder JobsIn(RunFolder folder) => new(folder, _link.Name);

    private void Check(Study study, RunFolder folder)
    {
        if (_options.Detach && study.Options.MaxTime is not null)
        {
            throw new ArgumentException("MaxTime bounds one call, and a detached run is many. Use MaxWork instead.");
        }

        _link.Scheduler.Check(folder.RunDirectory);
        for (int level = 0; level < study.LevelCount; level++)
        {
            if (_options.Cores(level) is < 1 or > Study.MostThreads || _options.TimeLimit(level) <= TimeSpan.Zero)
            {
                throw new ArgumentException(
                    $"A task of level {level} needs 1 to {Study.MostThreads} cores, and a positive time limit."
                );
            }
        }
    }

    /// <summary>Goes on with a detached run, as a job. Nobody watches, so an error is kept for the next look.</summary>
    private async Task<MlmcResult> PlanAsync(
        Study study,
        JobRole role,
        RunFolder folder,
        Func<Study, Task<MlmcResult>> run,
        CancellationToken cancellation
    )
    {
        // The planning job runs the program again, so Overwrite would make it discard the run that it is to continue.
        study = study.With(study.Options with { Overwrite = false });
        for (long started = Stopwatch.GetTimestamp(); ; await Task.Delay(LockPause, cancellation).ConfigureAwait(false))
        {
            if (role.RunId is not null && role.IsFor(folder) && role.RunId != (RunIdOf(folder) ?? role.RunId))
            {
                throw new MlmcException(
                    $"The run that this job was to plan in '{folder.RunDirectory}' is overwritten."
                );
            }

            try
            {
                return await run(study).ConfigureAwait(false);
            }
            catch (RunInUseException) when (Stopwatch.GetElapsedTime(started) < _options.Patience)
            {
                // The user's own call holds the lock while it shows the state, so try again shortly.
            }
            catch (MlmcException failure)
                when (failure is not RunInUseException && Directory.Exists(JobsIn(folder).Path))
            {
                JobsIn(folder).LeaveFailure(failure.Message);
                throw;
            }
        }
    }

    private async Task PrepareAsync(Study study, RunFolder folder)
    {
        if (!folder.HasPlan)
        {
            return;
        }

        using var held = folder.Lock();
        if (!study.Options.Overwrite && JobsIn(folder).TakeFailure() is { } failure)
        {
            throw new MlmcException($"The detached run has stopped. The same command tries again. {failure}");
        }

        if (study.Options.Overwrite && Directory.Exists(JobsIn(folder).Path) && RunIdOf(folder) is { } runId)
        {
            await new RunJobs(_link, folder, runId).CancelAllAsync(CancellationToken.None).ConfigureAwait(false);
        }
    }
}
