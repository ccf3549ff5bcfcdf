namespace HpMlmc.Jobs.Driving;

/// <summary>The tasks that still owe samples, at one look at the queue and the files.</summary>
internal sealed class Census(string scheduler)
{
    /// <summary>In the queue, or running.</summary>
    public List<TaskRecord> Live { get; } = [];

    /// <summary>Ended, but their files may still appear.</summary>
    public List<TaskRecord> Awaited { get; } = [];

    /// <summary>Ended for good, with samples left to do.</summary>
    public List<TaskRecord> Lost { get; } = [];

    /// <summary>Ended with a note on what failed.</summary>
    public List<TaskRecord> Failed { get; } = [];

    /// <summary>Whether any task gets on with nobody's help.</summary>
    public bool IsMoving =>
        In(JobState.Waiting).Any() || In(JobState.Running).Any() || Awaited.Exists(task => !task.IsInDoubt);

    public IEnumerable<JobStatus> In(JobState state) =>
        Live.Select(task => task.Status!).Where(job => job.State == state);

    public override string ToString() =>
        Invariant($"{scheduler} tasks: {In(JobState.Running).Count()} running, {Describe(JobState.Waiting, "waiting")}")
        + (In(JobState.Held).Any() ? $", {Describe(JobState.Held, "held until someone acts")}" : "")
        + (Awaited.Count > 0 ? Invariant($", {Awaited.Count} ended with files to come") : "");

    private string Describe(JobState state, string word)
    {
        string reasons = string.Join(", ", In(state).Select(job => job.Detail).OfType<string>().Distinct());
        return Invariant($"{In(state).Count()} {word}") + (reasons.Length > 0 ? $" ({reasons})" : "");
    }
}
