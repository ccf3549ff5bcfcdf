using System.Diagnostics;

namespace HpMlmc.External.Processes;

/// <summary>A program and the processes that it has started.</summary>
/// <remarks>This class knows only descendants. Those for Linux and Windows also find orphans.</remarks>
internal class ProcessTree : IDisposable
{
    /// <summary>How long processes get to end. One that waits for a dead disk cannot be killed at all.</summary>
    protected static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    protected static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <param name="folder">The solve's folder, whose name is unique.</param>
    /// <param name="daemons">Those of the program's other solves.</param>
    public static ProcessTree For(string folder, SharedDaemons daemons) =>
        OperatingSystem.IsLinux() ? new LinuxTree(folder, daemons)
        : OperatingSystem.IsWindows() ? new WindowsTree()
        : new ProcessTree();

    public virtual Process Start(ProcessStartInfo start) => Process.Start(start)!;

    /// <summary>Ends all the processes.</summary>
    /// <param name="root">The program, or null if it has ended.</param>
    public virtual void End(Process? root)
    {
        try
        {
            root?.Kill(entireProcessTree: true);
        }
        catch (AggregateException)
        {
            // One of them is another user's, or was ending already. The others have been killed.
        }
    }

    /// <summary>Ends what the program has left running.</summary>
    public virtual void Dispose() => End(null);
}
