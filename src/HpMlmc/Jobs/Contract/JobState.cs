namespace HpMlmc.Jobs;

/// <summary>
/// The state of a job. The first three are enough, and the others make better decisions and messages.
/// </summary>
public enum JobState
{
    /// <summary>It waits for its turn.</summary>
    Waiting,

    /// <summary>
    /// It runs, or may still run. Give this for a state that you do not know, so no work is done twice.
    /// </summary>
    Running,

    /// <summary>It has ended, and the scheduler knows of no fault.</summary>
    Ended,

    /// <summary>It will not start until someone acts. It is awaited for <see cref="JobOptions.Patience"/>.</summary>
    Held,

    /// <summary>It could not be launched and will not start again. It is cancelled, and submitted anew.</summary>
    Stranded,

    /// <summary>It crashed, ran out of memory, or ended with an error.</summary>
    Failed,

    /// <summary>It reached its time limit.</summary>
    TimedOut,

    /// <summary>Someone cancelled it, or its node failed. That says nothing of its samples.</summary>
    Cancelled,

    /// <summary>It had to make way for another job. That says nothing of its samples, and costs no attempt.</summary>
    Preempted,
}
