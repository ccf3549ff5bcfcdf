using System.Diagnostics;
using HpMlmc.Driver;
using HpMlmc.Options;
using HpMlmc.Slurm.Driver;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Slurm.Scheduler;
using HpMlmc.Slurm.Worker;
using HpMlmc.Storage;

namespace HpMlmc.Slurm;

/// <summary>Sends each iteration to Slurm as job arrays. Set it as <see cref="MlmcOptions.Executor"/>, with a shared run directory.</summary>
/// <remarks>
/// A task starts your program again. There the call to estimate computes the task's samples and ends the process, so what your
/// program does before the call is done in every task, and what it does after the call in none.
/// </remarks>
public sealed class SlurmExecutor : SampleExecutor, IRunHost
{
    private readonly SlurmOptions _options;
    private readonly SlurmClient _slurm;

    /// <summary>Makes an executor. Slurm's commands must be on the path once it runs.</summary>
    /// <param name="options">How to use the queue, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or cannot pass through Slurm.</exception>
    public SlurmExecutor(SlurmOptions? options = null)
        : this(options ?? new(), SlurmProcess.RunAsync)
    {
    }

    internal SlurmExecutor(SlurmOptions options, SlurmCommand run)
    {
        options.Check();
        (_options, _slurm) = (options, new SlurmClient(run));
    }

    /// <summary>Cancels the jobs of a detached run, and no others. The same command resumes it.</summary>
    /// <param name="runDirectory">The run's <see cref="MlmcOptions.RunDirectory"/>.</param>
    /// <exception cref="MlmcException">There is no run, or Slurm does not answer.</exception>
    public static async Task CancelAsync(string runDirectory)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(runDirectory);
        var run = new RunFolder(Path.GetFullPath(runDirectory));
        await new RunJobs(new SlurmClient(SlurmProcess.RunAsync), run, RunManifest.Read(run.Plan).RunId).CancelAsync(_ => true).ConfigureAwait(false);
    }

    async Task<MlmcResult> IRunHost.HostAsync(Study study, Func<Study, Task<MlmcResult>> run, CancellationToken cancellation)
    {
        var folder = new RunFolder(study.Options.RunDirectory ?? throw new ArgumentException("A run on Slurm needs a run directory that all nodes share."));
        switch (JobRole.Current)
        {
            // The job that plans takes each of the program's estimates as far as it can, and discards none.
            case { Submission: null }:
                return await PlanAsync(new Study(study.Model, study.Options with { Overwrite = false }), folder, run, cancellation).ConfigureAwait(false);
            case { Submission: { } submission } role when role.IsFor(folder):
                Environment.Exit(await TaskWorker.RunAsProcessAsync(study, new Submission(submission), role.Task).ConfigureAwait(false));
                break;

            // On its way to its own estimate, a task passes the earlier ones.
            case not null:
                return Mlmc.Open(folder.RunDirectory);
        }

        if (_options.Detach && study.Options.MaxTime is not null)
        {
            throw new ArgumentException("MaxTime bounds one call, and a detached run is many. Use MaxWork instead.");
        }

        BatchScript.CheckPath(folder.RunDirectory);
        _ = Enumerable.Range(0, study.LevelCount).Select(level => _options.Resources(level).ToArguments()).ToList();
        try
        {
            await PrepareAsync(study, folder).ConfigureAwait(false);
            return await run(study).ConfigureAwait(false);
        }
        catch (RunInUseException) when (_options.Detach && !study.Options.Overwrite && File.Exists(folder.Estimate))
        {
            MlmcResult stored = Mlmc.Open(folder.RunDirectory);
            return stored with { StopReason = StopReason.Running, Message = "Another process is planning or driving this run. This is its latest estimate." };
        }
    }

    Task<string?> IRunHost.RunAsync(Execution execution, CancellationToken cancellation) =>
        new IterationDriver(execution, _options, _slurm).RunAsync(cancellation);

    /// <summary>Goes on with a detached run, as a job. Nobody watches, so an error is kept for the next look at the state.</summary>
    private async Task<MlmcResult> PlanAsync(Study study, RunFolder folder, Func<Study, Task<MlmcResult>> run, CancellationToken cancellation)
    {
        for (long started = Stopwatch.GetTimestamp(); ; await Task.Delay(TimeSpan.FromSeconds(2), cancellation).ConfigureAwait(false))
        {
            try
            {
                return await run(study).ConfigureAwait(false);
            }
            catch (RunInUseException) when (Stopwatch.GetElapsedTime(started) < _options.Patience)
            {
                // Someone is looking at the state.
            }
            catch (MlmcException failure) when (failure is not RunInUseException && Directory.Exists(new JobFolder(folder).Path))
            {
                new JobFolder(folder).LeaveFailure(failure.Message);
                throw;
            }
        }
    }

    private async Task PrepareAsync(Study study, RunFolder folder)
    {
        if (!File.Exists(folder.Plan))
        {
            return;
        }

        using FileStream held = folder.Lock();
        if (!study.Options.Overwrite && new JobFolder(folder).TakeFailure() is { } failure)
        {
            throw new MlmcException($"The detached run has stopped. The same command tries again. {failure}");
        }

        if (study.Options.Overwrite && Directory.Exists(new JobFolder(folder).Path) && RunIdOf(folder) is { } runId)
        {
            await new RunJobs(_slurm, folder, runId).CancelAsync(_ => true).ConfigureAwait(false);
        }
    }

    private static string? RunIdOf(RunFolder folder)
    {
        try
        {
            return RunManifest.Read(folder.Plan).RunId;
        }
        catch (MlmcException)
        {
            // A damaged run must be open to overwriting. Its tasks end by themselves when they find their files gone.
            return null;
        }
    }
}
