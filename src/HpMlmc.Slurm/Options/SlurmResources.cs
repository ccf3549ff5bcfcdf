namespace HpMlmc.Slurm;

/// <summary>What each task asks Slurm for. Whatever is null is left to the cluster's defaults.</summary>
public sealed record SlurmResources
{
    // The executor sets or relies on these options to find its jobs and their logs, so a user may not give them.
    private static readonly string[] Reserved =
    [
        "--array",
        "--job-name",
        "--output",
        "--error",
        "--wait",
        "--wrap",
        "--clusters",
        "--test-only",
    ];

    private const string ReservedLetters = "aJoeWM";

    /// <summary>The partition, or several with commas between them.</summary>
    public string? Partition { get; init; }

    /// <summary>The account to charge.</summary>
    public string? Account { get; init; }

    /// <summary>The time limit, rounded up to minutes. Tasks are sized to take at most half of it.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The memory of one task, in megabytes.</summary>
    public int? MemoryMegabytes { get; init; }

    /// <summary>The cores of one task, from 1 to 1,024. A task never gets fewer than one solve needs.</summary>
    public int Cores { get; init; } = 1;

    /// <summary>
    /// The GPUs of one task, which the solves that it runs at once share. Inside an allocation, null is left to Slurm,
    /// which usually gives a task all the GPUs of its node while the others wait. State 0 if it needs none.
    /// </summary>
    public int? Gpus { get; init; }

    /// <summary>Further options of <c>sbatch</c>, each as one word such as "--qos=long". No shell reads them.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>
    /// Further options of <c>srun</c> for a task inside an allocation, each as one word such as "--gpus=a100:1".
    /// </summary>
    public IReadOnlyList<string> SrunOptions { get; init; } = [];

    /// <exception cref="ArgumentException">
    /// A value is out of range, or an option is one that the executor needs.
    /// </exception>
    internal SlurmResources Check()
    {
        if (
            Cores < 1
            || Gpus < 0
            || TimeLimit <= TimeSpan.Zero
            || MemoryMegabytes < 1
            || SbatchOptions is null
            || SrunOptions is null
        )
        {
            throw new ArgumentException(
                "A Slurm task needs positive cores, time limit and memory, no negative GPUs, and lists of options."
            );
        }

        foreach (string option in SbatchOptions.Concat(SrunOptions))
        {
            if (option is not ['-', var letter, ..] || option.Contains('\0'))
            {
                throw new ArgumentException(
                    $"'{option}' is no option of Slurm. Write each as one word, such as --qos=long."
                );
            }

            // Slurm accepts abbreviations, such as --arr for --array.
            string name = option.Split('=')[0];
            if (
                Array.Exists(Reserved, reserved => reserved.StartsWith(name, StringComparison.Ordinal))
                || ReservedLetters.Contains(letter)
            )
            {
                throw new ArgumentException(
                    $"The option '{option}' cannot be used: the executor sets or relies on it."
                );
            }
        }

        return this;
    }
}
