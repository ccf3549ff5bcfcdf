using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>Runs one of Slurm's commands.</summary>
internal delegate Task<(int ExitCode, string Output, string Error)> SlurmCommand(string program, IReadOnlyList<string> arguments, string input);

/// <summary>Starts Slurm's commands, with no shell in between.</summary>
internal static class SlurmProcess
{
    // sbatch itself retries for two minutes when the controller's table is full.
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(5);

    // Settings that would filter our view of the queue, change what sbatch does, or leak from a planning job into its tasks.
    private static readonly string[] Unwanted =
        ["SQUEUE_", "SCANCEL_", "SBATCH_WAIT", "SBATCH_ARRAY_INX", "SBATCH_ERROR", "SLURM_ARRAY_", "SLURM_MEM_PER_", "SLURM_CPUS_PER_TASK", Jobs.JobRole.Prefix];

    public static async Task<(int ExitCode, string Output, string Error)> RunAsync(string program, IReadOnlyList<string> arguments, string input)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        foreach (string name in start.Environment.Keys.Where(name => Unwanted.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))).ToList())
        {
            start.Environment.Remove(name);
        }

        using Process process = Start(start);
        using var deadline = new CancellationTokenSource(Longest);
        (Task<string> output, Task<string> error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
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
            process.Kill();
            return (1, "", $"{program} timed out.");
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception cause)
        {
            throw new MlmcException($"Slurm's '{start.FileName}' could not be started. Is this a login node, with Slurm on the path?", cause);
        }
    }
}
