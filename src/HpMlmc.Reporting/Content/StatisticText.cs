namespace HpMlmc.Reporting.Content;

/// <summary>How a report shows a statistic's estimate.</summary>
internal static class StatisticText
{
    /// <summary>What a caption adds where <see cref="Range"/> is not the 95% interval.</summary>
    public const string NoBias = "Where the bias is unknown, it is two standard errors and leaves the bias out.";

    // The reliability index speaks of rare events. Automatic sampling looks for regions below this probability too.
    private const double SmallProbability = 0.1;

    public static string Value(StatisticEstimate statistic) =>
        statistic switch
        {
            { Value: double.NaN } => Numbers.Unknown,
            { IsOnlyABound: true } => $"at most {Numbers.Short(statistic.Interval.Upper)}",
            { Error: < double.PositiveInfinity and var error } =>
                $"{Numbers.Within(statistic.Value, error)} ± {Numbers.Digits(error, 2)}",
            _ => $"{Numbers.Within(statistic.Value, statistic.StatisticalError)} ± {Numbers.Unknown}",
        };

    public static string Interval(StatisticEstimate statistic) => Interval(statistic, statistic.Interval);

    /// <summary>Any interval of a statistic. It is unknown where the statistic's error is.</summary>
    public static string Interval(StatisticEstimate statistic, ConfidenceInterval interval)
    {
        (double lower, double upper) = interval;
        return double.IsFinite(statistic.Error + upper - lower) || statistic.IsOnlyABound
            ? $"{Numbers.Within(lower, (upper - lower) / 2)} to {Numbers.Within(upper, (upper - lower) / 2)}"
            : Numbers.Unknown;
    }

    /// <summary>Whether this is a small probability, and more than a bound.</summary>
    public static bool HasReliability(StatisticEstimate statistic) =>
        statistic is { IsProbability: true, Value: > 0 and < SmallProbability };

    public static string Reliability(StatisticEstimate probability) => Invariant($"{probability.ReliabilityIndex:F3}");

    /// <summary>The index has no upper end where the probability may be 0.</summary>
    public static string ReliabilityInterval(StatisticEstimate probability) =>
        probability.ReliabilityInterval switch
        {
            (var lower, var upper) when double.IsFinite(upper - lower) => Invariant($"{lower:F3} to {upper:F3}"),
            (var lower, _) when double.IsFinite(lower) => Invariant($"at least {lower:F3}"),
            _ => Numbers.Unknown,
        };

    public static string Tolerance(double? tolerance, bool isMet) =>
        tolerance is null ? "none" : $"{Numbers.Short(tolerance)}, {(isMet ? "met" : "not met")}";

    /// <summary>The range to draw around a probability or index, whose interval is [0, 1] with unknown bias.</summary>
    public static ConfidenceInterval Range(StatisticEstimate share) =>
        share.BiasEstimate is not null
            ? share.Interval
            : new(
                Math.Max(share.Value - (2 * share.StatisticalError), 0),
                Math.Min(share.Value + (2 * share.StatisticalError), 1)
            );
}
