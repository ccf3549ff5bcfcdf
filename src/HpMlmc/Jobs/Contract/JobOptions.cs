namespace HpMlmc.Jobs;

/// <summary>How a <see cref="JobExecutor"/> shares samples among jobs, and how long it waits for them.</summary>
public sealed record JobOptions
{
    private const int LongestName = 200;

    /// <summary>
    /// The cores of a level's tasks, from 1 to 1,024. The default is 1. A task never gets fewer than one solve needs.
    /// </summary>
    public Func<int, int> Cores { get; init; } = _ => 1;

    /// <summary>
    /// The time limit that the scheduler gives a level's tasks, if any. They are sized to half of it.
    /// </summary>
    public Func<int, TimeSpan?> TimeLimit { get; init; } = _ => null;

    /// <summary>Lines of bash that each job runs first, such as "module load dotnet".</summary>
    public IReadOnlyList<string> SetupLines { get; init; } = [];

    /// <summary>The start of each job's name, of at most 200 characters.</summary>
    public string JobName { get; init; } = "hpmlmc";

    /// <summary>
    /// Returns with <see cref="StopReason.Running"/> once the jobs are submitted. A job that waits for them then plans
    /// the next iteration. The scheduler must honour <see cref="JobRequest.After"/>.
    /// </summary>
    public bool Detach { get; init; }

    /// <summary>How long a task should take, by the measured time per sample. The default is 10 minutes.</summary>
    public TimeSpan TaskTime { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>How often a task may be lost with nothing finished, or die on one sample. The default is 3.</summary>
    public int MaxAttempts { get; init; } = 3;

    /// <summary>The longest pause between two looks at the queue. The default is a minute.</summary>
    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>How long the files of a task that has ended may take to appear. The default is 90 seconds.</summary>
    public TimeSpan FileDelay { get; init; } = TimeSpan.FromSeconds(90);

    /// <summary>
    /// How long the run waits while nothing can move, because the scheduler fails or all jobs are held. The default is
    /// an hour.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The program and arguments that reach the same estimate again, or null for this process's own.</summary>
    public IReadOnlyList<string>? WorkerCommand { get; init; }

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    internal void Check()
    {
        if (
            Cores is null
            || TimeLimit is null
            || SetupLines is null
            || SetupLines.Contains(null)
            || WorkerCommand is { Count: 0 }
        )
        {
            throw new ArgumentException(
                "Cores, TimeLimit and the set-up lines must not be null, and the worker's command must not be empty."
            );
        }

        if (
            MaxAttempts < 1
            || TaskTime <= TimeSpan.Zero
            || PollInterval <= TimeSpan.Zero
            || FileDelay < TimeSpan.Zero
            || Patience < TimeSpan.Zero
        )
        {
            throw new ArgumentException(
                "MaxAttempts, TaskTime and PollInterval must be positive, and FileDelay and Patience not negative."
            );
        }

        if (JobName is not { Length: > 0 and <= LongestName } || JobName.Any(char.IsControl))
        {
            throw new ArgumentException(
                $"The job name '{JobName}' needs 1 to {LongestName} characters, and no line break or tab."
            );
        }
    }
}
