namespace HpMlmc.Jobs;

/// <summary>What a scheduler says of a job, or of one task of an array.</summary>
/// <param name="Id">The scheduler's id of the job. The tasks of an array share it.</param>
/// <param name="Name">The name under which it was submitted.</param>
/// <param name="State">Its state.</param>
public sealed record JobStatus(string Id, string Name, JobState State)
{
    /// <summary>The task's index in its array, or null if the entry stands for the whole job.</summary>
    public int? Index { get; init; }

    /// <summary>The scheduler's own words on why it waits or how it ended, for messages.</summary>
    public string? Detail { get; init; }

    internal bool IsQueued => State is JobState.Waiting or JobState.Held or JobState.Stranded;

    internal bool IsLive => IsQueued || State == JobState.Running;
}
