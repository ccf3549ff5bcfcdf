using System.ComponentModel;

namespace HpMlmc.External.Processes;

/// <summary>Says why a file could not be started. For a script, the system's own words mislead.</summary>
internal static class StartFault
{
    // Unix's ENOENT, ENOEXEC and EACCES.
    private const int Missing = 2;
    private const int UnknownFormat = 8;
    private const int Denied = 13;

    private const int NoWindowsProgram = 193;

    public static string Explain(Win32Exception refusal, string file)
    {
        string advice = OperatingSystem.IsWindows()
            ? refusal.NativeErrorCode == NoWindowsProgram
                ? " Windows starts only programs and batch files. Make a script the argument of its interpreter."
                : ""
            : refusal.NativeErrorCode switch
            {
                Missing when File.Exists(file) =>
                    " The interpreter that its first line names is missing, or its lines end as on Windows.",
                UnknownFormat => " A script needs a first line such as #!/bin/sh, with no byte order mark before it.",
                Denied => " Make it executable, as with chmod +x.",
                _ => "",
            };
        return $"starting '{file}' gave \"{new Win32Exception(refusal.NativeErrorCode).Message}\".{advice}";
    }
}
