using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Slurm.Scheduler;

/// <summary>The four things that are asked of Slurm. None needs the accounting database.</summary>
internal sealed partial class SlurmClient(SlurmCommand run)
{
    private int? _arrayLimit;

    /// <summary>The most tasks in an array, or 0 where arrays are switched off.</summary>
    public async Task<int> ArrayLimitAsync() => _arrayLimit ??= ArrayLimits().Matches(await RunAsync("scontrol", ["show", "config"]).ConfigureAwait(false))
        .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
        .DefaultIfEmpty(1001)
        .Min();

    /// <summary>The user's jobs, in one request.</summary>
    public async Task<IEnumerable<QueueEntry>> QueueAsync() =>
        (await RunAsync("squeue", ["--me", "--all", "--array", "--states=all", "--noheader", $"--format={QueueEntry.Format}"]).ConfigureAwait(false))
            .Split('\n').Select(QueueEntry.Parse).OfType<QueueEntry>();

    /// <returns>The job's id.</returns>
    public async Task<string> SubmitAsync(IEnumerable<string> options, string script) =>
        (await RunAsync("sbatch", [.. options, "--parsable"], script).ConfigureAwait(false)).Trim().Split('\n')[^1].Split(';')[0];

    public Task CancelAsync(IEnumerable<string> jobIds) => RunAsync("scancel", ["--quiet", .. jobIds]);

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d{1,9})")]
    private static partial Regex ArrayLimits();

    private async Task<string> RunAsync(string program, IReadOnlyList<string> arguments, string input = "")
    {
        (int exitCode, string output, string error) = await run(program, arguments, input).ConfigureAwait(false);
        return exitCode == 0 ? output : throw new SlurmException(program, error + output);
    }
}
