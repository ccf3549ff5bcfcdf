namespace HpMlmc.Reporting.Content;

/// <summary>How a report shows a statistic's estimate.</summary>
internal static class StatisticText
{
    /// <summary>What a caption adds where <see cref="Range"/> is not the 95% interval.</summary>
    public const string NoBias = "Where the bias is unknown, it is two standard errors and leaves the bias out.";

    public static string Value(StatisticEstimate statistic) =>
        statistic switch
        {
            { Value: double.NaN } => Numbers.Unknown,
            { IsOnlyABound: true } => $"at most {Numbers.Short(statistic.Interval.Upper)}",
            { Error: < double.PositiveInfinity and var error } =>
                $"{Numbers.Within(statistic.Value, error)} ± {Numbers.Digits(error, 2)}",
            _ => $"{Numbers.Within(statistic.Value, statistic.StatisticalError)} ± {Numbers.Unknown}",
        };

    public static string Interval(StatisticEstimate statistic)
    {
        (double lower, double upper) = statistic.Interval;
        return double.IsFinite(statistic.Error + upper - lower) || statistic.IsOnlyABound
            ? $"{Numbers.Within(lower, (upper - lower) / 2)} to {Numbers.Within(upper, (upper - lower) / 2)}"
            : Numbers.Unknown;
    }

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
