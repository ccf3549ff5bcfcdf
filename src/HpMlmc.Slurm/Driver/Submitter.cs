using HpMlmc.Driver;
using HpMlmc.Sampling;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Slurm.Scheduler;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Driver;

/// <summary>Puts samples into the queue as arrays, as far as there is room.</summary>
internal sealed class Submitter(Execution execution, SlurmOptions options, SlurmClient slurm, RunJobs jobs, JobFolder folder)
{
    private string RunDirectory => execution.Store!.Folder.RunDirectory;

    /// <summary>Submits the finest level first, and adds the new tasks to the census.</summary>
    /// <exception cref="SlurmException">Not all could be submitted.</exception>
    public async Task SubmitAsync(IEnumerable<SampleRange> gaps, Census census)
    {
        foreach (IGrouping<int, SampleRange> level in gaps.GroupBy(gap => gap.Stream.Level).OrderByDescending(level => level.Key))
        {
            SlurmResources resources = options.Resources(level.Key);
            List<SampleRange[]> tasks = TaskSizing.Split([.. level], SecondsPerSample(level.Key), resources, options.TaskTime);
            int limit = await slurm.ArrayLimitAsync().ConfigureAwait(false);
            for (int size = Math.Max(limit, 1); tasks.Count > 0;)
            {
                size = Math.Min(size, tasks.Count);
                try
                {
                    await SubmitArrayAsync(level.Key, resources, [.. tasks[..size]], limit > 0, census).ConfigureAwait(false);
                    tasks.RemoveRange(0, size);
                }
                catch (SlurmException refusal) when (refusal.Fault == SlurmFault.Full && size > 1)
                {
                    size /= 2;
                }
            }
        }
    }

    /// <summary>Sees to it that one job, with this process's arguments, goes on once the tasks have ended, however they end.</summary>
    public async Task EnsurePlannerAsync(Census census, List<QueueEntry> queue)
    {
        string script = BatchScript.For(options, RunDirectory, null);
        string name = jobs.PlannerName(options.JobName, script);
        QueueEntry[] waiting = [.. queue.Where(job => RunJobs.IsPlanner(job) && job.IsPending)];
        if (waiting.Where(job => job.Name != name).Select(job => job.JobId).ToArray() is [_, ..] outdated)
        {
            await slurm.CancelAsync(outdated).ConfigureAwait(false);
        }

        if (!waiting.Any(job => job.Name == name))
        {
            string dependency = $"--dependency=afterany:{string.Join(':', census.Live.Select(task => task.Entry!.JobId).Distinct())}";
            await slurm.SubmitAsync(
                [.. (options.Resources(0) with { Cores = 1 }).ToArguments(), .. BatchScript.Naming(name, folder.Path, "plan.log"), dependency], script).ConfigureAwait(false);
        }
    }

    private double? SecondsPerSample(int level)
    {
        SampleBlock[] blocks = [.. execution.Ledger.Blocks(level).Where(block => block.Count > 0)];
        if (blocks.Length == 0)
        {
            return null;
        }

        // In less than a second of samples, one pause or one method still to compile outweighs all the rest.
        double total = blocks.Sum(block => block.Count * block.MeanSeconds);
        return Math.Min(total / blocks.Sum(block => block.Count), total < 1 ? 2 * blocks.Min(block => block.FastestSeconds) : double.MaxValue);
    }

    private async Task SubmitArrayAsync(int level, SlurmResources resources, SampleRange[][] tasks, bool asArray, Census census)
    {
        Submission submission = folder.Create(level, new Assignment(execution.Store!.RunId, RunIdentity.Of(execution.Study, level + 1), resources.Cores, tasks));
        string name = jobs.NameOf(options.JobName, submission.Name);
        string[] array = asArray ? [Invariant($"--array=0-{tasks.Length - 1}")] : [];
        try
        {
            string id = await slurm.SubmitAsync(
                [.. resources.ToArguments(), .. BatchScript.Naming(name, submission.Path, asArray ? "%a.log" : "0.log"), .. array],
                BatchScript.For(options, RunDirectory, submission)).ConfigureAwait(false);
            census.Live.AddRange(tasks.Select((_, index) => new TaskRecord(submission, index, new QueueEntry(id, "", "PENDING", "", name))));
        }
        catch (SlurmException refusal) when (!refusal.IsInDoubt)
        {
            JobFolder.Delete(submission.Path);
            throw;
        }
    }
}
