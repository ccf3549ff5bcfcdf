using HpMlmc.Jobs;
using HpMlmc.Slurm.Options;

namespace HpMlmc.Slurm;

/// <summary>How an estimate uses the queue.</summary>
public sealed record SlurmOptions
{
    // Looking at an allocation's steps costs Slurm nothing, and its cores idle until the end of a task is seen.
    private static readonly TimeSpan AllocationPollInterval = TimeSpan.FromSeconds(0.5);

    private static readonly JobOptions Defaults = new();

    /// <summary>What the tasks of a level ask for.</summary>
    public Func<int, SlurmResources> Resources { get; init; } = _ => new();

    /// <summary>
    /// What the job that plans a detached run asks for. With null it is one core, with level 0's partition, account,
    /// QOS, reservation and constraint.
    /// </summary>
    public SlurmResources? PlannerResources { get; init; }

    /// <summary>
    /// Runs the tasks with srun on the nodes of the allocation that this process is in, with no trip through the queue.
    /// </summary>
    public bool InAllocation { get; init; }

    /// <summary>Lines of bash that each job runs first, such as "module load dotnet".</summary>
    public IReadOnlyList<string> SetupLines { get; init; } = [];

    /// <summary>The start of each job's name, of at most 200 characters.</summary>
    public string JobName { get; init; } = Defaults.JobName;

    /// <summary>
    /// Returns with <see cref="StopReason.Running"/> once the jobs are submitted. A job that waits for them then runs
    /// the program again, which plans the next iteration. The same call shows the state, and in the end gives the
    /// result.
    /// </summary>
    public bool Detach { get; init; }

    /// <summary>How long a task should take, by the measured time per sample. The default is 10 minutes.</summary>
    public TimeSpan TaskTime { get; init; } = Defaults.TaskTime;

    /// <summary>How often a task may be lost with nothing finished, or die on one sample. The default is 3.</summary>
    public int MaxAttempts { get; init; } = Defaults.MaxAttempts;

    /// <summary>
    /// The longest pause between two looks at the queue. Pauses start at a second and grow. The default is a minute.
    /// </summary>
    public TimeSpan PollInterval { get; init; } = Defaults.PollInterval;

    /// <summary>How long the files of a task that has ended may take to appear. The default is 90 seconds.</summary>
    public TimeSpan FileDelay { get; init; } = Defaults.FileDelay;

    /// <summary>
    /// How long the run waits while nothing can move, because Slurm's commands fail or all its jobs are held. The
    /// default is an hour.
    /// </summary>
    public TimeSpan Patience { get; init; } = Defaults.Patience;

    /// <summary>
    /// The program and the arguments that reach the same estimate again. With null, they are this process's own.
    /// </summary>
    public IReadOnlyList<string>? WorkerCommand { get; init; }

    /// <exception cref="ArgumentException">A value is out of range, or cannot pass through Slurm.</exception>
    internal JobOptions ToJobOptions()
    {
        if (Resources is null)
        {
            throw new ArgumentException("The resources must not be null.");
        }

        if (InAllocation && Detach)
        {
            throw new ArgumentException("A run inside an allocation cannot be detached: it ends with the allocation.");
        }

        PlannerResources?.Check();
        return new JobOptions
        {
            Cores = level => InAllocation ? Resources(level).Check().Cores : RequestOf(level).Cores,
            TimeLimit = level => InAllocation ? null : RequestOf(level).TimeLimit,
            SetupLines = SetupLines,
            JobName = JobName,
            Detach = Detach,
            TaskTime = TaskTime,
            MaxAttempts = MaxAttempts,
            PollInterval =
                InAllocation && PollInterval > AllocationPollInterval ? AllocationPollInterval : PollInterval,
            FileDelay = FileDelay,
            Patience = Patience,
            WorkerCommand = WorkerCommand,
        };
    }

    internal SbatchRequest RequestOf(int level) => new(Resources(level).Check(), SetupLines);
}
