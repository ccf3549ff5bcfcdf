using System.Globalization;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Files;

/// <summary>What a job has started this process for. The job's script says so in the environment.</summary>
/// <param name="RunDirectory">The run.</param>
/// <param name="RunId">The run's id, or null from a script of version 0.1.</param>
/// <param name="Submission">The folder of a task's array, or null for the job that plans.</param>
/// <param name="Task">The task's index in its array.</param>
internal sealed record JobRole(string RunDirectory, string? RunId, string? Submission, int Task)
{
    public const string RunVariable = "HPMLMC_JOB_RUN";
    public const string RunIdVariable = "HPMLMC_JOB_RUN_ID";
    public const string SubmissionVariable = "HPMLMC_JOB_SUBMISSION";
    public const string TaskVariable = "HPMLMC_JOB_TASK";

    /// <summary>The role, or null outside our jobs. Scripts of version 0.1 may still wait in a queue.</summary>
    public static JobRole? Current =>
        Read(RunVariable, SubmissionVariable, TaskVariable)
        ?? Read("HPMLMC_SLURM_RUN", "HPMLMC_SLURM_SUBMISSION", "SLURM_ARRAY_TASK_ID");

    public static bool IsPlanning => Current is { Submission: null };

    /// <summary>Whether this is the job's run, by whatever links the program reaches it.</summary>
    public bool IsFor(RunFolder folder) => folder.RealDirectory() == new RunFolder(RunDirectory).RealDirectory();

    private static JobRole? Read(string run, string submission, string task) =>
        Variable(run) is { } directory
            ? new(
                directory,
                Variable(RunIdVariable),
                Variable(submission),
                int.Parse(Variable(task) ?? "0", CultureInfo.InvariantCulture)
            )
            : null;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
