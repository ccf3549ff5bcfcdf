using System.Text.Json.Serialization;

namespace HpMlmc;

/// <summary>A point of a distribution function.</summary>
public sealed class DistributionPoint
{
    [JsonConstructor]
    internal DistributionPoint(double value, StatisticEstimate probability) =>
        (Value, Probability) = (value, probability);

    /// <summary>A value of the quantity.</summary>
    public double Value { get; }

    /// <summary>The probability that the quantity is at most that value, with its error and interval.</summary>
    public StatisticEstimate Probability { get; }
}
