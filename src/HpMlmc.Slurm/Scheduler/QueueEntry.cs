using System.Globalization;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>A job or one task of an array, as squeue shows it. One that has ended stays listed for some minutes.</summary>
internal sealed record QueueEntry(string JobId, string Index, string State, string Reason, string Name)
{
    // The name comes last, since it may hold the separator.
    public const string Format = "%F|%K|%T|%r|%j";

    private static readonly string[] Ended = ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

    /// <summary>Whether it may still run. A state that is new to us counts as such, so that no work is done twice.</summary>
    public bool IsLive => !Ended.Contains(State);

    public bool IsPending => State == "PENDING";

    public static QueueEntry? Parse(string line) =>
        line.Split('|', 5) is [var id, var index, var state, var reason, var name] ? new(id.Trim(), index.Trim(), state.Trim(), reason.Trim(), name) : null;

    /// <summary>A plain job has no index, and tasks that were cancelled before they started share one entry.</summary>
    public bool Covers(int task) => !int.TryParse(Index, CultureInfo.InvariantCulture, out int index) || index == task;
}
