namespace HpMlmc.External.Processes;

/// <summary>How a program ended.</summary>
/// <param name="ExitCode">Its exit code, or null if it had to be ended.</param>
/// <param name="Excess">Says what it did to be ended, if it was not by its token.</param>
internal readonly record struct ProgramEnding(int? ExitCode, string? Excess = null)
{
    // Unix reports death by a signal as this plus the signal's number.
    private const int SignalBase = 128;

    private const uint WindowsCtrlC = 0xC000013A;

    public bool Succeeded => ExitCode == 0 && Excess is null;

    /// <summary>
    /// Whether it was what a terminal or a scheduler sends to a whole job: SIGHUP, SIGINT, SIGTERM or Windows' Ctrl-C.
    /// </summary>
    public bool WasInterrupted =>
        OperatingSystem.IsWindows() ? (uint?)ExitCode == WindowsCtrlC : ExitCode - SignalBase is 1 or 2 or 15;

    /// <summary>Completes the sentence that starts with the program's name.</summary>
    public override string ToString() =>
        Excess
        ?? ExitCode switch
        {
            null => "was ended",
            int code => Invariant($"ended with exit code {code}")
                + (OperatingSystem.IsWindows() ? WindowsMeaning((uint)code) : UnixMeaning(code)),
        };

    private static string UnixMeaning(int code) =>
        (code - SignalBase) switch
        {
            4 => " (SIGILL, an illegal instruction)",
            6 => " (SIGABRT, it aborted)",
            8 => " (SIGFPE, an arithmetic fault)",
            9 => " (SIGKILL, as when memory runs out)",
            11 => " (SIGSEGV, a segmentation fault)",
            15 => " (SIGTERM, it was told to end)",
            _ => "",
        };

    private static string WindowsMeaning(uint code) =>
        code switch
        {
            0xC0000005 => " (an access violation)",
            0xC000001D => " (an illegal instruction)",
            0xC00000FD => " (a stack overflow)",
            0xC0000135 => " (a DLL that it needs was not found)",
            0xC0000409 => " (it aborted)",
            WindowsCtrlC => " (Ctrl-C)",
            _ => "",
        };
}
