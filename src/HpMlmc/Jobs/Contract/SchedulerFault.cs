namespace HpMlmc.Jobs;

/// <summary>Why a call to a scheduler failed.</summary>
public enum SchedulerFault
{
    /// <summary>
    /// The request looks wrong. That stops the run at once, unless the same kind of request has worked before. An
    /// exception of any other type counts as this.
    /// </summary>
    Refused,

    /// <summary>The scheduler cannot serve the request now, and has done nothing.</summary>
    Unavailable,

    /// <summary>No answer came. A job may have been accepted all the same, so it is looked for by name.</summary>
    NoAnswer,

    /// <summary>There is no room for so many jobs now. A smaller array may fit.</summary>
    Full,
}
