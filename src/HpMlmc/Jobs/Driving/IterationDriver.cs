using System.Diagnostics;
using HpMlmc.Driver;
using HpMlmc.Jobs.Files;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Driving;

/// <summary>
/// Sees one iteration through the queue. Each round compares the plan with the queue and the files, and submits what
/// nobody is working on. A round depends on no earlier one, so a driver that starts anew adopts the jobs that it finds.
/// </summary>
internal sealed class IterationDriver
{
    private const double PauseGrowth = 1.25;
    private const int RoundsAfterCancelling = 10;
    private const string JobsStay = "Jobs that are queued stay there, and the same command adopts them.";

    private readonly Execution _execution;
    private readonly JobOptions _options;
    private readonly JobFolder _folder;
    private readonly RunJobs _jobs;
    private readonly Collector _collector;
    private readonly Inquest _inquest;
    private readonly Submitter _submitter;
    private readonly Bulletin _bulletin;
    private long _lastHope = Stopwatch.GetTimestamp();

    public IterationDriver(Execution execution, JobOptions options, SchedulerLink link, JobFolder folder, RunJobs jobs)
    {
        (_execution, _options, _folder, _jobs) = (execution, options, folder, jobs);
        _collector = new Collector(execution.Ledger, execution.Store!.RunId, _folder, options.FileDelay, link.Name);
        _inquest = new Inquest(execution, _folder, options.MaxAttempts);
        _submitter = new Submitter(execution, options, link, _jobs, _folder);
        _bulletin = new Bulletin(execution);
    }

    private TimeSpan FirstPause => AtMostPollInterval(TimeSpan.FromSeconds(1));

    private bool IsPatient => Stopwatch.GetElapsedTime(_lastHope) < _options.Patience;

    /// <returns>Null, or a message if the jobs go on without this process.</returns>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        try
        {
            _inquest.SkipListed();
            var pause = FirstPause;
            while (!cancellation.IsCancellationRequested)
            {
                if (await TryRoundAsync(cancellation).ConfigureAwait(false))
                {
                    return _execution.Gaps().Count == 0
                        ? null
                        : $"{_execution.Status}. The run goes on in the queue, and the same command shows its state.";
                }

                await Task.Delay(pause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                pause = AtMostPollInterval(PauseGrowth * pause);
            }

            // Cancelling an attached run cancels its jobs. Those of a detached run stay in the queue.
            await (_options.Detach ? Task.CompletedTask : StopAsync()).ConfigureAwait(false);
            return null;
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Could not use '{_folder.Path}': {cause.Message} {JobsStay}", cause);
        }
    }

    private TimeSpan AtMostPollInterval(TimeSpan pause) =>
        pause < _options.PollInterval ? pause : _options.PollInterval;

    private async Task<bool> TryRoundAsync(CancellationToken cancellation)
    {
        try
        {
            return await RoundAsync(cancellation).ConfigureAwait(false);
        }
        catch (SchedulerException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C also ends the scheduler's command, so its failure says nothing about the scheduler.
            return false;
        }
        catch (SchedulerException fault) when (fault.Fault != SchedulerFault.Refused && IsPatient)
        {
            _bulletin.Tell(fault);
            return false;
        }
        catch (SchedulerException fault) when (_folder.Submissions().Count > 0)
        {
            throw new SchedulerException(fault.Fault, $"{fault.Message.TrimEnd('.')}. {JobsStay}", fault);
        }
    }

    /// <returns>Whether this process has no more to do.</returns>
    private async Task<bool> RoundAsync(CancellationToken cancellation)
    {
        var queue = await _jobs.ListAsync(cancellation).ConfigureAwait(false);
        var census = _collector.Collect(queue.ToLookup(_jobs.SubmissionOf));
        _bulletin.Tell(census);
        _lastHope = census.IsMoving ? Stopwatch.GetTimestamp() : _lastHope;
        if (_inquest.Judge(census) is { } finding)
        {
            await WindDownAsync(finding, census, queue, cancellation).ConfigureAwait(false);
        }
        else if (_execution.Gaps() is not [_, ..] gaps)
        {
            // All samples are in, so the jobs that still wait or run are not needed. One that is already ending is not
            // cancelled.
            var idle = queue.Where(job => job.IsQueued).Concat(census.In(JobState.Running));
            await _jobs.CancelAsync(idle, cancellation).ConfigureAwait(false);
            Clear(null);
            return true;
        }
        else if (!census.Live.Exists(task => task is { Note: not null, Status.IsQueued: false }))
        {
            await AdvanceAsync(gaps, census, cancellation).ConfigureAwait(false);
        }

        if (!_options.Detach || census.Live.Count == 0)
        {
            return false;
        }

        await _submitter.EnsurePlannerAsync(cancellation).ConfigureAwait(false);
        return true;
    }

    private async Task AdvanceAsync(IReadOnlyList<SampleRange> gaps, Census census, CancellationToken cancellation)
    {
        _folder.SetHalted(false);

        // Stranded tasks will never start. Once cancelled, the next round counts them as lost and submits them again.
        await _jobs.CancelAsync(census.In(JobState.Stranded), cancellation).ConfigureAwait(false);
        try
        {
            await _submitter
                .SubmitAsync([.. TaskSizing.Open(gaps, census)], _inquest, census, cancellation)
                .ConfigureAwait(false);
        }
        catch (SchedulerException fault)
            when (fault.Fault == SchedulerFault.Full && _options.Detach && census.Live.Count > 0)
        {
            // The queue is full. The planning job will submit the remaining tasks.
        }
        finally
        {
            _bulletin.Tell(census);
        }

        if (!census.IsMoving && !IsPatient && !_options.Detach && census.In(JobState.Held).ToArray() is [_, ..] held)
        {
            throw new MlmcException(
                $"Nothing has moved for {_options.Patience}. {census}. "
                    + $"Release or cancel the jobs {string.Join(", ", held.Select(job => job.Id).Distinct())}. "
                    + $"{JobsStay}"
            );
        }
    }

    /// <summary>Stops new work, and throws once the solves under way have finished and are stored.</summary>
    private async Task WindDownAsync(
        Finding finding,
        Census census,
        List<JobStatus> queue,
        CancellationToken cancellation
    )
    {
        _bulletin.Tell(finding);
        bool isOver = !census.In(JobState.Running).Any() && !census.Awaited.Exists(task => task.HasLog);
        _folder.SetHalted(!isOver);
        await _jobs
            .CancelAsync(queue.Where(job => job.IsQueued && (isOver || !RunJobs.IsPlanner(job))), cancellation)
            .ConfigureAwait(false);
        census.Live.RemoveAll(task => task.Status!.IsQueued);
        if (isOver)
        {
            Clear(finding.Evidence);
            throw finding.Error;
        }
    }

    /// <summary>Cancels the run's jobs, and keeps what they save as they end.</summary>
    private async Task StopAsync()
    {
        try
        {
            bool anyLive = await _jobs.CancelAllAsync(CancellationToken.None).ConfigureAwait(false);
            for (int round = 0; anyLive && round < RoundsAfterCancelling; round++)
            {
                await Task.Delay(FirstPause).ConfigureAwait(false);
                anyLive = (await _jobs.ListAsync(CancellationToken.None).ConfigureAwait(false)).Exists(job =>
                    job.IsLive
                );
            }

            _collector.ReadSaved();
            Clear(null);
        }
        catch (Exception cause) when (cause is MlmcException or IOException)
        {
            _execution.Study.Log.Trouble($"{cause.Message} {JobsStay}");
        }
    }

    private void Clear(Submission? evidence)
    {
        _execution.Store!.Save();
        if (evidence is not null)
        {
            _folder.KeepAsFailed(evidence);
        }

        _folder.Submissions().ForEach(submission => JobFolder.Delete(submission.Path));
        _folder.SetHalted(false);
    }
}
