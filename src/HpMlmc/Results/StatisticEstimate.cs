using System.Text.Json.Serialization;
using HpMlmc.ErrorModel;
using HpMlmc.Results;

namespace HpMlmc;

/// <summary>The estimate of a statistic other than the mean, with an error of its own.</summary>
public sealed record StatisticEstimate
{
    /// <summary>What it is, such as "variance".</summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// The estimate or, for a quantity of several values, its norm. Noise can make a variance negative here.
    /// It is NaN where nothing can be said.
    /// </summary>
    public double Value { get; init; }

    /// <summary>One standard error of the sampling.</summary>
    public double StatisticalError { get; init; }

    /// <summary>How far the statistic on the finest level may be from the exact one. It is null where that cannot be told.</summary>
    public double? BiasEstimate { get; init; }

    /// <inheritdoc cref="QuantityEstimate.Error"/>
    [JsonIgnore]
    public double Error => StatisticalError + (BiasEstimate ?? double.PositiveInfinity);

    /// <summary>The 95% interval of <see cref="Value"/>.</summary>
    public ConfidenceInterval Interval { get; init; }

    /// <summary>The absolute tolerance, or null if there was none.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether the statistic has a tolerance and is within it.</summary>
    public bool Converged { get; init; }

    /// <summary>The value, its error and its interval.</summary>
    public override string ToString() => ResultText.Of(this);
}
