namespace HpMlmc.Planning;

/// <summary>What a run does next: an iteration while it is <see cref="StopReason.Running"/>, or else stop.</summary>
internal sealed record Decision(StopReason Reason, string Message, PlannedIteration? Next = null)
{
    /// <summary>A statistic that the fit gives up, and why. The run then plans anew.</summary>
    public (string Statistic, string Reason)? Fallback { get; init; }

    public static Decision Continue(PlannedIteration next) =>
        new(StopReason.Running, "The run has not ended. This is its estimate after the last whole iteration.", next);
}
