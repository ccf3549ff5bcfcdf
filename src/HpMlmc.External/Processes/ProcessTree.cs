using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace HpMlmc.External.Processes;

/// <summary>A program and every process that it has started, even those whose parent is gone.</summary>
/// <remarks>
/// A child that outlives its parent has no link to it, and MPI launchers put their ranks into new sessions. So all are
/// marked by a variable that they inherit, which Linux shows in /proc. Elsewhere only the descendants are known.
/// </remarks>
internal sealed class ProcessTree
{
    private const int Terminate = 15;
    private const int Kill = 9;

    // A launcher that is asked to end takes its ranks on other nodes with it. One that is killed cannot.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    // The name is unique, and not the value, so that a study inside a solve adds its mark to the outer one.
    private readonly string _mark = $"HPMLMC_SOLVE_{Guid.NewGuid():N}";

    public void Mark(ProcessStartInfo start) => start.Environment[_mark] = "1";

    /// <summary>Asks all the processes to end, and kills those that do not.</summary>
    public void End(Process root)
    {
        if (!OperatingSystem.IsLinux())
        {
            root.Kill(entireProcessTree: true);
            return;
        }

        HashSet<Member> members = Members(root, []);
        Signal(members, Terminate);

        // A process that waits for a dead disk cannot even be killed, so the search has an end.
        for (var clock = Stopwatch.StartNew(); members.Count > 0 && clock.Elapsed < 2 * Grace;)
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

    private static void Signal(HashSet<Member> members, int signal)
    {
        foreach (Member member in members)
        {
            _ = SendSignal(member.Id, signal);
        }
    }

    /// <summary>A file of a process, or nothing if the process has ended or is someone else's.</summary>
    private static byte[] Read(int id, string name)
    {
        try
        {
            return File.ReadAllBytes(Invariant($"/proc/{id}/{name}"));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>The processes that run and are younger than this one, each with the id of its parent.</summary>
    private static IEnumerable<(Member Member, int Parent)> Candidates()
    {
        // After the name in brackets come the state, the parent and, in twentieth place, the time of the start.
        static string[] Status(int id) => Encoding.Latin1.GetString(Read(id, "stat")).Split(") ")[^1].Split(' ');
        static long Started(string[] status) => long.Parse(status[19], CultureInfo.InvariantCulture);

        long own = Started(Status(Environment.ProcessId));
        foreach (string directory in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(directory), CultureInfo.InvariantCulture, out int id)
                && Status(id) is [not ("Z" or "X"), var parent, ..] status && Started(status) >= own)
            {
                yield return (new Member(id, Started(status)), int.Parse(parent, CultureInfo.InvariantCulture));
            }
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int id, int signal);

    /// <summary>The root, the marked and the known processes that still run, with all their descendants.</summary>
    private HashSet<Member> Members(Process root, HashSet<Member> known)
    {
        byte[] mark = Encoding.ASCII.GetBytes(_mark + "=");
        (Member Member, int Parent)[] all = [.. Candidates()];
        ILookup<int, Member> children = all.ToLookup(process => process.Parent, process => process.Member);
        var found = new Queue<Member>(all.Select(process => process.Member).Where(member =>
            known.Contains(member)
            || (member.Id == root.Id && !root.HasExited)
            || Read(member.Id, "environ").AsSpan().IndexOf(mark) >= 0));
        HashSet<Member> members = [];
        while (found.TryDequeue(out Member member))
        {
            foreach (Member child in members.Add(member) ? children[member.Id] : [])
            {
                found.Enqueue(child);
            }
        }

        return members;
    }

    /// <summary>Ids are used again, so a process is known by its id and its start together.</summary>
    private readonly record struct Member(int Id, long Started);
}
