using HpMlmc.Sampling;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Driver;

/// <summary>One task of a submission, and what Slurm last said of it.</summary>
internal sealed record TaskRecord(Submission Submission, int Index, QueueEntry? Entry)
{
    public SampleRange[] Ranges => Submission.Assignment.Tasks[Index];
}

/// <summary>The tasks that still owe samples, at one look at the queue and the files.</summary>
internal sealed class Census
{
    /// <summary>Waiting in the queue, or running.</summary>
    public List<TaskRecord> Live { get; } = [];

    /// <summary>Ended, but their files may still appear.</summary>
    public List<TaskRecord> Awaited { get; } = [];

    /// <summary>Ended for good, with nothing to show.</summary>
    public List<TaskRecord> Fruitless { get; } = [];

    /// <summary>Ended with a note on what failed.</summary>
    public List<TaskRecord> Failed { get; } = [];

    public override string ToString()
    {
        QueueEntry[] pending = [.. Live.Select(task => task.Entry!).Where(entry => entry.IsPending)];
        string reasons = string.Join(", ", pending.Select(entry => entry.Reason).Where(reason => reason is not ("" or "None")).Distinct());
        return Invariant($"Slurm tasks: {Live.Count - pending.Length} running, {pending.Length} waiting")
            + (reasons.Length > 0 ? $" ({reasons})" : "")
            + (Awaited.Count > 0 ? Invariant($", {Awaited.Count} ended with files to come") : "");
    }
}
