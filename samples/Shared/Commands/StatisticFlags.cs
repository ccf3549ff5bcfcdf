using System.CommandLine;

namespace HpMlmc.Samples;

/// <summary>The flags that ask for a statistic in place of the mean, or for the samples themselves.</summary>
internal sealed class StatisticFlags
{
    // A sample's own default tolerance is in its quantity's unit, and suits none of these.
    private const double ProbabilityTolerance = 1e-3;
    private const double RelativeTolerance = 0.01;
    private const double IndexTolerance = 0.02;

    private readonly Option<Request[]> _exceed = Repeated(
        "--exceed",
        $"Estimate the probability that a scalar exceeds X, by default to {ProbabilityTolerance}.",
        "X",
        "a number",
        _ => true
    );

    private readonly Option<Request[]> _quantile = OfProbability("--quantile", "a scalar's quantile at P");
    private readonly Option<Request[]> _cvar = OfProbability("--cvar", "a scalar's mean beyond its quantile at P");

    private readonly Option<bool> _sobol = new("--sobol")
    {
        Description = $"Estimate each input's Sobol{Symbols.Or("′", "'")} indices, by default to {IndexTolerance}.",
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

        // Of two requests for the same figure the later one counts.
        IEnumerable<Statistic> Ask(
            Option<Request[]> flag,
            Func<double, Tolerance, Statistic> create,
            Tolerance usual
        ) =>
            (flags.GetValue(flag) ?? [])
                .GroupBy(request => request.Argument)
                .Select(same => create(same.Key, same.Last().Tolerance ?? given ?? usual));

        Statistic[] asked =
        [
            .. Ask(_exceed, Statistic.ProbabilityAbove, ProbabilityTolerance),
            .. Ask(_quantile, Statistic.Quantile, Tolerance.Relative(RelativeTolerance)),
            .. Ask(_cvar, Statistic.Cvar, Tolerance.Relative(RelativeTolerance)),
            .. flags.GetValue(_sobol) ? [Statistic.SobolIndices(given ?? IndexTolerance)] : Array.Empty<Statistic>(),
        ];
        return options with
        {
            Tolerance = asked.Length > 0 ? null : options.Tolerance,
            Statistics = asked,
            KeepSamples = flags.GetValue(_keep),
        };
    }

    private static Option<Request[]> OfProbability(string name, string what) =>
        Repeated(
            name,
            $"Estimate {what}, by default to {RelativeTolerance:0%} of its value.",
            "P",
            "a probability between 0 and 1, such as 0.95",
            probability => probability is > 0 and < 1
        );

    /// <summary>A flag whose number may be followed by a tolerance of its own, as in 0.95:0.1 or 0.95:2%.</summary>
    private static Option<Request[]> Repeated(
        string name,
        string description,
        string symbol,
        string expected,
        Func<double, bool> isValid
    ) =>
        Flag.Repeated(
            name,
            $"{description} {symbol}:0.1 or {symbol}:2% gives it a tolerance of its own.",
            symbol,
            $"{expected}, which a positive tolerance such as :0.1 or :2% may follow",
            (string text, out Request request) =>
            {
                string[] parts = text.Split(':', 2);
                bool hasArgument = Flag.TryParse(parts[0], out double argument) && isValid(argument);
                request = new Request(argument, parts is [_, var own] ? ParseTolerance(own) : null);
                return hasArgument && (parts.Length == 1 || request.Tolerance is not null);
            }
        );

    private static Tolerance? ParseTolerance(string text)
    {
        bool isPercent = text.EndsWith('%');
        return !Flag.TryParse(isPercent ? text[..^1] : text, out double value) || value / 100 <= 0 ? null
            : isPercent ? Tolerance.Relative(value / 100)
            : Tolerance.Absolute(value);
    }

    /// <summary>A threshold or a probability, with the tolerance that was given for it alone.</summary>
    private readonly record struct Request(double Argument, Tolerance? Tolerance);
}
