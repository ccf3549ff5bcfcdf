namespace HpMlmc;

/// <summary>
/// How far a run has come. It is reported as each iteration starts and ends, and a few times a second in between.
/// </summary>
public sealed record MlmcProgress
{
    /// <summary>The iteration under way, 0 being the warm-up.</summary>
    public int Iteration { get; init; }

    /// <summary>The samples that each level has finished, in all iterations.</summary>
    public IReadOnlyList<long> Finished { get; init; } = [];

    /// <summary>The samples that each level will have after this iteration.</summary>
    public IReadOnlyList<long> Planned { get; init; } = [];

    /// <summary>The time since the call began.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>
    /// A rough time on the clock, with the cores that are at work now: until the tolerance or a budget is reached where
    /// that is projected, and else for the planned samples. It is null while too few solves are timed, while all jobs
    /// wait in a queue, and if nothing is working on the run.
    /// </summary>
    public TimeSpan? TimeLeft { get; init; }

    /// <summary>
    /// The estimate before this iteration, with the projected cost of the tolerance. It is null in the warm-up.
    /// </summary>
    public MlmcResult? Estimate { get; init; }

    /// <summary>
    /// What the executor has to say, such as the state of the queue. Of an opened run that nothing is working on, it
    /// says so, and when the run last moved.
    /// </summary>
    public string? Status { get; init; }
}
