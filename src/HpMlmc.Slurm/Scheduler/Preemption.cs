namespace HpMlmc.Slurm.Scheduler;

/// <summary>
/// Where a partition grants a grace time, Slurm first ends a preempted job's steps, such as its MPI solves, and tells
/// the job itself nothing. Only the job's time of preemption shows why they died.
/// </summary>
internal static class Preemption
{
    public static async Task<bool> HasBegunAsync(SlurmCommand run, CancellationToken cancellation)
    {
        if (Environment.GetEnvironmentVariable("SLURM_JOB_ID") is not { } id)
        {
            return false;
        }

        // One task of an array has the id of the whole, so the others may be listed too.
        string[] arguments = [$"--jobs={id}", "--noheader", "--Format=JobID,PreemptTime"];
        (_, string output, _) = await run("squeue", arguments, "", cancellation).ConfigureAwait(false);
        return output
            .Split('\n')
            .Any(line =>
                line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var job, var time, ..]
                && job == id
                && time.Any(char.IsAsciiDigit)
            );
    }
}
