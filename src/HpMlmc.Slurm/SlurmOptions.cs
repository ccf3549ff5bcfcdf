using HpMlmc.Slurm.Jobs;

namespace HpMlmc.Slurm;

/// <summary>How an estimate uses the queue.</summary>
public sealed record SlurmOptions
{
    /// <summary>What the tasks of a level ask for. The job that plans a detached run asks for level 0's, with one core.</summary>
    public Func<int, SlurmResources> Resources { get; init; } = _ => new();

    /// <summary>Lines of bash that each job runs first, such as "module load dotnet".</summary>
    public IReadOnlyList<string> SetupLines { get; init; } = [];

    /// <summary>The start of each job's name, of at most 200 characters.</summary>
    public string JobName { get; init; } = "hpmlmc";

    /// <summary>
    /// Returns with <see cref="StopReason.Running"/> once the jobs are submitted. A job that waits for them then runs the program
    /// again, which plans the next iteration. The same call shows the state, and in the end gives the result.
    /// </summary>
    public bool Detach { get; init; }

    /// <summary>How long a task should take, by the measured time per sample. The default is 10 minutes.</summary>
    public TimeSpan TaskTime { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>How often a task may be lost with nothing finished before the run stops. The default is 3.</summary>
    public int MaxAttempts { get; init; } = 3;

    /// <summary>The longest pause between two looks at the queue. Pauses start at a second and grow. The default is a minute.</summary>
    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>How long the files of a task that has ended may take to appear. The default is 90 seconds.</summary>
    public TimeSpan FileDelay { get; init; } = TimeSpan.FromSeconds(90);

    /// <summary>
    /// How long the controller may be away, or refuse all jobs while none of this run's is queued, before the run stops.
    /// The default is an hour.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The program and the arguments that reach the same estimate again. With null, they are this process's own.</summary>
    public IReadOnlyList<string>? WorkerCommand { get; init; }

    /// <exception cref="ArgumentException">A value is out of range, or cannot pass through Slurm.</exception>
    internal void Check()
    {
        if (Resources is null || SetupLines is null || SetupLines.Contains(null) || WorkerCommand is { Count: 0 })
        {
            throw new ArgumentException("The resources and the set-up lines must not be null, and the worker's command must not be empty.");
        }

        if (MaxAttempts < 1 || TaskTime <= TimeSpan.Zero || PollInterval <= TimeSpan.Zero || FileDelay < TimeSpan.Zero || Patience < TimeSpan.Zero)
        {
            throw new ArgumentException("MaxAttempts, TaskTime and PollInterval must be positive, and FileDelay and Patience not negative.");
        }

        if (JobName is not { Length: > 0 and <= 200 } || JobName.Any(char.IsControl))
        {
            throw new ArgumentException($"Slurm cannot carry the job name '{JobName}': it needs 1 to 200 characters, and no line break or tab.");
        }

        BatchScript.Command(this);
    }
}
