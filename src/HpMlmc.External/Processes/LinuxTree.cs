using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace HpMlmc.External.Processes;

/// <summary>A program and every process that it has started, even those whose parent is gone.</summary>
/// <remarks>
/// A child that outlives its parent has no link to it, and MPI launchers put their ranks into new sessions. So all are
/// marked by a variable that they inherit, which Linux shows in /proc. One that has cleared its environment is known by
/// the folder in which it works.
/// </remarks>
/// <param name="folder">The solve's folder, whose name is unique.</param>
internal sealed class LinuxTree(string folder) : ProcessTree
{
    private const int Init = 1;
    private const int Terminate = 15;
    private const int Kill = 9;

    // Ids are given out in rising order, and cannot go full circle within so short a solve. Its processes are then
    // sought among the latest ids alone, since a look at all would take longer than starting the program did.
    private static readonly TimeSpan ShortSolve = TimeSpan.FromSeconds(1);

    private static readonly RunningProcess Own = RunningProcess.Find(Environment.ProcessId)!;

    // The variable's name is what is unique, so a study that runs inside a solve adds a mark and keeps the outer one.
    private readonly string _mark = $"HPMLMC_SOLVE_{Guid.NewGuid():N}";

    private (int Id, long Time)? _started;

    public override Process Start(ProcessStartInfo start)
    {
        start.Environment[_mark] = "1";
        long time = Stopwatch.GetTimestamp();
        var process = base.Start(start);
        _started = (process.Id, time);
        return process;
    }

    /// <summary>Asks all the processes to end, and kills those that do not.</summary>
    public override void End(Process? root)
    {
        // A launcher that is asked to end takes its ranks on other nodes with it. One that is killed cannot.
        var members = Members(root, []);
        Signal(members, Terminate);
        var clock = Stopwatch.StartNew();
        while (members.Count > 0 && clock.Elapsed < 2 * Grace)
        {
            Thread.Sleep(PollInterval);
            members = Members(root, members);
            if (clock.Elapsed >= Grace)
            {
                Signal(members, Kill);
            }
        }

        Signal(members, Kill);
    }

    private static void Signal(HashSet<ProcessKey> members, int signal)
    {
        foreach (var member in members)
        {
            _ = SendSignal(member.Id, signal);
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int id, int signal);

    /// <summary>The root, the marked, the stray and the known processes that run, with all their descendants.</summary>
    private HashSet<ProcessKey> Members(Process? root, HashSet<ProcessKey> known)
    {
        byte[] mark = Encoding.ASCII.GetBytes(_mark + "=");
        var candidates = _started switch
        {
            null => [],
            (int id, long time) when Stopwatch.GetElapsedTime(time) < ShortSolve => RunningProcess.Since(id),
            _ => RunningProcess.All(),
        };
        RunningProcess[] all = [.. candidates.Where(other => other.Key.Started >= Own.Key.Started)];
        var children = all.ToLookup(process => process.Parent, process => process.Key);

        // A user's shell may be working in the folder too, and must not be ended. It has another process group and a
        // terminal, which a process left behind by the solve has not.
        bool IsStray(RunningProcess process) =>
            (process.Group == Own.Group || process is { Parent: Init, HasTerminal: false })
            && process.WorksUnder(Path.GetFileName(folder));

        var found = new Queue<ProcessKey>(
            all.Where(process =>
                    known.Contains(process.Key)
                    || (process.Key.Id == root?.Id && !root.HasExited)
                    || process.HasInEnvironment(mark)
                    || IsStray(process)
                )
                .Select(process => process.Key)
        );
        HashSet<ProcessKey> members = [];
        while (found.TryDequeue(out var member))
        {
            foreach (var child in members.Add(member) ? children[member.Id] : [])
            {
                found.Enqueue(child);
            }
        }

        return members;
    }
}
