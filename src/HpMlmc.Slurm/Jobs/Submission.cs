using System.Text;
using System.Text.Json;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Jobs;

/// <summary>The folder of one job array: its assignment, and each task's samples, log and failure.</summary>
internal sealed class Submission(string path)
{
    private const string AssignmentKind = "tasks";
    private const string FailureKind = "failure";
    private const string Remedy = "Delete it to have its samples computed again.";
    private const int LogTailBytes = 4000;

    public string Path => path;

    public string Name => System.IO.Path.GetFileName(path);

    public string AssignmentFile => $"{path}/tasks";

    public Assignment Assignment => field ??=
        CheckedFile.Read(AssignmentFile, AssignmentKind, Remedy, (content, _) => JsonSerializer.Deserialize(content, JobJson.Default.Assignment)!);

    public string Samples(int task) => Invariant($"{path}/{task}.samples");

    public string Log(int task) => Invariant($"{path}/{task}.log");

    public string Failure(int task) => Invariant($"{path}/{task}.failure");

    public void Write(Assignment assignment) =>
        CheckedFile.Write(AssignmentFile, AssignmentKind, content => JsonSerializer.Serialize(content, assignment, JobJson.Default.Assignment));

    public void Write(int task, TaskFailure failure) =>
        CheckedFile.Write(Failure(task), FailureKind, content => JsonSerializer.Serialize(content, failure, JobJson.Default.TaskFailure));

    public TaskFailure ReadFailure(int task) =>
        CheckedFile.Read(Failure(task), FailureKind, Remedy, (content, _) => JsonSerializer.Deserialize(content, JobJson.Default.TaskFailure)!);

    public string LogTail(int task)
    {
        if (!File.Exists(Log(task)))
        {
            return "It left no log. Do the nodes share the run directory?";
        }

        using var log = new FileStream(Log(task), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        log.Position = Math.Max(0, log.Length - LogTailBytes);
        return $"Its log ends:\n{new StreamReader(log, Encoding.UTF8).ReadToEnd().TrimEnd()}";
    }
}
