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
internal sealed class LinuxTree : ProcessTree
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

    private readonly string _folder;
    private readonly SharedDaemons _daemons;
    private (int Id, long Time)? _started;

    /// <param name="folder">The solve's folder, whose name is unique.</param>
    /// <param name="daemons">Those of the program's other solves.</param>
    public LinuxTree(string folder, SharedDaemons daemons)
    {
        (_folder, _daemons) = (folder, daemons);
        daemons.BeginSolve();
    }

    public override Process Start(ProcessStartInfo start)
    {
        start.Environment[_mark] = "1";
        long time = Stopwatch.GetTimestamp();
        var process = base.Start(start);
        _started = (process.Id, time);
        return process;
    }

    public override void End(Process? root) => End(Members(root, []), known => Members(root, known));

    /// <summary>Ends what the program has left running, but for the daemons that other solves may be using.</summary>
    public override void Dispose()
    {
        RunningProcess[] daemons = [];
        try
        {
            var left = Members(null, []);
            var children = Family(left, process => process.Session == Own.Session);
            daemons = [.. left.Except(children)];
            HashSet<int> spared = [.. daemons.Select(daemon => daemon.Session)];
            End(children, known => [.. Members(null, known).Where(process => !spared.Contains(process.Session))]);
        }
        finally
        {
            _daemons.EndSolve(daemons, unused => End(Remains(unused), Remains));
        }
    }

    /// <summary>Asks processes to end, and kills those that do not.</summary>
    /// <param name="members">The processes.</param>
    /// <param name="lookAgain">Finds those that still run, and any new ones.</param>
    private static void End(RunningProcess[] members, Func<RunningProcess[], RunningProcess[]> lookAgain)
    {
        // A launcher that is asked to end takes its ranks on other nodes with it. One that is killed cannot.
        Signal(members, Terminate);
        var clock = Stopwatch.StartNew();
        while (members.Length > 0 && clock.Elapsed < 2 * Grace)
        {
            Thread.Sleep(PollInterval);
            members = lookAgain(members);
            if (clock.Elapsed >= Grace)
            {
                Signal(members, Kill);
            }
        }

        Signal(members, Kill);
    }

    private static void Signal(RunningProcess[] members, int signal) =>
        Array.ForEach(members, member => _ = SendSignal(member.Key.Id, signal));

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int id, int signal);

    private static HashSet<ProcessKey> Keys(RunningProcess[] processes) => [.. processes.Select(one => one.Key)];

    /// <summary>Those of the known processes that run, with all their descendants.</summary>
    private static RunningProcess[] Remains(RunningProcess[] known)
    {
        var keys = Keys(known);
        return Family([.. RunningProcess.All()], process => keys.Contains(process.Key));
    }

    /// <summary>The chosen processes, with all their descendants.</summary>
    private static RunningProcess[] Family(RunningProcess[] all, Func<RunningProcess, bool> isChosen)
    {
        var children = all.ToLookup(process => process.Parent);
        var found = new Queue<RunningProcess>(all.Where(isChosen));
        HashSet<RunningProcess> members = [];
        while (found.TryDequeue(out var member))
        {
            foreach (var child in members.Add(member) ? children[member.Key.Id] : [])
            {
                found.Enqueue(child);
            }
        }

        return [.. members];
    }

    /// <summary>The root, the marked, the stray and the known processes that run, with all their descendants.</summary>
    private RunningProcess[] Members(Process? root, RunningProcess[] known)
    {
        byte[] mark = Encoding.ASCII.GetBytes(_mark + "=");
        var keys = Keys(known);
        var candidates = _started switch
        {
            null => [],
            (int id, long time) when Stopwatch.GetElapsedTime(time) < ShortSolve => RunningProcess.Since(id),
            _ => RunningProcess.All(),
        };

        // A user's shell may be working in the folder too, and must not be ended. It has another process group and a
        // terminal, which a process left behind by the solve has not.
        bool IsStray(RunningProcess process) =>
            (process.Group == Own.Group || process is { Parent: Init, HasTerminal: false })
            && process.WorksUnder(Path.GetFileName(_folder));

        return Family([.. candidates.Where(other => other.Key.Started >= Own.Key.Started)], process =>
            keys.Contains(process.Key)
            || (process.Key.Id == root?.Id && !root.HasExited)
            || process.HasInEnvironment(mark)
            || IsStray(process)
        );
    }
}
