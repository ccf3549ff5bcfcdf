using HpMlmc.Options;

namespace HpMlmc.Slurm;

/// <summary>What each task asks Slurm for. Whatever is null is left to the cluster's defaults.</summary>
public sealed record SlurmResources
{
    // Options that would part a job from its files, or the driver from its jobs.
    private static readonly string[] Reserved = ["--array", "--job-name", "--output", "--error", "--wait", "--wrap", "--clusters", "--test-only"];
    private const string ReservedLetters = "aJoeWM";

    /// <summary>The partition, or several with commas between them.</summary>
    public string? Partition { get; init; }

    /// <summary>The account to charge.</summary>
    public string? Account { get; init; }

    /// <summary>The time limit, rounded up to minutes. Tasks are sized to take at most half of it.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The memory of one task, in megabytes.</summary>
    public int? MemoryMegabytes { get; init; }

    /// <summary>The cores of one task, all on one node, from 1 to 1,024.</summary>
    public int Cores { get; init; } = 1;

    /// <summary>Further options of <c>sbatch</c>, each as one word such as "--qos=long". No shell reads them.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <exception cref="ArgumentException">A value is out of range, or an option is one that the executor needs for itself.</exception>
    internal List<string> ToArguments()
    {
        if (Cores is < 1 or > Study.MostThreads || TimeLimit <= TimeSpan.Zero || MemoryMegabytes < 1 || SbatchOptions is null)
        {
            throw new ArgumentException($"A Slurm task needs 1 to {Study.MostThreads} cores, a positive time limit and memory, and a list of options.");
        }

        foreach (string option in SbatchOptions)
        {
            if (option is not ['-', var letter, ..] || option.Contains('\0'))
            {
                throw new ArgumentException($"'{option}' is no option of sbatch. Write each as one word, such as --qos=long.");
            }

            if (Reserved.Contains(option.Split('=')[0]) || ReservedLetters.Contains(letter))
            {
                throw new ArgumentException($"The sbatch option '{option}' cannot be used: the executor sets or relies on it.");
            }
        }

        string?[] named =
        [
            Partition is null ? null : $"--partition={Partition}",
            Account is null ? null : $"--account={Account}",
            TimeLimit is { } limit ? Invariant($"--time={Math.Ceiling(limit.TotalMinutes):0}") : null,
            MemoryMegabytes is null ? null : Invariant($"--mem={MemoryMegabytes}M"),
        ];
        return ["--nodes=1", "--ntasks=1", Invariant($"--cpus-per-task={Cores}"), .. named.OfType<string>(), .. SbatchOptions];
    }
}
