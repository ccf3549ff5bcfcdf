using System.Text;
using System.Text.Json;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Files;

/// <summary>The folder of one job array: its assignment, and each task's samples, log and notes.</summary>
internal sealed class Submission(string path)
{
    public const string SkipPattern = "*.skip";

    private const string AssignmentKind = "tasks";
    private const string FailureKind = "failure";
    private const string Remedy = "Delete it to have its samples computed again.";
    private const int LogTailBytes = 4000;

    public string Path => path;

    public string Name => System.IO.Path.GetFileName(path);

    public string AssignmentFile => PathOf("tasks");

    /// <summary>An empty file, there if the scheduler may never have taken the job.</summary>
    public string Doubt => PathOf("doubt");

    public Halt Halt => new(System.IO.Path.GetDirectoryName(path)!);

    public Assignment Assignment =>
        field ??= CheckedFile.Read(AssignmentFile, AssignmentKind, Remedy, (content, _) =>
            JsonSerializer.Deserialize(content, JobJson.Default.Assignment)!
        );

    public string Samples(int task) => PathOf(Invariant($"{task}{TaskFiles.SamplesSuffix}"));

    public string Alive(int task) => PathOf(Invariant($"{task}.{Assignment.Cores}{TaskFiles.AliveSuffix}"));

    public string Log(int task) => PathOf(Invariant($"{task}.log"));

    public string Failure(int task) => PathOf(Invariant($"{task}.failure"));

    /// <summary>A note on the last failed sample that a task left out.</summary>
    public string Skip(int task) => PathOf(Invariant($"{task}.skip"));

    public string Trail(int task) => PathOf(Invariant($"{task}.trail"));

    public void Write(Assignment assignment) =>
        CheckedFile.Write(AssignmentFile, AssignmentKind, content =>
            JsonSerializer.Serialize(content, assignment, JobJson.Default.Assignment)
        );

    public static void Write(string note, TaskFailure failure) =>
        CheckedFile.Write(note, FailureKind, content =>
            JsonSerializer.Serialize(content, failure, JobJson.Default.TaskFailure)
        );

    public static TaskFailure ReadNote(string note) =>
        CheckedFile.Read(note, FailureKind, Remedy, (content, _) =>
            JsonSerializer.Deserialize(content, JobJson.Default.TaskFailure)!
        );

    public string LogTail(int task)
    {
        if (!File.Exists(Log(task)))
        {
            return "It left no log. Do the nodes share the run directory?";
        }

        using var log = new FileStream(
            Log(task),
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );
        log.Position = Math.Max(0, log.Length - LogTailBytes);
        return $"Its log ends:\n{new StreamReader(log, Encoding.UTF8).ReadToEnd().TrimEnd()}";
    }

    // Files are looked up by their full names, which have this system's separator.
    private string PathOf(string name) => System.IO.Path.Combine(path, name);
}
