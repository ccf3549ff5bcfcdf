using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using HpMlmc.Jobs;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>Runs one of Slurm's commands.</summary>
internal delegate Task<(int ExitCode, string Output, string Error)> SlurmCommand(
    string program,
    IReadOnlyList<string> arguments,
    string input,
    CancellationToken cancellation
);

/// <summary>Starts Slurm's commands, with no shell in between.</summary>
internal static class SlurmProcess
{
    // sbatch itself retries for two minutes when the controller's table is full.
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(5);

    // Settings that would filter our view of the queue, send jobs to another cluster than the one that we watch, change
    // what a command does, or leak from the job that this process is into its tasks.
    private static readonly string[] Unwanted =
    [
        "SQUEUE_",
        "SCANCEL_",
        "SINFO_",
        "SBATCH_CLUSTERS",
        "SLURM_CLUSTERS",
        "SBATCH_WAIT",
        "SBATCH_ARRAY_INX",
        "SBATCH_ERROR",
        "SLURM_ARRAY_",
        "SLURM_MEM_PER_",
        "SLURM_MEM_BIND",
        "SLURM_CPU_BIND",
        "SLURM_CPUS_PER_",
        "SRUN_CPUS_PER_TASK",
        "SLURM_TRES_",
        "SLURM_GPUS",
        "SLURM_GPU_BIND",
        "SLURM_NTASKS",
        "SLURM_NPROCS",
    ];

    public static ProcessStartInfo Command(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        foreach (string name in start.Environment.Keys.Where(IsUnwanted).ToList())
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    public static async Task<(int ExitCode, string Output, string Error)> RunAsync(
        string program,
        IReadOnlyList<string> arguments,
        string input,
        CancellationToken cancellation
    )
    {
        using var process = Start(Command(program, arguments));
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Longest);
        (var output, var error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.StandardInput.WriteAsync(input).ConfigureAwait(false);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended before it read its input, and says why.
        }

        try
        {
            await process.WaitForExitAsync(deadline.Token).ConfigureAwait(false);
            return (process.ExitCode, await output.ConfigureAwait(false), await error.ConfigureAwait(false));
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            return (1, "", $"{program} timed out.");
        }
    }

    public static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception cause)
        {
            throw new SchedulerException(
                SchedulerFault.Refused,
                $"Slurm's '{start.FileName}' could not be started. Is this a login node, with Slurm on the path?",
                cause
            );
        }
    }

    private static bool IsUnwanted(string name) =>
        Array.Exists(Unwanted, prefix => name.StartsWith(prefix, StringComparison.Ordinal));
}
