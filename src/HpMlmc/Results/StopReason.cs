namespace HpMlmc;

/// <summary>Why a run stopped. Only <see cref="Converged"/> says that the tolerance is met.</summary>
public enum StopReason
{
    /// <summary>The run has not stopped: it is under way, waits in a queue, or was killed.</summary>
    Running,

    /// <summary>Both parts of the error are within their share of the tolerance, for every quantity.</summary>
    Converged,

    /// <summary>The bias is too large or unknown, and there is no further level.</summary>
    OutOfLevels,

    /// <summary>The corrections do not shrink from level to level, so more levels would not help.</summary>
    BiasNotShrinking,

    /// <summary>A level gives other values as the coarse half of a correction than as the fine half.</summary>
    InconsistentLevels,

    /// <summary>Every sample of every quantity is equal, which cannot be told from an event that never fired.</summary>
    NoVariation,

    /// <summary>The tolerance is relative, and the mean cannot be told from zero.</summary>
    MeanIsZero,

    /// <summary>The tolerance would take far longer than anyone waits.</summary>
    OutOfReach,

    /// <summary>The budget of work is spent.</summary>
    WorkBudget,

    /// <summary>The budget of time is spent.</summary>
    TimeBudget,

    /// <summary>A level needs more samples than it may have.</summary>
    SampleLimit,

    /// <summary>The run was cancelled.</summary>
    Cancelled,

    /// <summary>A sample failed, or the run could not be carried out or stored.</summary>
    Failed,

    /// <summary>A pilot run has its samples.</summary>
    Pilot,
}
