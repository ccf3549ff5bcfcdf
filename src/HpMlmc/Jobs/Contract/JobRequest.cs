namespace HpMlmc.Jobs;

/// <summary>A job to submit. What it computes, and what it hands back, are the executor's business.</summary>
public sealed record JobRequest
{
    /// <summary>The name, which <see cref="IJobScheduler.ListAsync"/> must give back whole.</summary>
    public required string Name { get; init; }

    /// <summary>The text of a bash script, to run once for each task.</summary>
    public required string Script { get; init; }

    /// <summary>
    /// The file to which the job's output and errors should be added. In an array this is 0.log, and task N has N.log
    /// beside it.
    /// </summary>
    public required string LogPath { get; init; }

    /// <summary>The cores of each task.</summary>
    public int Cores { get; init; } = 1;

    /// <summary>The number of tasks. More than one make an array, with indices from 0.</summary>
    public int TaskCount { get; init; } = 1;

    /// <summary>The level whose samples it computes, or null for the job that plans a detached run.</summary>
    public int? Level { get; init; }

    /// <summary>What the solver says of that level, such as the cores and the launcher of one solve.</summary>
    public LevelInfo? LevelInfo { get; init; }

    /// <summary>The ids of jobs that must end first, however they end. Only a detached run has any.</summary>
    public IReadOnlyList<string> After { get; init; } = [];
}
