using System.Diagnostics;
using HpMlmc.Driver;
using HpMlmc.Sampling;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Slurm.Scheduler;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Driver;

/// <summary>
/// Sees one iteration through the queue. Each round compares the plan with the queue and the files, and submits what nobody is
/// working on. A round depends on no earlier one, so a driver that starts anew adopts the jobs that it finds.
/// </summary>
internal sealed class IterationDriver
{
    private const double PauseGrowth = 1.25;
    private const int RoundsAfterCancelling = 5;

    private readonly Execution _execution;
    private readonly SlurmOptions _options;
    private readonly RunStore _store;
    private readonly JobFolder _folder;
    private readonly RunJobs _jobs;
    private readonly Collector _collector;
    private readonly Submitter _submitter;
    private long _lastHope = Stopwatch.GetTimestamp();
    private Submission? _culprit;

    public IterationDriver(Execution execution, SlurmOptions options, SlurmClient slurm)
    {
        (_execution, _options, _store) = (execution, options, execution.Store!);
        _folder = new JobFolder(_store.Folder);
        _jobs = new RunJobs(slurm, _store.Folder, _store.RunId);
        _collector = new Collector(execution.Ledger, _store.RunId, _folder, options.FileDelay);
        _submitter = new Submitter(execution, options, slurm, _jobs, _folder);
    }

    private double FirstPause => Math.Min(1, _options.PollInterval.TotalSeconds);

    /// <returns>Null, or a message if the jobs go on without this process.</returns>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        try
        {
            for (double pause = FirstPause; !cancellation.IsCancellationRequested; pause = Math.Min(PauseGrowth * pause, _options.PollInterval.TotalSeconds))
            {
                try
                {
                    if (await RoundAsync().ConfigureAwait(false))
                    {
                        return _execution.Gaps().Count == 0
                            ? null
                            : $"{_execution.Status}. The run goes on in the queue, and the same command shows its state.";
                    }
                }
                catch (SlurmException fault) when (fault.Fault != SlurmFault.Refused && Stopwatch.GetElapsedTime(_lastHope) < _options.Patience)
                {
                    _execution.Status = fault.Fault == SlurmFault.Away ? "Slurm's controller does not answer" : $"{_execution.Status}; more at the submit limit";
                }

                await Task.Delay(TimeSpan.FromSeconds(pause), cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            // Stopping a look at a detached run, or its planner, leaves its jobs alone.
            await (_options.Detach ? Task.CompletedTask : StopAsync()).ConfigureAwait(false);
            return null;
        }
        catch (MlmcException failure) when (failure is not SlurmException { Fault: SlurmFault.Away })
        {
            await StopAsync().ConfigureAwait(false);
            throw;
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Could not use '{_folder.Path}': {cause.Message} The same command goes on, and adopts the jobs.", cause);
        }
    }

    /// <returns>Whether this process has no more to do.</returns>
    private async Task<bool> RoundAsync()
    {
        List<QueueEntry> queue = await _jobs.ListAsync().ConfigureAwait(false);
        Census census = _collector.Collect(queue);
        _execution.Status = census.ToString();
        ThrowIfFailed(census);
        if (_execution.Gaps() is not [_, ..] gaps)
        {
            // What is left served an older plan or was requeued in vain. A task that is just ending is let go.
            if (census.Live.Count > 0 || queue.Exists(job => job.IsPending))
            {
                await _jobs.CancelAsync(job => job.IsPending || census.Live.Exists(task => task.Entry!.JobId == job.JobId)).ConfigureAwait(false);
            }

            Clear();
            return true;
        }

        _lastHope = census.Live.Count + census.Awaited.Count > 0 ? Stopwatch.GetTimestamp() : _lastHope;
        SampleRange[] open = [.. TaskSizing.Except(gaps, census.Live.Concat(census.Awaited).SelectMany(task => task.Ranges))];
        ThrowIfHopeless(open, census);
        try
        {
            await _submitter.SubmitAsync(open, census).ConfigureAwait(false);
        }
        catch (SlurmException refusal) when (refusal.Fault == SlurmFault.Full && _options.Detach && census.Live.Count > 0)
        {
            // The planner submits the rest.
        }
        finally
        {
            _execution.Status = census.ToString();
        }

        if (!_options.Detach || census.Live.Count == 0)
        {
            return false;
        }

        await _submitter.EnsurePlannerAsync(census, queue).ConfigureAwait(false);
        return true;
    }

    private void ThrowIfFailed(Census census)
    {
        if (census.Failed is [var task, ..])
        {
            _culprit = task.Submission;
            TaskFailure failure = task.Submission.ReadFailure(task.Index);
            throw failure.Sample is { } sample
                ? new SampleFailedException(
                    sample,
                    SampleEvaluator.InputOf(_execution.Study, new SampleStream(sample.Level, sample.Replicate ?? SampleStream.PlainReplicate), sample.Index),
                    failure.Reason)
                : new MlmcException(failure.Reason);
        }

        // Each task counts only its own.
        if (_execution.Ledger.Skipped() is var skipped && skipped > _execution.Study.Options.MaxSkippedSamples)
        {
            throw new MlmcException(Invariant($"{skipped} samples have failed, and only {_execution.Study.Options.MaxSkippedSamples} may be skipped."));
        }
    }

    private void ThrowIfHopeless(SampleRange[] open, Census census)
    {
        // A sample that brings its task down is the first of what is then left open.
        foreach (SampleRange gap in open)
        {
            List<TaskRecord> tries = census.Fruitless.FindAll(task =>
                task.Ranges.Any(range => range.Stream == gap.Stream && range.Start <= gap.Start && gap.Start < range.End));
            if (tries.Count >= _options.MaxAttempts)
            {
                TaskRecord last = tries.MaxBy(task => File.GetLastWriteTimeUtc(task.Submission.AssignmentFile))!;
                _culprit = last.Submission;
                throw new MlmcException(
                    Invariant($"The task for {gap.Stream.Sample(_execution.Study.Options.Seed, gap.Start)} was lost {tries.Count} times with nothing finished, ")
                    + $"last as {last.Entry?.State ?? "a job that Slurm no longer knows"}. Its files are in '{_folder.Failed}'. {last.Submission.LogTail(last.Index)}");
            }
        }
    }

    /// <summary>Cancels the run's jobs, and keeps what they save as they end.</summary>
    private async Task StopAsync()
    {
        try
        {
            bool anyLive = await _jobs.CancelAsync(_ => true).ConfigureAwait(false);
            for (int round = 0; anyLive && round < RoundsAfterCancelling; round++)
            {
                await Task.Delay(TimeSpan.FromSeconds(FirstPause)).ConfigureAwait(false);
                anyLive = (await _jobs.ListAsync().ConfigureAwait(false)).Exists(job => job.IsLive);
            }

            _collector.Collect([]);
            Clear();
        }
        catch (Exception cause) when (cause is MlmcException or IOException)
        {
            // The jobs and their files stay, and the next driver adopts them.
        }
    }

    private void Clear()
    {
        _store.Save();
        if (_culprit is not null)
        {
            _folder.KeepAsFailed(_culprit);
        }

        _folder.Submissions().ForEach(submission => JobFolder.Delete(submission.Path));
    }
}
