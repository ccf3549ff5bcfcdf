using HpMlmc.Driver;
using HpMlmc.Jobs.Files;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Driving;

/// <summary>Puts samples into the queue as arrays, as far as there is room.</summary>
internal sealed class Submitter(
    Execution execution,
    JobOptions options,
    SchedulerLink link,
    RunJobs jobs,
    JobFolder folder
)
{
    // A task is sized to this share of its time limit, since samples and nodes differ.
    private const double LimitShare = 0.5;

    private readonly Study _study = execution.Study;
    private readonly RunStore _store = execution.Store!;

    /// <summary>Submits the finest level first, and adds the new tasks to the census.</summary>
    /// <param name="open">The samples that nobody is working on.</param>
    /// <param name="inquest">Tells which of them must run alone, and how many may fail.</param>
    /// <param name="census">The tasks so far.</param>
    /// <param name="cancellation">Signals that the run is stopping.</param>
    /// <exception cref="SchedulerException">Not all could be submitted.</exception>
    public async Task SubmitAsync(SampleRange[] open, Inquest inquest, Census census, CancellationToken cancellation)
    {
        SampleRange[] alone = [.. TaskSizing.Open(inquest.Suspects(census), census)];
        foreach (var level in open.GroupBy(gap => gap.Stream.Level).OrderByDescending(level => level.Key))
        {
            List<SampleRange[]> tasks =
            [
                .. alone.Where(sample => sample.Stream.Level == level.Key).Select(sample => new[] { sample }),
            ];
            if (TaskSizing.Except(level, alone).ToArray() is [_, ..] rest)
            {
                tasks.AddRange(TaskSizing.Split(rest, ShapeOf(level.Key)));
            }

            int size = await link.MaxArraySizeAsync(cancellation).ConfigureAwait(false);
            while (tasks.Count > 0)
            {
                size = Math.Min(size, tasks.Count);
                var assignment = Assign(level.Key, [.. tasks[..size]], inquest.SkipsLeft);
                try
                {
                    await SubmitArrayAsync(level.Key, assignment, census, cancellation).ConfigureAwait(false);
                    tasks.RemoveRange(0, size);
                }
                catch (SchedulerException refusal) when (refusal.Fault == SchedulerFault.Full && size > 1)
                {
                    size /= 2;
                }
            }
        }
    }

    /// <summary>Sees to it that one job, with this process's arguments, goes on once the tasks have ended.</summary>
    public async Task EnsurePlannerAsync(CancellationToken cancellation)
    {
        string script = BatchScript.For(options, _store, null, null);
        string name = jobs.PlannerName(options.JobName, script);

        // The ids come from the queue, since what a submission prints differs from site to site.
        var queue = await jobs.ListAsync(cancellation).ConfigureAwait(false);
        var planners = queue
            .Where(job => RunJobs.IsPlanner(job) && job.IsQueued)
            .ToLookup(job => job.Name == name && job.State != JobState.Stranded);
        await jobs.CancelAsync(planners[false], cancellation).ConfigureAwait(false);
        if (!planners[true].Any())
        {
            string[] tasks =
            [
                .. queue.Where(job => job.IsLive && !RunJobs.IsPlanner(job)).Select(job => job.Id).Distinct(),
            ];
            var planner = new JobRequest
            {
                Name = name,
                Script = script,
                LogPath = folder.PlannerLog,
                After = tasks,
            };
            await link.SubmitAsync(planner, JobRole.IsPlanning, cancellation).ConfigureAwait(false);
        }
    }

    private Assignment Assign(int level, SampleRange[][] tasks, long skipsLeft) =>
        new(
            _store.RunId,
            RunIdentity.Of(_study, level + 1),
            CoresOf(level),
            tasks,
            skipsLeft,
            _study.Options.AcceptChangedModel || _store.HoldsChangedModel
                ? null
                : TaskCheck.Of(_study, execution.Ledger, level),
            _study.Frozen
        );

    private int CoresOf(int level) => Math.Max(options.Cores(level), _study.SampleCores(level) ?? 1);

    private TaskShape ShapeOf(int level)
    {
        int sampleCores = _study.SampleCores(level) ?? 1;
        double limit = LimitShare * options.TimeLimit(level)?.TotalSeconds ?? double.MaxValue;
        return new TaskShape(
            CoreSecondsPerSample(level) / sampleCores,
            CoresOf(level) / sampleCores,
            Math.Min(options.TaskTime.TotalSeconds, limit),
            link.Scheduler.TotalCores is { } cores ? Math.Max(1, cores / CoresOf(level)) : null
        );
    }

    private double? CoreSecondsPerSample(int level)
    {
        SampleBlock[] blocks = [.. execution.Ledger.Blocks(level).Where(block => block.Count > 0)];
        if (blocks.Length == 0)
        {
            return null;
        }

        // With under a second of timings, one pause or JIT compilation can dominate the mean. So the mean is capped at
        // twice the quickest sample's time.
        double total = blocks.Sum(block => block.Count * block.MeanSeconds);
        double bound = total < 1 ? 2 * blocks.Min(block => block.FastestSeconds) : double.MaxValue;
        return Math.Min(total / blocks.Sum(block => block.Count), bound);
    }

    private async Task SubmitArrayAsync(int level, Assignment assignment, Census census, CancellationToken cancellation)
    {
        var submission = folder.Create(level, assignment);
        int count = assignment.Tasks.Length;
        var job = new JobRequest
        {
            Name = jobs.NameOf(options.JobName, submission.Name),
            Script = BatchScript.For(options, _store, submission, count > 1 ? link.Scheduler.ArrayIndexVariable : null),
            LogPath = submission.Log(0),
            Cores = assignment.Cores,
            TaskCount = count,
            Level = level,
            LevelInfo = _study.Layout(level).Info with { Cores = _study.SampleCores(level) },
        };
        try
        {
            bool hasWorked = JobRole.IsPlanning && execution.Ledger.Blocks(level).Any();
            await link.SubmitAsync(job, hasWorked, cancellation).ConfigureAwait(false);
        }
        catch (SchedulerException fault) when (fault.Fault == SchedulerFault.NoAnswer)
        {
            File.WriteAllBytes(submission.Doubt, []);
            throw;
        }
        catch (SchedulerException)
        {
            JobFolder.Delete(submission.Path);
            throw;
        }

        _study.Log.JobSubmitted(job.Name, count, level, assignment.Tasks.Sum(task => task.Sum(range => range.Count)));
        var status = new JobStatus("", job.Name, JobState.Waiting);
        census.Live.AddRange(Enumerable.Range(0, count).Select(index => new TaskRecord(submission, index, status)));
    }
}
