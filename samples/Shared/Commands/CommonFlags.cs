using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>The flags that every sample's estimate has, and the options that they stand for.</summary>
/// <param name="defaultTolerance">The tolerance where none is given.</param>
internal sealed class CommonFlags(double defaultTolerance)
{
    private readonly Option<double> _tolerance = Flag.Positive(
        "--tolerance",
        "The root mean square error to reach: of the mean, or else of each statistic that a flag below asks for.",
        defaultTolerance
    );

    private readonly StatisticFlags _statistics = new();
    private readonly RunFlags _run = new();
    private readonly SlurmFlags _slurm = new();

    private readonly Option<SamplingMethod> _sampling = Flag.Choice(
        "--sampling",
        "Plain Monte Carlo, quasi-Monte Carlo, or for each level what is cheapest.",
        ("mc", SamplingMethod.MonteCarlo),
        ("qmc", SamplingMethod.QuasiMonteCarlo),
        ("auto", SamplingMethod.Auto)
    );

    private readonly Option<double[]?> _zeta = Flag.Numbers(
        "--zeta",
        "Caution in each of a level's iterations: 1 wastes few samples, 0 takes few iterations. [default: 1,0.5,0]",
        "numbers from 0 to 1",
        zeta => zeta is >= 0 and <= 1
    );

    public IEnumerable<Option> All => [_tolerance, .. _statistics.All, .. _run.All, _sampling, _zeta, .. _slurm.All];

    public MlmcOptions ToOptions(ParseResult flags) =>
        _statistics.AddTo(
            OfMean(flags),
            flags,
            flags.Has(_tolerance) ? Tolerance.Absolute(flags.GetValue(_tolerance)) : null
        );

    private MlmcOptions OfMean(ParseResult flags) =>
        _run.ToOptions(flags) with
        {
            Tolerance = flags.GetValue(_tolerance),
            Sampling = flags.GetValue(_sampling),
            Zeta = flags.GetValue(_zeta) is [_, ..] zeta ? zeta : null,
            Executor = _slurm.ToExecutor(flags, new(), isChosen: false),
        };
}
