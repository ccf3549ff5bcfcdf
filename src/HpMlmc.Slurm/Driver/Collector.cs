using System.Diagnostics;
using HpMlmc.Sampling;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Slurm.Scheduler;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Driver;

/// <summary>Reads what the tasks have saved into the ledger, and tells which tasks still owe samples.</summary>
internal sealed class Collector(SampleLedger ledger, string runId, JobFolder folder, TimeSpan fileDelay)
{
    private readonly Dictionary<string, (long Length, DateTime Written, bool IsSound)> _read = [];
    private readonly Dictionary<string, long> _endedSince = [];

    /// <param name="queue">The run's jobs. They must be listed first: a task that is gone by then has written its files.</param>
    public Census Collect(List<QueueEntry> queue)
    {
        var census = new Census();
        foreach (Submission submission in folder.Submissions().Where(IsReadable))
        {
            // Listing the folder also refreshes what an NFS client remembers of it.
            Dictionary<string, FileInfo> files = new DirectoryInfo(submission.Path).EnumerateFiles().ToDictionary(file => file.FullName);
            QueueEntry[] entries = [.. queue.Where(job => RunJobs.IsOf(job, submission.Name)).OrderByDescending(job => job.IsLive)];
            for (int index = 0; index < submission.Assignment.Tasks.Length; index++)
            {
                var task = new TaskRecord(submission, index, Array.Find(entries, entry => entry.Covers(index)));
                bool delivered = Owes(task) && files.TryGetValue(submission.Samples(index), out FileInfo? file) && Read(file);
                if (Owes(task))
                {
                    List<TaskRecord>? list = files.ContainsKey(submission.Failure(index)) ? census.Failed
                        : task.Entry is { IsLive: true } ? census.Live
                        : MayStillAppear(task, files.ContainsKey(submission.Log(index))) ? census.Awaited
                        : delivered ? null
                        : census.Fruitless;
                    list?.Add(task);
                }
            }
        }

        return census;
    }

    private bool Owes(TaskRecord task) => task.Ranges.SelectMany(ledger.Gaps).Any();

    // A driver that was killed as it made the folder left none. A damaged one only costs its samples' work.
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
        if (_read.GetValueOrDefault(file.FullName) is var known && (known.Length, known.Written) != (file.Length, file.LastWriteTimeUtc) || !known.IsSound)
        {
            _read[file.FullName] = known = (file.Length, file.LastWriteTimeUtc, SampleFile.TryAddTo(ledger, file.FullName, runId));
        }

        return known.IsSound;
    }

    private bool MayStillAppear(TaskRecord task, bool hasLog)
    {
        // A task that Slurm stopped, or that failed where we can see it, is not worth the wait.
        if (task.Entry is { State: not ("COMPLETED" or "FAILED") } || (task.Entry is { State: "FAILED" } && hasLog))
        {
            return false;
        }

        // Slurm forgets no job within minutes, so one with no trace at all was most likely never accepted.
        if (task.Entry is null && !hasLog && DateTime.UtcNow - File.GetLastWriteTimeUtc(task.Submission.AssignmentFile) > fileDelay / 10)
        {
            return false;
        }

        string key = task.Submission.Log(task.Index);
        _endedSince.TryAdd(key, Stopwatch.GetTimestamp());
        return Stopwatch.GetElapsedTime(_endedSince[key]) < fileDelay;
    }
}
