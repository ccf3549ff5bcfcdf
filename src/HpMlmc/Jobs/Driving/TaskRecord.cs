using HpMlmc.Jobs.Files;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Driving;

/// <summary>One task of a submission, with what the scheduler last said of it and what it has left behind.</summary>
internal sealed record TaskRecord(Submission Submission, int Index, JobStatus? Status)
{
    public SampleRange[] Ranges => Submission.Assignment.Tasks[Index];

    public bool HasLog { get; init; }

    public bool HasSaved { get; init; }

    /// <summary>Whether there is no sign that the scheduler took a job whose submission had failed.</summary>
    public bool IsInDoubt { get; init; }

    public TaskFailure? Note { get; init; }

    public Trail Trail { get; init; } = Trail.None;

    /// <summary>Whether it was stopped from outside, so that whatever failed in it then says nothing.</summary>
    public bool WasStopped => Status?.State is JobState.Preempted or JobState.Cancelled or JobState.TimedOut;

    /// <summary>Whether its loss costs no attempt.</summary>
    public bool IsExcused =>
        IsInDoubt || Status?.State == JobState.Preempted || Trail.End is TaskEnd.Halted or TaskEnd.Preempted;

    /// <summary>The samples of which one may have brought it down, or used up its time.</summary>
    public IReadOnlyList<SampleRange> Suspects =>
        Status?.State == JobState.TimedOut || (!WasStopped && Trail.End == TaskEnd.Unknown) ? Trail.UnderWay : [];

    public string Ending => Status is null ? "a job that is no longer listed" : Status.Detail ?? $"{Status.State}";

    public bool Holds(SampleStream stream, long index) =>
        Ranges.Any(range => range.Stream == stream && range.Start <= index && index < range.End);
}
