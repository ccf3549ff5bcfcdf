using HpMlmc.Driver;
using HpMlmc.Jobs.Files;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Driving;

/// <summary>Why a run must stop.</summary>
/// <param name="Error">The error to throw.</param>
/// <param name="Evidence">The submission to keep for its logs, if there is one.</param>
internal sealed record Finding(MlmcException Error, Submission? Evidence);

/// <summary>
/// Decides from the tasks that failed or were lost which samples to leave out, and whether the run must stop.
/// </summary>
internal sealed class Inquest(Execution execution, JobFolder folder, int maxAttempts)
{
    private readonly Study _study = execution.Study;

    /// <summary>
    /// How many more failed samples may be left out. It is negative if the tasks together left out too many.
    /// </summary>
    public long SkipsLeft => _study.Options.MaxSkippedSamples - SampleBatch.FailedSamples(_study, execution.Ledger);

    /// <summary>
    /// Leaves out the samples that the options list to skip. A task that an earlier command submitted does not know the
    /// list.
    /// </summary>
    public void SkipListed()
    {
        foreach (var sample in _study.Options.SamplesToSkip.Select(RangeOf).OfType<SampleRange>())
        {
            if (execution.Planned.Any(range => range.Stream == sample.Stream && sample.Start < range.End))
            {
                Skip(sample);
            }
        }
    }

    /// <summary>
    /// The open samples that were under way as a task died. Each must run alone, to tell which one is bad.
    /// </summary>
    public SampleRange[] Suspects(Census census) =>
        [.. census.Lost.SelectMany(task => task.Suspects).Distinct().Where(IsOpen)];

    public Finding? Judge(Census census) => Noted(census) ?? Deadly(census) ?? TooManySkipped() ?? Hopeless(census);

    private SampleRange? RangeOf(SampleId sample) =>
        SampleStream.Of(_study, sample) is { } stream ? new(stream, sample.Index, sample.Index + 1) : null;

    private static TaskRecord Latest(IEnumerable<TaskRecord> tasks) =>
        tasks.MaxBy(task => File.GetLastWriteTimeUtc(task.Submission.AssignmentFile))!;

    private Finding? Noted(Census census) =>
        census.Failed.Find(task =>
            task.Note!.Sample is not { } sample || (RangeOf(sample) is { } range && IsOpen(range))
        )
            is { } failed
            ? new Finding(ErrorOf(failed.Note!), failed.Submission)
            : null;

    private Finding? Deadly(Census census)
    {
        var deaths = census
            .Lost.SelectMany(task => task.Suspects.Select(sample => (sample, task)))
            .ToLookup(death => death.sample, death => death.task);
        foreach (var tasks in deaths.Where(tasks => IsOpen(tasks.Key)))
        {
            // In a task with others, a sample may merely have been under way as memory or time ran out.
            TaskRecord[] alone = [.. tasks.Where(task => task.Ranges is [{ Count: 1 }])];
            if (tasks.Count() < maxAttempts || alone.Length == 0)
            {
                continue;
            }

            var last = Latest(alone);
            var sample = tasks.Key.Stream.Sample(_study, tasks.Key.Start);
            string reason = Invariant(
                $"Its task died {tasks.Count()} times while computing it, last as {last.Ending}."
            );
            if (SkipsLeft <= 0)
            {
                return new Finding(ErrorOf(new TaskFailure(sample, $"{reason} {Evidence(last)}")), last.Submission);
            }

            _study.Log.SampleSkipped(sample, reason);
            Skip(tasks.Key);
        }

        return null;
    }

    // A task knows nothing of what the others leave out at the same time.
    private Finding? TooManySkipped()
    {
        if (SkipsLeft >= 0)
        {
            return null;
        }

        long allowed = _study.Options.MaxSkippedSamples;
        string excess = Invariant($"{allowed - SkipsLeft} samples have failed, and only {allowed} may be skipped.");
        string? latest = folder
            .Submissions()
            .SelectMany(submission => Directory.GetFiles(submission.Path, Submission.SkipPattern))
            .MaxBy(File.GetLastWriteTimeUtc);
        var note = latest is null ? null : Submission.ReadNote(latest);
        return new Finding(ErrorOf(new TaskFailure(note?.Sample, $"{note?.Reason} {excess}".TrimStart())), null);
    }

    private Finding? Hopeless(Census census)
    {
        TaskRecord[] fruitless =
        [
            .. census.Lost.Where(task => !task.HasSaved && !task.IsExcused && task.Suspects.Count == 0),
        ];
        foreach (var gap in fruitless.Length < maxAttempts ? [] : TaskSizing.Open(execution.Gaps(), census))
        {
            var tries = Array.FindAll(fruitless, task => task.Holds(gap.Stream, gap.Start));
            if (tries.Length >= maxAttempts)
            {
                var last = Latest(tries);
                string message =
                    Invariant($"A task of level {gap.Stream.Level} was lost {tries.Length} times ")
                    + $"with nothing finished, last as {last.Ending}. {Evidence(last)}";
                return new Finding(new MlmcException(message), last.Submission);
            }
        }

        return null;
    }

    private string Evidence(TaskRecord task) =>
        $"Its files are in '{folder.Failed}'. {task.Submission.LogTail(task.Index)}";

    private bool IsOpen(SampleRange sample) => execution.Ledger.Gaps(sample).Any();

    private void Skip(SampleRange sample)
    {
        if (IsOpen(sample))
        {
            var block = new SampleBlock(sample.Stream.Level, _study.Layout(sample.Stream.Level).Length);
            block.ResetSkipped(sample.Start);
            execution.Ledger.Add(sample.Stream, block);
        }
    }

    private MlmcException ErrorOf(TaskFailure failure) =>
        failure.Sample is { } sample
            ? new SampleFailedException(
                sample with
                {
                    Plans = new(_study.Frozen),
                },
                RangeOf(sample)?.Stream.Input(_study, sample.Index) ?? default,
                failure.Reason
            )
            : new MlmcException(failure.Reason);
}
