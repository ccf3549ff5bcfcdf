using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>The flags that ask for a statistic in place of the mean, or for the samples themselves.</summary>
internal sealed class StatisticFlags
{
    // A sample's own default tolerance is in its quantity's unit, and suits none of these.
    private const double ProbabilityTolerance = 1e-3;
    private const double RelativeTolerance = 0.01;
    private const double IndexTolerance = 0.02;

    private readonly Option<double[]> _exceed = Flag.Repeated(
        "--exceed",
        $"Estimate the probability that a scalar exceeds X, by default to {ProbabilityTolerance}.",
        "X",
        "a number",
        _ => true
    );

    private readonly Option<double[]> _quantile = OfProbability("--quantile", "a scalar's quantile at P");
    private readonly Option<double[]> _cvar = OfProbability("--cvar", "a scalar's mean beyond its quantile at P");

    private readonly Option<bool> _sobol = new("--sobol")
    {
        Description = $"Estimate each input's Sobol′ indices, by default to {IndexTolerance}.",
    };

    private readonly Option<bool> _keep = new("--keep-samples")
    {
        Description = "Keep every sample, and write them to samples.csv in --out.",
    };

    public IEnumerable<Option> All => [_exceed, _quantile, _cvar, _sobol, _keep];

    /// <summary>Adds what the flags ask for. Any statistic takes the tolerance over from the mean.</summary>
    /// <param name="options">The options so far.</param>
    /// <param name="flags">The command line.</param>
    /// <param name="given">The tolerance, or null if the command line has none.</param>
    public MlmcOptions AddTo(MlmcOptions options, ParseResult flags, Tolerance? given)
    {
        if (flags.GetValue(_keep) && options.RunDirectory is null)
        {
            throw new ArgumentException("--keep-samples needs --out, where it writes samples.csv.");
        }

        IEnumerable<double> Values(Option<double[]> flag) => (flags.GetValue(flag) ?? []).Distinct();

        var inUnit = given ?? Tolerance.Relative(RelativeTolerance);
        Statistic[] asked =
        [
            .. Values(_exceed).Select(limit => Statistic.ProbabilityAbove(limit, given ?? ProbabilityTolerance)),
            .. Values(_quantile).Select(probability => Statistic.Quantile(probability, inUnit)),
            .. Values(_cvar).Select(probability => Statistic.Cvar(probability, inUnit)),
            .. flags.GetValue(_sobol) ? [Statistic.SobolIndices(given ?? IndexTolerance)] : Array.Empty<Statistic>(),
        ];
        return options with
        {
            Tolerance = asked.Length > 0 ? null : options.Tolerance,
            Statistics = asked,
            KeepSamples = flags.GetValue(_keep),
        };
    }

    private static Option<double[]> OfProbability(string name, string what) =>
        Flag.Repeated(
            name,
            $"Estimate {what}, by default to {RelativeTolerance:0%} of its value.",
            "P",
            "a probability between 0 and 1, such as 0.95",
            probability => probability is > 0 and < 1
        );
}
