namespace HpMlmc.Slurm.Scheduler;

/// <summary>Why a command of Slurm failed.</summary>
internal enum SlurmFault
{
    /// <summary>Trying again would not help.</summary>
    Refused,

    /// <summary>The controller did not answer, so the command may or may not have had its effect.</summary>
    Away,

    /// <summary>There is no room for so many jobs now.</summary>
    Full,
}

/// <summary>A command of Slurm failed.</summary>
internal sealed class SlurmException(string program, string error) : MlmcException($"Slurm's {program} failed: {error.Trim().ReplaceLineEndings(" ")}")
{
    private static readonly string[] AwaySigns =
        ["unable to contact", "timed out", "connection refused", "connection reset", "zero bytes", "standby mode", "connect failure", "receive failure", "send failure"];

    private static readonly string[] FullSigns = ["MaxSubmit", "GrpSubmit", "temporarily unavailable", "temporarily unable", "queue full", "job array specification"];

    // Slurm has no exit codes for these. Its general policy message also covers size and time limits, for which it adds the reason.
    public SlurmFault Fault { get; } =
        Has(error, AwaySigns) ? SlurmFault.Away
        : Has(error, FullSigns) || (Has(error, "job submit limit") && !Has(error, "PerJob", "PerNode", "MinCpu", "MinMem", "MinGRES")) ? SlurmFault.Full
        : SlurmFault.Refused;

    /// <summary>Whether the request may have arrived all the same.</summary>
    public bool IsInDoubt { get; } = Has(error, AwaySigns) && !Has(error, "connect failure", "connection refused", "standby mode");

    private static bool Has(string text, params string[] signs) => signs.Any(sign => text.Contains(sign, StringComparison.OrdinalIgnoreCase));
}
