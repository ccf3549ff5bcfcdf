using System.CommandLine;
using System.Globalization;

namespace HpMlmc.Samples;

/// <summary>The flags that every sample's estimate has, and the options that they stand for.</summary>
/// <param name="defaultTolerance">The tolerance where none is given.</param>
internal sealed class CommonFlags(double defaultTolerance)
{
    private readonly Option<double> _tolerance = Flag.Positive("--tolerance", "The root mean square error to reach.", defaultTolerance);

    private readonly Option<long> _seed = Flag.Create(
        "--seed",
        "Runs with different seeds share no sample.",
        "a whole number",
        (string text, out long seed) => long.TryParse(text, CultureInfo.InvariantCulture, out seed)).OrElse(0);

    private readonly Option<int> _threads = Flag.Integer(
        "--threads", "The threads to use. The result does not depend on it.", 1, 1024, Math.Min(Environment.ProcessorCount, 1024));

    private readonly Option<string?> _out = Flag.Create(
        "--out",
        "A new or empty directory for the run and its results. The same command again goes on from there.",
        "the path of a directory",
        (string text, out string? path) => !string.IsNullOrWhiteSpace(path = text));

    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Discard the run stored in --out and start anew." };

    private readonly Option<SamplingMethod> _sampling = Flag.Choice(
        "--sampling", "Plain or quasi-Monte Carlo.", ("mc", SamplingMethod.MonteCarlo), ("qmc", SamplingMethod.QuasiMonteCarlo));

    private readonly Option<double[]?> _zeta = Flag.Numbers(
        "--zeta",
        "Caution in each of a level's iterations: 1 wastes few samples, 0 takes few iterations. [default: 1,0.5,0]",
        "numbers from 0 to 1",
        zeta => zeta is >= 0 and <= 1);

    public IEnumerable<Option> All => [_tolerance, _seed, _threads, _out, _overwrite, _sampling, _zeta];

    public MlmcOptions ToOptions(ParseResult flags) => new()
    {
        Tolerance = flags.GetValue(_tolerance),
        Seed = flags.GetValue(_seed),
        Threads = flags.GetValue(_threads),
        RunDirectory = flags.GetValue(_out),
        Overwrite = flags.GetValue(_overwrite),
        Sampling = flags.GetValue(_sampling),
        Zeta = flags.GetValue(_zeta) is [_, ..] zeta ? zeta : null,
        CancelOnSignal = true,
    };
}
