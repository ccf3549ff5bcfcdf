using HpMlmc.Jobs;
using HpMlmc.Slurm.Options;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Allocation;

/// <summary>A queue in this process, which starts tasks on an allocation's cores and GPUs as these come free.</summary>
internal sealed class StepScheduler(SlurmOptions options) : IJobScheduler
{
    private readonly int[]? _cores = NodeCounts.Cores(Environment.GetEnvironmentVariable("SLURM_JOB_CPUS_PER_NODE"));
    private readonly List<Step> _steps = [];
    private readonly List<Step> _waiting = [];
    private readonly Lock _gate = new();
    private int[]? _gpus;
    private Nodes? _free;

    public string Name => BatchScheduler.SlurmName;

    public int? TotalCores => _cores?.Sum();

    public void Check(string runDirectory)
    {
        if (_cores is null)
        {
            throw new ArgumentException("This process is in no allocation. Start the program with sbatch or salloc.");
        }
    }

    public async Task SubmitAsync(JobRequest job, CancellationToken cancellationToken)
    {
        _gpus ??= await CountGpusAsync(cancellationToken).ConfigureAwait(false);
        var resources = options.Resources(job.Level!.Value);
        if (WhyNever(job, NeedOf(job, resources)) is { } reason)
        {
            throw new SchedulerException(SchedulerFault.Refused, reason);
        }

        lock (_gate)
        {
            _free ??= new(_cores!, _gpus);
            _steps.Add(new Step(Invariant($"{_steps.Count}"), job, resources));
            _waiting.Add(_steps[^1]);
            StartWhatFits();
        }
    }

    public Task<IReadOnlyList<JobStatus>> ListAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            return Task.FromResult<IReadOnlyList<JobStatus>>([.. _steps.Select(step => step.Status)]);
        }
    }

    public Task CancelAsync(IReadOnlyList<JobStatus> jobs, CancellationToken cancellationToken)
    {
        HashSet<string> ids = [.. jobs.Select(job => job.Id)];
        lock (_gate)
        {
            _steps.FindAll(step => ids.Contains(step.Status.Id)).ForEach(step => step.Cancel());
            StartWhatFits();
        }

        return Task.CompletedTask;
    }

    public Task<bool> IsBeingPreemptedAsync(CancellationToken cancellationToken) =>
        Preemption.HasBegunAsync(SlurmProcess.RunAsync, cancellationToken);

    private static Need NeedOf(JobRequest job, SlurmResources resources) =>
        new(job.Cores, resources.Gpus ?? 0, MaySpread: Launchers.StartsSteps(job.LevelInfo));

    // The environment tells only of the first node's GPUs, and under salloc of none.
    private async Task<int[]> CountGpusAsync(CancellationToken cancellation)
    {
        string job = Environment.GetEnvironmentVariable("SLURM_JOB_ID") ?? "";
        (int exitCode, string details, string error) = await SlurmProcess
            .RunAsync("scontrol", ["show", "job", "--details", job], "", cancellation)
            .ConfigureAwait(false);
        if (exitCode != 0 && SlurmErrors.Of("scontrol", exitCode, error) is { Fault: SchedulerFault.NoAnswer } fault)
        {
            throw fault;
        }

        // A site may hide the details. That must not stop a study which needs no GPU.
        int[] gpus = NodeCounts.Gpus(details);
        return [.. _cores!.Select((_, node) => gpus.ElementAtOrDefault(node))];
    }

    private string? WhyNever(JobRequest job, Need need)
    {
        const string OneNode = "only a level that srun launches can use several nodes.";
        string task = $"A task of level {job.Level} needs";
        return new Nodes(_cores!, _gpus!).TryTake(need) switch
        {
            null when need.Gpus == 0 =>
                $"{task} {need.Cores} cores. The allocation has {_cores!.Sum()}, at most {_cores!.Max()} on one node, "
                    + $"and {OneNode}",
            null => $"{task} {need.Cores} cores and {need.Gpus} GPUs. By scontrol, the allocation has {_cores!.Sum()} "
                + $"cores and {_gpus!.Sum()} GPUs, at most {_cores!.Max()} and {_gpus!.Max()} on one node. Ask sbatch "
                + $"or salloc for more, as with --gpus-per-node. Mind that {OneNode}",
            _ when need.Gpus > 0 && StepCommand.IsInStep =>
                $"{task} GPUs of its own, which Slurm cannot give it since srun has started this program. Start the "
                    + "program directly in the batch script.",
            _ => null,
        };
    }

    // Tasks start in their order, finest first, so that narrow ones cannot keep a wide one waiting. Only a task that
    // waits for GPUs lets others pass, if they need none, since the cores would idle meanwhile.
    private void StartWhatFits()
    {
        bool gpusAreAwaited = false;
        foreach (var step in _waiting.Where(step => step.Status.State == JobState.Waiting))
        {
            var need = NeedOf(step.Job, step.Resources);
            if (need.Gpus > 0 && (gpusAreAwaited || !_free!.HasGpusFor(need)))
            {
                gpusAreAwaited = true;
            }
            else if (_free!.TryTake(need) is { } shares)
            {
                _ = RunAsync(step, shares);
            }
            else
            {
                break;
            }
        }

        _waiting.RemoveAll(step => step.Status.State != JobState.Waiting);
    }

    private async Task RunAsync(Step step, List<Share> shares)
    {
        var command = new StepCommand(_gpus!);
        await step.RunAsync(
                Launchers.StartsSteps(step.Job.LevelInfo)
                    ? command.Here(step.Job, step.Resources)
                    : command.OnNode(step.Job, shares[0].Node, step.Resources)
            )
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        lock (_gate)
        {
            _free!.Return(shares);
            StartWhatFits();
        }
    }
}
