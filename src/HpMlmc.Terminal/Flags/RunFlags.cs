using System.CommandLine;
using System.Globalization;

namespace HpMlmc.Samples;

/// <summary>The flags that say where and on how many threads a run goes, and from which seed.</summary>
/// <param name="defaultDirectory">The directory where none is given, or null to store nothing.</param>
public sealed class RunFlags(string? defaultDirectory = null)
{
    /// <summary>The most threads that the library accepts.</summary>
    internal const int MostThreads = 1024;

    internal const string Out = "--out";

    private readonly Option<long> _seed = Flag.Create(
            "--seed",
            "Runs with different seeds share no sample.",
            "a whole number",
            (string text, out long seed) => long.TryParse(text, CultureInfo.InvariantCulture, out seed)
        )
        .OrElse(0);

    private readonly Option<int> _threads = Flag.Integer(
        "--threads",
        "The threads to use. The result does not depend on it.",
        1,
        MostThreads,
        Math.Min(Environment.ProcessorCount, MostThreads)
    );

    private readonly Option<string?> _out = Flag.Create(
        Out,
        "A new or empty directory for the run and its results. The same command again goes on from there."
            + (defaultDirectory is null ? "" : $" [default: {defaultDirectory}]"),
        "the path of a directory",
        (string text, out string? path) => !string.IsNullOrWhiteSpace(path = text)
    );

    private readonly Option<bool> _overwrite = new("--overwrite")
    {
        Description = "Discard the run stored in --out and start anew.",
    };

    private readonly Option<bool> _acceptChanged = new("--accept-changed-model")
    {
        Description = "Go on with the run in --out although the model now gives other values. The estimate mixes both.",
    };

    /// <summary>The flags, to add to a command.</summary>
    public IEnumerable<Option> All => [_seed, _threads, _out, _overwrite, _acceptChanged];

    /// <summary>The options that the flags stand for.</summary>
    public MlmcOptions ToOptions(ParseResult flags) => Override(new() { RunDirectory = defaultDirectory }, flags);

    /// <summary>Changes some options as far as the flags are given.</summary>
    internal MlmcOptions Override(MlmcOptions options, ParseResult flags) =>
        options with
        {
            Seed = flags.Has(_seed) ? flags.GetValue(_seed) : options.Seed,

            // With no count, a Slurm task uses the cores that it was given.
            Threads = flags.Has(_threads) ? flags.GetValue(_threads) : options.Threads,
            RunDirectory = flags.GetValue(_out) ?? options.RunDirectory,
            Overwrite = flags.GetValue(_overwrite),
            AcceptChangedModel = flags.GetValue(_acceptChanged),
            CancelOnSignal = true,
        };
}
