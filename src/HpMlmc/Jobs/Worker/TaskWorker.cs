using System.Diagnostics;
using HpMlmc.Jobs.Files;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Worker;

/// <summary>Computes one task's samples, and saves them as it goes.</summary>
internal sealed class TaskWorker(Study study, Submission submission, int task, TaskWitness witness)
{
    private const double RepeatBelowSeconds = 2;

    private static readonly TimeSpan FirstSave = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AssignmentPatience = TimeSpan.FromSeconds(90);

    private readonly SampleLedger _ledger = new();
    private readonly SampleRange[] _ranges = submission.Assignment.Tasks[task];
    private long _savedVersion;

    private int Level => _ranges[0].Stream.Level;

    private long Version => _ledger.Version(Level);

    /// <exception cref="MlmcException">
    /// The task failed. Where trying again would not help, it has left a note.
    /// </exception>
    public static async Task RunAsync(
        Study study,
        IJobScheduler scheduler,
        Submission submission,
        int task,
        bool isNewProcess,
        CancellationToken signal
    )
    {
        // A shared file system may show the node a new file late.
        long started = Stopwatch.GetTimestamp();
        while (
            Directory.Exists(submission.Path)
            && !File.Exists(submission.AssignmentFile)
            && Stopwatch.GetElapsedTime(started) < AssignmentPatience
        )
        {
            await Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None).ConfigureAwait(false);
        }

        var assignment = submission.Assignment;
        var share = study.With(
            study.Options with
            {
                Threads = Math.Min(assignment.Cores, study.Options.Threads ?? Study.MostThreads),
                MaxSkippedSamples = assignment.SkipsLeft ?? study.Options.MaxSkippedSamples,
            }
        );

        share.Frozen = assignment.Frozen ?? Frozen.Nothing;

        // A requeued task is judged by this attempt alone.
        File.Delete(submission.Failure(task));
        using var trail = TrailWriter.TryCreate(submission.Trail(task), share.Workers);
        using var stop = new CancellationTokenSource();
        using var onSignal = signal.Register(() =>
        {
            // The trail must still show the samples that the signal interrupts.
            trail?.End(TaskEnd.Signalled);
            stop.Cancel();
        });
        var witness = new TaskWitness(trail, scheduler, stop);
        try
        {
            if (assignment.Identity.Join(share) is { } differences)
            {
                throw new OtherStudyException(differences);
            }

            await new TaskWorker(share, submission, task, witness)
                .SampleAsync(isNewProcess, stop)
                .ConfigureAwait(false);
        }
        catch (MlmcException failure) when (failure is SampleFailedException or OtherStudyException)
        {
            var sample = failure as SampleFailedException;
            Submission.Write(
                submission.Failure(task),
                new TaskFailure(sample?.Sample, sample?.Reason ?? failure.Message)
            );
            submission.Halt.Set(true);
            throw;
        }

        if (witness.IsHalted)
        {
            trail?.End(TaskEnd.Halted);
        }
    }

    private async Task SampleAsync(bool isNewProcess, CancellationTokenSource stop)
    {
        using var sign = new SignOfLife(submission.Alive(task));

        // A requeued task goes on from what it saved.
        SampleFile.TryAddTo(_ledger, submission.Samples(task), submission.Assignment.RunId);
        using var runner = new LocalRunner(study, witness);
        Listen(stop);
        var sampling = ComputeAsync(runner, isNewProcess, stop.Token);
        try
        {
            for (var pause = FirstSave; !sampling.IsCompleted || _savedVersion != Version; Listen(stop))
            {
                // A signal saves at once, since a solve that ignores it may outlast the scheduler's grace.
                await Task.WhenAny(sampling, Task.Delay(pause, stop.IsCancellationRequested ? default : stop.Token))
                    .ConfigureAwait(false);
                pause = pause + FirstSave < SavePace.UsualLongest ? pause + FirstSave : SavePace.UsualLongest;
                long started = Stopwatch.GetTimestamp();
                Save();
                sign.Renew();
                pause = new[] { pause, SavePace.LeastPauseAfter(Stopwatch.GetElapsedTime(started)) }.Max();
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await sampling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await sampling.ConfigureAwait(false);
    }

    private async Task ComputeAsync(LocalRunner runner, bool isNewProcess, CancellationToken stop)
    {
        if (
            isNewProcess
            && submission.Assignment.Check is { } check
            && !study.Options.AcceptChangedModel
            && await check.DifferenceAsync(study, Level, runner, stop).ConfigureAwait(false) is { } difference
        )
        {
            throw new OtherStudyException(difference);
        }

        // A new process spends most of its first sample's time on JIT compilation, which would mislead the sizing of
        // later tasks. So a quick first sample is computed twice. This is not done with several cores: the others would
        // idle meanwhile, and among the many samples of such a task one slow one hardly counts.
        if (
            isNewProcess
            && study.Workers == 1
            && _ranges.SelectMany(_ledger.Gaps).FirstOrDefault() is { Count: > 0 } gap
        )
        {
            var first = new SampleLedger();
            await runner.RunAsync([gap with { End = gap.Start + 1 }], first, stop).ConfigureAwait(false);
            if (
                first.Blocks(gap.Stream) is [var block]
                && (block.MeanSeconds > RepeatBelowSeconds || block.Skipped > 0 || witness.IsHalted)
            )
            {
                _ledger.Add(gap.Stream, block);
            }
        }

        await runner.RunAsync(_ranges.SelectMany(_ledger.Gaps), _ledger, stop).ConfigureAwait(false);
    }

    /// <summary>Halts once a sample has failed elsewhere, and stops once nobody wants the samples.</summary>
    private void Listen(CancellationTokenSource stop)
    {
        if (!File.Exists(submission.AssignmentFile))
        {
            stop.Cancel();
        }
        else if (submission.Halt.IsSet)
        {
            witness.Halt();
        }
    }

    private void Save()
    {
        if (Version is var version && version != _savedVersion)
        {
            if (witness.LastSkipped is { } skipped)
            {
                Submission.Write(submission.Skip(task), new TaskFailure(skipped.Sample, skipped.Reason));
            }

            SampleFile.Write(submission.Samples(task), submission.Assignment.RunId, _ledger, _ledger.Streams);
            _savedVersion = version;
        }
    }
}
