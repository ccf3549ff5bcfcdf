using HpMlmc.Jobs;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>Tells from a command's message what follows from its failure. Slurm has no exit codes for that.</summary>
internal static class SlurmErrors
{
    // A command that a signal has ended reports this plus the signal's number.
    private const int SignalExitCodes = 128;

    private static readonly string[] UnavailableSigns =
    [
        "connect failure",
        "connection refused",
        "standby mode",
        "required node not available",
        "required partition not available",
        "system submissions disabled",
        "nodes required for job are down",
    ];

    private static readonly string[] NoAnswerSigns =
    [
        "unable to contact",
        "timed out",
        "connection reset",
        "zero bytes",
        "receive failure",
        "send failure",
        "unexpected message",
        "protocol authentication error",
    ];

    private static readonly string[] FullSigns =
    [
        "MaxSubmit",
        "GrpSubmit",
        "temporarily unavailable",
        "temporarily unable",
        "queue full",
        "job array specification",
    ];

    private static readonly string[] SetupSigns = ["configuration source", "configuration file", "unrecognized option"];

    public static SchedulerException Of(string program, int exitCode, string message) =>
        new(
            FaultOf(program, exitCode, message),
            message.Trim() is { Length: > 0 } text
                ? $"Slurm's {program} failed: {text.ReplaceLineEndings(" ")}"
                : Invariant($"Slurm's {program} failed with exit code {exitCode}.")
        );

    /// <summary>Whether no node fits a job. Slurm says so too when those that would fit are drained or down.</summary>
    public static bool LacksNodes(SchedulerException refusal) =>
        Has(refusal.Message, "node configuration is not available");

    private static SchedulerFault FaultOf(string program, int exitCode, string message)
    {
        // The general message on policy also covers size and time limits, for which Slurm adds the reason.
        bool isAtSubmitLimit =
            Has(message, "job submit limit") && !Has(message, "PerJob", "PerNode", "MinCpu", "MinMem", "MinGRES");

        // An unknown error of sbatch is taken as a refusal of the job. One of any other command is worth trying again.
        return Has(message, UnavailableSigns) ? SchedulerFault.Unavailable
            : Has(message, NoAnswerSigns) || exitCode is > SignalExitCodes and < byte.MaxValue ? SchedulerFault.NoAnswer
            : Has(message, SetupSigns) ? SchedulerFault.Refused
            : program != "sbatch" ? SchedulerFault.Unavailable
            : Has(message, FullSigns) || isAtSubmitLimit ? SchedulerFault.Full
            : SchedulerFault.Refused;
    }

    private static bool Has(string text, params string[] signs) =>
        signs.Any(sign => text.Contains(sign, StringComparison.OrdinalIgnoreCase));
}
