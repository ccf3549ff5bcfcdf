using System.Globalization;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Jobs;

/// <summary>What a job has started this process for.</summary>
/// <param name="RunDirectory">The run.</param>
/// <param name="Submission">The folder of a task's array, or null for the job that plans.</param>
/// <param name="Task">The task's index in its array.</param>
internal sealed record JobRole(string RunDirectory, string? Submission, int Task)
{
    public const string Prefix = "HPMLMC_SLURM_";
    public const string RunVariable = Prefix + "RUN";
    public const string SubmissionVariable = Prefix + "SUBMISSION";

    /// <summary>The role, or null outside our jobs.</summary>
    public static JobRole? Current => Environment.GetEnvironmentVariable(RunVariable) is { } run
        ? new(
            run,
            Environment.GetEnvironmentVariable(SubmissionVariable),
            int.Parse(Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID") ?? "0", CultureInfo.InvariantCulture))
        : null;

    public bool IsFor(RunFolder folder) => Path.TrimEndingDirectorySeparator(folder.RunDirectory) == Path.TrimEndingDirectorySeparator(RunDirectory);
}
