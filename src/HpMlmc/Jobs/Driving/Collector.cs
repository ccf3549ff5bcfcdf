using System.Diagnostics;
using HpMlmc.Jobs.Files;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Driving;

/// <summary>Reads what the tasks have saved into the ledger, and tells which tasks still owe samples.</summary>
internal sealed class Collector(
    SampleLedger ledger,
    string runId,
    JobFolder folder,
    TimeSpan fileDelay,
    string scheduler
)
{
    // A scheduler is taken to list a new job within this share of FileDelay.
    private const double ListingShare = 0.1;

    private readonly Dictionary<string, (long Length, DateTime Written, bool IsSound)> _read = [];
    private readonly Dictionary<string, long> _endedSince = [];

    /// <summary>Reads what the tasks have saved, with no look at the queue.</summary>
    public void ReadSaved() => Collect(Array.Empty<JobStatus>().ToLookup(job => job.Name));

    /// <param name="queue">
    /// The run's jobs by submission. They must be listed first: a task that is gone by then has written its files.
    /// </param>
    public Census Collect(ILookup<string, JobStatus> queue)
    {
        var census = new Census(scheduler);
        foreach (var submission in folder.Submissions().Where(IsReadable))
        {
            // Listing the folder also refreshes what an NFS client remembers of it.
            var files = new DirectoryInfo(submission.Path).EnumerateFiles().ToDictionary(file => file.FullName);
            var entries = queue[submission.Name].ToLookup(job => job.Index);
            for (int index = 0; index < submission.Assignment.Tasks.Length; index++)
            {
                var status = entries[index].Concat(entries[null]).MaxBy(job => job.IsLive);
                var task = new TaskRecord(submission, index, status);
                bool hasSaved = Owes(task) && files.TryGetValue(submission.Samples(index), out var file) && Read(file);
                if (Owes(task))
                {
                    Enter(census, Examine(task with { HasSaved = hasSaved }, files));
                }
            }
        }

        return census;
    }

    private static TaskRecord Examine(TaskRecord task, Dictionary<string, FileInfo> files)
    {
        (var submission, int index) = (task.Submission, task.Index);
        bool hasLog = files.ContainsKey(submission.Log(index));
        bool hasTrail = files.ContainsKey(submission.Trail(index));
        var trail = hasTrail && task.Status is not { IsLive: true } ? Trail.Read(submission.Trail(index)) : Trail.None;
        return task with
        {
            HasLog = hasLog || hasTrail,
            IsInDoubt = task.Status is null && !hasLog && !hasTrail && files.ContainsKey(submission.Doubt),
            Note = files.ContainsKey(submission.Failure(index)) ? TryReadNote(submission.Failure(index)) : null,

            // Only the task's own samples are suspects, and not a stored one that it was solving again as a check.
            Trail = trail with
            {
                UnderWay = [.. trail.UnderWay.Where(sample => task.Holds(sample.Stream, sample.Start))],
            },
        };
    }

    private static TaskFailure? TryReadNote(string path)
    {
        try
        {
            return Submission.ReadNote(path);
        }
        catch (MlmcException)
        {
            // A requeued task has just deleted it. If it is damaged instead, the sample fails again and says why.
            return null;
        }
    }

    private void Enter(Census census, TaskRecord task)
    {
        // A failure counts only once the task has ended, since it may yet turn out to have been preempted.
        var list =
            task.Status is { IsLive: true } ? census.Live
            : task.Note is not null && !task.WasStopped ? census.Failed
            : MayStillAppear(task) ? census.Awaited
            : census.Lost;
        list.Add(task);
    }

    private bool Owes(TaskRecord task) => task.Ranges.SelectMany(ledger.Gaps).Any();

    // The list of tasks is missing if the driver was killed as it made the folder, and it may be damaged. Either way
    // the submission is ignored, and its samples are computed again.
    private bool IsReadable(Submission submission)
    {
        try
        {
            return submission.Assignment.RunId == runId;
        }
        catch (MlmcException)
        {
            return false;
        }
    }

    private bool Read(FileInfo file)
    {
        var known = _read.GetValueOrDefault(file.FullName);
        if ((known.Length, known.Written) != (file.Length, file.LastWriteTimeUtc) || !known.IsSound)
        {
            bool isSound = SampleFile.TryAddTo(ledger, file.FullName, runId);
            _read[file.FullName] = known = (file.Length, file.LastWriteTimeUtc, isSound);
        }

        return known.IsSound;
    }

    private bool MayStillAppear(TaskRecord task)
    {
        // No more files will come from a task that was stopped, or whose own files show how it ended.
        if (
            task.WasStopped
            || task.Trail.End != TaskEnd.Unknown
            || (task.Status?.State == JobState.Failed && task.HasLog)
        )
        {
            return false;
        }

        // A job that has had time to be listed, and has left no trace at all, was most likely never accepted.
        var age = DateTime.UtcNow - File.GetLastWriteTimeUtc(task.Submission.AssignmentFile);
        if (task.Status is null && !task.HasLog && age > ListingShare * fileDelay)
        {
            return false;
        }

        string key = task.Submission.Log(task.Index);
        _endedSince.TryAdd(key, Stopwatch.GetTimestamp());
        return Stopwatch.GetElapsedTime(_endedSince[key]) < fileDelay;
    }
}
