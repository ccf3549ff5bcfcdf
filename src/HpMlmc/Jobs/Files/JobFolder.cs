using HpMlmc.Platform;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Files;

/// <summary>
/// The part of a run directory that belongs to the jobs. An iteration's submissions go once their samples are stored.
/// </summary>
internal sealed class JobFolder
{
    public JobFolder(RunFolder run, string scheduler) => Path = run[scheduler.ToLowerInvariant()];

    private JobFolder(string path) => Path = path;

    public string Path { get; }

    /// <summary>The folder of jobs that compute stored samples again, whose results are not the run's.</summary>
    public JobFolder Repeats => new($"{Path}/repeat");

    /// <summary>Where the submission that stopped the run is kept, for its logs.</summary>
    public string Failed => $"{Path}/failed";

    public string PlannerLog => $"{Path}/plan.log";

    private string FailureNote => $"{Path}/failure.txt";

    public List<Submission> Submissions() =>
        Directory.Exists(Path)
            ?
            [
                .. Directory
                    .GetDirectories(Path, TaskFiles.ArrayPrefix + "*")
                    .Order(StringComparer.Ordinal)
                    .Select(path => new Submission(path)),
            ]
            : [];

    public Submission Create(int level, Assignment assignment)
    {
        var submission = new Submission(
            Directory
                .CreateDirectory(Invariant($"{Path}/{TaskFiles.ArrayPrefix}{level}-{Random.Shared.Next():x8}"))
                .FullName
        );
        submission.Write(assignment);
        return submission;
    }

    public static void Delete(string directory)
    {
        try
        {
            Directory.Delete(directory, recursive: true);
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause))
        {
            // It is gone already, or a task that is just ending holds its log open on NFS or Windows. The next
            // iteration clears it away.
        }
    }

    public void KeepAsFailed(Submission submission)
    {
        Delete(Failed);
        if (!Directory.Exists(Failed))
        {
            HeldFiles.Await(() => Directory.Move(submission.Path, Failed));
        }
    }

    /// <summary>Tells all tasks to start no further sample, or takes that back.</summary>
    public void SetHalted(bool isHalted) => HeldFiles.Await(() => new Halt(Path).Set(isHalted));

    public void LeaveFailure(string message) => HeldFiles.Await(() => File.WriteAllText(FailureNote, message));

    public string? TakeFailure()
    {
        if (!File.Exists(FailureNote))
        {
            return null;
        }

        string message = HeldFiles.Await(() => File.ReadAllText(FailureNote));
        HeldFiles.Delete(FailureNote);
        return message;
    }
}
