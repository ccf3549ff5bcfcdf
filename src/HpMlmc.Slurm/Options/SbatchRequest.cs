using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Slurm.Options;

/// <summary>
/// What a job asks sbatch for, whether by a property, a raw option, the environment or an #SBATCH line.
/// </summary>
internal sealed partial class SbatchRequest(SlurmResources resources, IReadOnlyList<string> setupLines)
{
    // Options that decide whether and where a job may run at all, as against how much it takes.
    private static readonly (string Name, char? Letter)[] Admission =
    [
        ("partition", 'p'),
        ("account", 'A'),
        ("qos", 'q'),
        ("constraint", 'C'),
        ("exclude", 'x'),
        ("reservation", null),
        ("wckey", null),
        ("comment", null),
        ("export", null),
    ];

    public int Cores =>
        int.TryParse(Last(resources.SbatchOptions, "cpus-per-task", 'c'), CultureInfo.InvariantCulture, out int raw)
            ? raw
            : resources.Cores;

    /// <summary>The least time that the job is sure to get, or null if it asks for no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get
        {
            // Later sources override earlier ones.
            string[] options =
            [
                .. setupLines
                    .SelectMany(lines => Directive().Matches(lines))
                    .Select(match => $"{match.Groups[1]}={match.Groups[2]}"),
                .. Environment.GetEnvironmentVariable("SBATCH_TIMELIMIT") is { } inherited
                    ? [$"--time={inherited}"]
                    : Array.Empty<string>(),
                .. Named(),
                .. resources.SbatchOptions,
            ];
            string? limit = Last(options, "time", 't');
            var time = Last(resources.SbatchOptions, "time", 't') is null
                ? resources.TimeLimit ?? ParseTime(limit)
                : ParseTime(limit);
            return ParseTime(Last(options, "time-min", null)) ?? time;
        }
    }

    /// <summary>One core, with only those of these resources that admit a job.</summary>
    public SbatchRequest Least =>
        new(
            new SlurmResources
            {
                Partition = resources.Partition,
                Account = resources.Account,
                SbatchOptions =
                [
                    .. resources.SbatchOptions.Where(option =>
                        Admission.Any(kept => ValueOf(option, kept.Name, kept.Letter) is not null)
                    ),
                ],
            },
            setupLines
        );

    /// <summary>
    /// Reads minutes, m:s, h:m:s, d-h, d-h:m or d-h:m:s. Zero and anything else, such as UNLIMITED, are no limit.
    /// </summary>
    public static TimeSpan? ParseTime(string? text)
    {
        if (text is null || Time().Match(text) is not { Success: true } match)
        {
            return null;
        }

        static long Number(Capture part) => long.Parse(part.Value, CultureInfo.InvariantCulture);
        long[] parts = [.. match.Groups["part"].Captures.Select(Number)];
        long[] units = match.Groups["days"].Success || parts.Length == 3 ? [3600, 60, 1] : [60, 1];
        long seconds =
            parts.Zip(units, (part, unit) => part * unit).Sum() + (match.Groups["days"].Captures.Sum(Number) * 86400);
        return seconds > 0 ? TimeSpan.FromSeconds(seconds) : null;
    }

    /// <summary>The options for a task of so many cores. The raw ones come last, so they win.</summary>
    public List<string> ToArguments(int cores, LevelInfo? level)
    {
        // Several solves at once stay on one node, since mpirun would put each on the same first cores of several.
        bool maySpread = Launchers.StartsSteps(level) || (Launchers.SpansNodes(level) && cores == level!.Cores);
        (int tasks, int coresEach) = Launchers.NeedsRanks(level) ? (cores, 1) : (1, cores);
        return
        [
            .. maySpread ? [] : (string[])["--nodes=1"],
            Invariant($"--ntasks={tasks}"),
            Invariant($"--cpus-per-task={coresEach}"),
            .. Named(),
            .. resources.SbatchOptions,
        ];
    }

    private static string? Last(IEnumerable<string> options, string name, char? letter) =>
        options.Select(option => ValueOf(option, name, letter)).LastOrDefault(value => value is not null);

    private static string? ValueOf(string option, string name, char? letter) =>
        option.StartsWith($"--{name}=", StringComparison.Ordinal) ? option[(name.Length + 3)..]
        : option is ['-', var first, .. var rest] && first == letter ? rest.TrimStart('=', ' ')
        : null;

    [GeneratedRegex(@"^(?:(?<days>[0-9]{1,6})-)?(?<part>[0-9]{1,7})(?::(?<part>[0-9]{1,7})){0,2}$")]
    private static partial Regex Time();

    [GeneratedRegex(@"(?<=^#SBATCH\b.*\s)(--time|-t)[= ]?([0-9][0-9:-]*)", RegexOptions.Multiline)]
    private static partial Regex Directive();

    private IEnumerable<string> Named() =>
        new[]
        {
            resources.Partition is null ? null : $"--partition={resources.Partition}",
            resources.Account is null ? null : $"--account={resources.Account}",
            resources.TimeLimit is { } limit ? Invariant($"--time={Math.Ceiling(limit.TotalMinutes):0}") : null,
            resources.MemoryMegabytes is null ? null : Invariant($"--mem={resources.MemoryMegabytes}M"),
            resources.Gpus > 0 ? Invariant($"--gpus={resources.Gpus}") : null,
        }.OfType<string>();
}
