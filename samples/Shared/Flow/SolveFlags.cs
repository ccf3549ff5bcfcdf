using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>The flags that the flow samples' commands for a single solve share.</summary>
public static class SolveFlags
{
    /// <summary>Makes --degree, which is required.</summary>
    public static Option<int> Degree() => Flag.Integer("--degree", "The polynomial degree.", 0, 10);

    /// <summary>Makes --threads.</summary>
    public static Option<int> Threads() =>
        Flag.Integer("--threads", "The threads inside the solve.", 1, RunFlags.MostThreads, 1);
}
