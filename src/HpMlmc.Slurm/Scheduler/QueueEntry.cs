using System.Globalization;
using HpMlmc.Jobs;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>
/// Reads a line of squeue: a job, or one task of an array. One that has ended stays listed for some minutes.
/// </summary>
internal static class QueueEntry
{
    // The name comes last, since it may hold the separator.
    public const string Format = "%F|%K|%T|%r|%j";

    // Reasons for waiting that do not pass by themselves: a hold, or a request that the partition or policy rules out.
    private static readonly string[] HeldSigns =
    [
        "held",
        "JobHold",
        "DependencyNeverSatisfied",
        "PartitionTimeLimit",
        "PartitionNodeLimit",
        "PartitionConfig",
        "BadConstraints",
        "InvalidAccount",
        "InvalidQOS",
        "NotAllowed",
        "PerJob",
    ];

    // Slurm holds a job itself after a node has failed to start it.
    private static readonly string[] StrandedSigns = ["requeued held", "JobHoldMaxRequeue", "JobLaunchFailure"];

    public static JobStatus? Parse(string line)
    {
        if (line.Split('|', 5) is not [var id, var index, var state, var reason, var name])
        {
            return null;
        }

        // A plain job has no index, and tasks that were cancelled before they started share one entry.
        (state, reason) = (state.Trim(), reason.Trim());
        return new JobStatus(id.Trim(), name, StateOf(state, reason))
        {
            Index = int.TryParse(index, CultureInfo.InvariantCulture, out int number) ? number : null,
            Detail =
                state != "PENDING" ? state
                : reason is "" or "None" ? null
                : reason,
        };
    }

    private static JobState StateOf(string state, string reason) =>
        state switch
        {
            "PENDING" or "REQUEUE_HOLD" when Has(reason, StrandedSigns) => JobState.Stranded,
            "PENDING" => Has(reason, HeldSigns) ? JobState.Held : JobState.Waiting,
            "REQUEUE_HOLD" or "SPECIAL_EXIT" or "RESV_DEL_HOLD" or "STOPPED" => JobState.Held,
            "REQUEUED" or "REQUEUE_FED" => JobState.Waiting,
            "COMPLETED" => JobState.Ended,
            "FAILED" or "OUT_OF_MEMORY" => JobState.Failed,
            "TIMEOUT" => JobState.TimedOut,
            "CANCELLED" or "NODE_FAIL" or "BOOT_FAIL" or "DEADLINE" => JobState.Cancelled,
            "PREEMPTED" => JobState.Preempted,
            _ => JobState.Running,
        };

    private static bool Has(string reason, string[] signs) =>
        signs.Any(sign => reason.Replace('_', ' ').Contains(sign, StringComparison.OrdinalIgnoreCase));
}
