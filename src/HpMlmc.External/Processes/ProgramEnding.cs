namespace HpMlmc.External.Processes;

/// <summary>How a program ended.</summary>
/// <param name="ExitCode">Its exit code, or null if it had to be ended.</param>
/// <param name="Excess">Says what it did to be ended, if it was not by its token.</param>
internal readonly record struct ProgramEnding(int? ExitCode, string? Excess = null)
{
    // Unix reports death by a signal as this plus the signal's number.
    private const int SignalBase = 128;

    public bool Succeeded => ExitCode == 0 && Excess is null;

    /// <summary>
    /// Whether the signal was one that a terminal or a scheduler sends to a whole job: SIGHUP, SIGINT or SIGTERM.
    /// </summary>
    public bool WasInterrupted => ExitCode - SignalBase is 1 or 2 or 15;

    /// <summary>Completes the sentence that starts with the program's name.</summary>
    public override string ToString() =>
        Excess
        ?? ExitCode switch
        {
            null => "was ended",
            int code => Invariant($"ended with exit code {code}")
                + (code - SignalBase) switch
                {
                    4 => " (SIGILL, an illegal instruction)",
                    6 => " (SIGABRT, it aborted)",
                    8 => " (SIGFPE, an arithmetic fault)",
                    9 => " (SIGKILL, as when memory runs out)",
                    11 => " (SIGSEGV, a segmentation fault)",
                    15 => " (SIGTERM, it was told to end)",
                    _ => "",
                },
        };
}
