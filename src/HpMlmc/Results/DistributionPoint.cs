namespace HpMlmc;

/// <summary>A point of a distribution function.</summary>
/// <param name="Value">A value of the quantity.</param>
/// <param name="Probability">The probability that the quantity is at most that, with its error and interval.</param>
public sealed record DistributionPoint(double Value, StatisticEstimate Probability);
