namespace HpMlmc.Jobs;

/// <summary>A call to a scheduler failed. No such failure cancels a job.</summary>
/// <param name="fault">What follows from it.</param>
/// <param name="message">What the scheduler said.</param>
/// <param name="cause">The exception behind it, if there is one.</param>
public sealed class SchedulerException(SchedulerFault fault, string message, Exception? cause = null)
    : MlmcException(message, cause)
{
    /// <summary>What follows from the failure.</summary>
    public SchedulerFault Fault { get; } = fault;
}
