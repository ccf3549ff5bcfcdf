using System.Globalization;
using System.Text;

namespace HpMlmc.External.Processes;

/// <summary>Ids are used again, so a process is known by its id and its start together.</summary>
internal readonly record struct ProcessKey(int Id, long Started);

/// <summary>What Linux shows of a process in /proc.</summary>
internal sealed record RunningProcess(ProcessKey Key, int Parent, int Group, int Session, bool HasTerminal)
{
    // Past so many ids, trying each is no quicker than listing the processes.
    private const int MostTried = 1000;

    private const string LastIdPath = "/proc/sys/kernel/ns_last_pid";

    private static readonly bool ShowsLastId = File.Exists(LastIdPath);

    public static IEnumerable<RunningProcess> All() =>
        Directory
            .EnumerateDirectories("/proc")
            .Select(Path.GetFileName)
            .Select(name => int.TryParse(name, CultureInfo.InvariantCulture, out int id) ? Find(id) : null)
            .OfType<RunningProcess>();

    /// <summary>At least the processes that started with or after one whose id has not been given out again.</summary>
    public static IEnumerable<RunningProcess> Since(int firstId)
    {
        List<RunningProcess> found = [];

        // The last id is read again at the end, since a process may hand over to a child during the search.
        int id = firstId;
        while (LastId() - firstId is >= 0 and < MostTried and int span)
        {
            if (id > firstId + span)
            {
                return found;
            }

            for (; id <= firstId + span; id++)
            {
                if (Directory.Exists(Invariant($"/proc/{id}")) && Find(id) is { } process)
                {
                    found.Add(process);
                }
            }
        }

        return All();
    }

    /// <summary>The process, or null if it has ended.</summary>
    public static RunningProcess? Find(int id)
    {
        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

        // The fields follow the name in brackets. The first is the state, and the twentieth the time of the start.
        string status = Encoding.Latin1.GetString(Read(id, "stat", File.ReadAllBytes) ?? []);
        string[] fields = status.Split(") ")[^1].Split(' ');
        return fields is [not ("Z" or "X"), var parent, var group, var session, var terminal, ..]
            ? new(
                new(id, long.Parse(fields[19], CultureInfo.InvariantCulture)),
                Number(parent),
                Number(group),
                Number(session),
                terminal != "0"
            )
            : null;
    }

    public bool HasInEnvironment(byte[] text) => Read(Key.Id, "environ", File.ReadAllBytes).AsSpan().IndexOf(text) >= 0;

    /// <summary>Whether it works in or below a directory of this name, by whatever links that is reached.</summary>
    public bool WorksUnder(string name) =>
        Read(Key.Id, "cwd", path => new FileInfo(path).LinkTarget)?.Split('/').Contains(name) == true;

    private static int? LastId() =>
        ShowsLastId && int.TryParse(Read(LastIdPath, File.ReadAllBytes), CultureInfo.InvariantCulture, out int id)
            ? id
            : null;

    /// <summary>Reads a file of a process, or gives null if the process has ended or is someone else's.</summary>
    private static T? Read<T>(int id, string name, Func<string, T?> read)
        where T : class => Read(Invariant($"/proc/{id}/{name}"), read);

    private static T? Read<T>(string path, Func<string, T?> read)
        where T : class
    {
        try
        {
            return read(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
