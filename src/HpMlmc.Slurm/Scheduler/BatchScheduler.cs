using System.Globalization;
using System.Text.RegularExpressions;
using HpMlmc.Jobs;
using HpMlmc.Slurm.Options;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>Slurm's queue, through sbatch, squeue and scancel. Nothing here needs the accounting database.</summary>
internal sealed partial class BatchScheduler(SlurmOptions options, SlurmCommand run) : IJobScheduler
{
    public const string SlurmName = "Slurm";

    private const int DefaultArraySize = 1001;

    private readonly HashSet<string> _acceptedRequests = [];
    private int? _arraySize;

    public string Name => SlurmName;

    public string ArrayIndexVariable => "SLURM_ARRAY_TASK_ID";

    public void Check(string runDirectory)
    {
        // Slurm drops a backslash from a log's path, and then replaces no pattern in it.
        if (runDirectory.Contains('\\') || runDirectory.Any(char.IsControl))
        {
            throw new ArgumentException(
                $"Slurm cannot carry the path '{runDirectory}', which has a backslash or a control character."
            );
        }
    }

    public async Task<int> GetMaxArraySizeAsync(CancellationToken cancellationToken) =>
        _arraySize ??= ArrayLimits()
            .Matches(await RunAsync("scontrol", ["show", "config"], cancellationToken).ConfigureAwait(false))
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArraySize)
            .Min();

    public async Task<IReadOnlyList<JobStatus>> ListAsync(CancellationToken cancellationToken)
    {
        string[] arguments =
        [
            "--me",
            "--all",
            "--array",
            "--states=all",
            "--noheader",
            $"--format={QueueEntry.Format}",
        ];
        string lines = await RunAsync("squeue", arguments, cancellationToken).ConfigureAwait(false);
        return [.. lines.Split('\n').Select(QueueEntry.Parse).OfType<JobStatus>()];
    }

    public async Task SubmitAsync(JobRequest job, CancellationToken cancellationToken)
    {
        if (job.Level is { } level)
        {
            await SubmitAsync(job, options.RequestOf(level).ToArguments(job.Cores, job.LevelInfo), cancellationToken)
                .ConfigureAwait(false);
            return;
        }

        var planner = options.PlannerResources is { } own ? new(own, options.SetupLines) : options.RequestOf(0).Least;
        try
        {
            await SubmitAsync(job, planner.ToArguments(planner.Cores, null), cancellationToken).ConfigureAwait(false);
        }
        catch (SchedulerException fault)
            when (fault.Fault == SchedulerFault.Refused && options.PlannerResources is null)
        {
            // Some sites take no job without a time limit or a GPU. Level 0's request is known to pass.
            await SubmitAsync(job, options.RequestOf(0).ToArguments(1, null), cancellationToken).ConfigureAwait(false);
        }
    }

    public Task CancelAsync(IReadOnlyList<JobStatus> jobs, CancellationToken cancellationToken)
    {
        var ids = jobs.GroupBy(job => job.Id)
            .Select(tasks =>
                tasks.Any(task => task.Index is null)
                    ? tasks.Key
                    : $"{tasks.Key}_[{string.Join(',', tasks.Select(task => task.Index))}]"
            );
        return RunAsync("scancel", ["--quiet", .. ids], cancellationToken);
    }

    public Task<bool> IsBeingPreemptedAsync(CancellationToken cancellationToken) =>
        Preemption.HasBegunAsync(run, cancellationToken);

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d{1,9})")]
    private static partial Regex ArrayLimits();

    [GeneratedRegex("drain|down|fail|maint|reboot", RegexOptions.IgnoreCase)]
    private static partial Regex OutOfService();

    private async Task SubmitAsync(JobRequest job, List<string> resources, CancellationToken cancellation)
    {
        // Slurm replaces %a by a task's index. A requeued job adds to its log.
        string folder = Path.GetDirectoryName(job.LogPath)!.Replace("%", "%%", StringComparison.Ordinal);
        string?[] arguments =
        [
            .. resources,
            $"--job-name={job.Name}",
            $"--output={folder}/{(job.TaskCount > 1 ? "%a.log" : Path.GetFileName(job.LogPath))}",
            "--open-mode=append",
            job.TaskCount > 1 ? Invariant($"--array=0-{job.TaskCount - 1}") : null,
            job.After.Count > 0 ? $"--dependency=afterany:{string.Join(':', job.After)}" : null,
        ];
        string request = string.Join('\0', resources);
        try
        {
            await RunAsync("sbatch", [.. arguments.OfType<string>()], cancellation, job.Script).ConfigureAwait(false);
            _acceptedRequests.Add(request);
        }
        catch (SchedulerException refusal)
            when (refusal.Fault == SchedulerFault.Refused
                && job.Level is not null
                && _acceptedRequests.Contains(request)
            )
        {
            // Slurm has accepted this very request before, perhaps for another level, so the refusal should pass.
            // NoAnswer makes the executor look for the job and then submit it again.
            throw new SchedulerException(SchedulerFault.NoAnswer, refusal.Message);
        }
        catch (SchedulerException refusal) when (SlurmErrors.LacksNodes(refusal))
        {
            string states = await RunAsync("sinfo", ["--noheader", "--format=%T"], cancellation).ConfigureAwait(false);
            throw OutOfService().IsMatch(states)
                ? new SchedulerException(
                    SchedulerFault.Unavailable,
                    $"{refusal.Message}, and some nodes are out of service."
                )
                : refusal;
        }
    }

    private async Task<string> RunAsync(
        string program,
        string[] arguments,
        CancellationToken cancellation,
        string input = ""
    )
    {
        (int exitCode, string output, string error) = await run(program, arguments, input, cancellation)
            .ConfigureAwait(false);
        return exitCode == 0 ? output : throw SlurmErrors.Of(program, exitCode, error + output);
    }
}
