using System.Diagnostics;
using System.Runtime.InteropServices;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Worker;

/// <summary>Computes one task's samples, and saves them as it goes.</summary>
internal static class TaskWorker
{
    private const double RepeatBelowSeconds = 2;

    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan AssignmentPatience = TimeSpan.FromSeconds(90);

    /// <summary>Runs the task as the whole of this process's work. The console is the task's log.</summary>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsProcessAsync(Study study, Submission submission, int task)
    {
        // Slurm sends SIGTERM some seconds before it kills a task that is cancelled, preempted or out of time.
        using var stop = new CancellationTokenSource();
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context =>
        {
            context.Cancel = true;
            stop.Cancel();
        });
        try
        {
            await RunAsync(study, submission, task, isCold: true, stop.Token).ConfigureAwait(false);
            return stop.IsCancellationRequested ? 143 : 0;
        }
        catch (MlmcException failure)
        {
            await Console.Error.WriteLineAsync(failure.ToString()).ConfigureAwait(false);
            return 1;
        }
    }

    public static async Task RunAsync(Study study, Submission submission, int task, bool isCold, CancellationToken cancellation)
    {
        // A shared file system may show the node a new file late.
        for (long started = Stopwatch.GetTimestamp();
            Directory.Exists(submission.Path) && !File.Exists(submission.AssignmentFile) && Stopwatch.GetElapsedTime(started) < AssignmentPatience;)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None).ConfigureAwait(false);
        }

        Assignment assignment = submission.Assignment;
        RunIdentity own = RunIdentity.Of(study, Math.Min(assignment.Identity.Levels.Count, study.LevelCount));
        if (string.Join(", and ", assignment.Identity.DifferencesTo(own)) is { Length: > 0 } differences)
        {
            string reason = $"A worker sets up another study than the run directory holds: {differences}. The program must do the same each time it starts.";
            submission.Write(task, new TaskFailure(null, reason));
            throw new MlmcException(reason);
        }

        try
        {
            int threads = Math.Min(assignment.Cores, study.Options.Threads ?? int.MaxValue);
            await SampleAsync(new Study(study.Model, study.Options with { Threads = threads }), submission, task, isCold, cancellation).ConfigureAwait(false);
        }
        catch (SampleFailedException failure)
        {
            submission.Write(task, new TaskFailure(failure.Sample, failure.Reason));
            throw;
        }
    }

    private static async Task SampleAsync(Study study, Submission submission, int task, bool isCold, CancellationToken cancellation)
    {
        (string file, string runId, SampleRange[] ranges) = (submission.Samples(task), submission.Assignment.RunId, submission.Assignment.Tasks[task]);
        var ledger = new SampleLedger();

        // A requeued task goes on from what it saved.
        SampleFile.TryAddTo(ledger, file, runId);
        using var runner = new LocalRunner(study);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        async Task RunAllAsync()
        {
            // A new process spends its first sample's time on compiling, and later tasks are sized from that time.
            // With several cores the others would idle meanwhile, and a task has samples enough to drown it.
            if (isCold && study.Workers == 1 && ranges.SelectMany(ledger.Gaps).FirstOrDefault() is { Count: > 0 } gap)
            {
                var first = new SampleLedger();
                await runner.RunAsync([gap with { End = gap.Start + 1 }], first, stop.Token).ConfigureAwait(false);
                if (first.Blocks(gap.Stream) is [{ MeanSeconds: > RepeatBelowSeconds } costly])
                {
                    ledger.Add(gap.Stream, costly);
                }
            }

            await runner.RunAsync(ranges.SelectMany(ledger.Gaps), ledger, stop.Token).ConfigureAwait(false);
        }

        Task sampling = RunAllAsync();
        try
        {
            for (long saved = 0; !sampling.IsCompleted || saved != ledger.Version(ranges[0].Stream.Level);)
            {
                // A signal saves at once, since a solve that ignores it may outlast Slurm's grace.
                await Task.WhenAny(sampling, Task.Delay(SaveInterval, stop.IsCancellationRequested ? default : stop.Token)).ConfigureAwait(false);
                if (ledger.Version(ranges[0].Stream.Level) is var version && version != saved)
                {
                    SampleFile.Write(file, runId, ledger, ledger.Streams);
                    saved = version;
                }
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await sampling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await sampling.ConfigureAwait(false);
    }
}
