using HpMlmc.Jobs;
using HpMlmc.Slurm.Options;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Allocation;

/// <summary>A queue in this process, which starts tasks on an allocation's cores as these come free.</summary>
internal sealed class StepScheduler(SlurmOptions options) : IJobScheduler
{
    private readonly NodeCores? _nodes = NodeCores.Parse(Environment.GetEnvironmentVariable("SLURM_JOB_CPUS_PER_NODE"));
    private readonly List<Step> _steps = [];
    private readonly Queue<Step> _waiting = [];
    private readonly Lock _gate = new();

    public string Name => BatchScheduler.SlurmName;

    public int? TotalCores => _nodes?.Total;

    public void Check(string runDirectory)
    {
        if (_nodes is null)
        {
            throw new ArgumentException("This process is in no allocation. Start the program with sbatch or salloc.");
        }
    }

    public Task SubmitAsync(JobRequest job, CancellationToken cancellationToken)
    {
        if (job.Cores > (Launchers.StartsSteps(job.LevelInfo) ? _nodes!.Total : _nodes!.Widest))
        {
            throw new SchedulerException(
                SchedulerFault.Refused,
                $"A task of level {job.Level} needs {job.Cores} cores. The allocation has {_nodes.Total}, at most "
                    + $"{_nodes.Widest} on one node, and only a level that srun launches can use several nodes."
            );
        }

        lock (_gate)
        {
            _steps.Add(new Step(Invariant($"{_steps.Count}"), job));
            _waiting.Enqueue(_steps[^1]);
            StartWhatFits();
        }

        return Task.CompletedTask;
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

    // Tasks start in their order, finest first, so that narrow ones cannot keep a wide one waiting.
    private void StartWhatFits()
    {
        while (_waiting.TryPeek(out var step))
        {
            if (step.Status.State != JobState.Waiting)
            {
                _waiting.Dequeue();
            }
            else if (_nodes!.TryTake(step.Job.Cores, Launchers.StartsSteps(step.Job.LevelInfo)) is { } cores)
            {
                _ = RunAsync(_waiting.Dequeue(), cores);
            }
            else
            {
                return;
            }
        }
    }

    private async Task RunAsync(Step step, List<(int Node, int Cores)> cores)
    {
        var job = step.Job;
        await step.RunAsync(
                Launchers.StartsSteps(job.LevelInfo)
                    ? StepCommand.Here(job)
                    : StepCommand.OnNode(job, cores[0].Node, options.Resources(job.Level!.Value))
            )
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        lock (_gate)
        {
            _nodes!.Return(cores);
            StartWhatFits();
        }
    }
}
