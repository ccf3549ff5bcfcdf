using System.Text.Json.Serialization;
using HpMlmc.Models;
using HpMlmc.Platform;
using HpMlmc.Results;
using MathNet.Numerics.Distributions;

namespace HpMlmc;

/// <summary>The estimate of a statistic other than the mean, with an error of its own.</summary>
public sealed record StatisticEstimate
{
    /// <summary>
    /// What it is, such as "variance", "probability above 20", "quantile 0.95", "CVaR 0.95" or "first a".
    /// </summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// The estimate or, for a quantity of several values, its norm. Noise can make a variance negative here.
    /// It is NaN where nothing can be said.
    /// </summary>
    public double Value { get; init; }

    /// <summary>One standard error of the sampling.</summary>
    public double StatisticalError { get; init; }

    /// <summary>
    /// How far the statistic on the finest level may be from the exact one. It is null where that cannot be told.
    /// </summary>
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

    /// <summary>
    /// Why automatic sampling has answered with ordinary samples, and not with a fitted model. Otherwise it is null.
    /// </summary>
    public string? Fallback { get; init; }

    /// <summary>
    /// For a probability p, the reliability index β = −Φ⁻¹(p) of design codes. It is null for any other statistic.
    /// </summary>
    [JsonIgnore]
    public double? ReliabilityIndex => IsProbability ? IndexOf(Value) : null;

    /// <summary>The 95% interval of <see cref="ReliabilityIndex"/>.</summary>
    [JsonIgnore]
    public ConfidenceInterval? ReliabilityInterval =>
        IsProbability ? new(IndexOf(Interval.Upper), IndexOf(Interval.Lower)) : null;

    /// <summary>
    /// For a probability below 0.1 that rests on a fit, the regions where the event was found, the greatest first. They
    /// come once the run has stopped.
    /// </summary>
    public IReadOnlyList<FailureRegion> Regions
    {
        get => field ?? [];
        init => field = value is [_, ..] ? value : null;
    }

    /// <summary>
    /// The interval of a probability, or of a quantile that rests on a fit, whatever the skipped solves would have
    /// given. It is null if none was skipped.
    /// </summary>
    public ConfidenceInterval? IntervalWithSkipped { get; init; }

    /// <summary>
    /// The probability at other thresholds, from the median to beyond this one. It comes with the regions.
    /// </summary>
    [JsonInclude]
    internal IReadOnlyList<TailPoint>? Tail { get; init; }

    /// <summary>The threshold of a probability that rests on a fit, or the probability of such a quantile.</summary>
    [JsonInclude]
    internal double? Argument { get; init; }

    [JsonInclude]
    internal StatisticKind Kind { get; init; }

    /// <summary>Whether this is a probability of which the samples give only an upper bound.</summary>
    internal bool IsOnlyABound => IsProbability && Value == 0 && Interval.Upper < 1;

    internal bool IsProbability => Kind is StatisticKind.ProbabilityAbove or StatisticKind.ProbabilityBelow;

    /// <summary>The value, its error and its interval.</summary>
    public override string ToString() => ConsoleText.Fit(ResultText.Of(this));

    internal static StatisticEstimate Unknown(StatisticKind kind, string name) =>
        new()
        {
            Kind = kind,
            Name = name,
            Value = double.NaN,
            StatisticalError = double.PositiveInfinity,
            Interval = new(
                kind is StatisticKind.Quantile or StatisticKind.Cvar ? double.NegativeInfinity : 0,
                double.PositiveInfinity
            ),
        };

    /// <summary>The estimate of a statistic that cannot leave a range, though noise can.</summary>
    internal StatisticEstimate Within(double least, double most) =>
        this with
        {
            Value = Math.Clamp(Value, least, most),
            Interval = new(Math.Clamp(Interval.Lower, least, most), Math.Clamp(Interval.Upper, least, most)),
            IntervalWithSkipped = IntervalWithSkipped is { } wide
                ? new(Math.Clamp(wide.Lower, least, most), Math.Clamp(wide.Upper, least, most))
                : null,
        };

    /// <summary>The estimate of a statistic that cannot be below another one's value.</summary>
    internal StatisticEstimate AtLeast(double least) =>
        Value < least
            ? this with
            {
                Value = least,
                Interval = Interval with { Upper = Math.Max(Interval.Upper, least) },
            }
            : this;

    private static double IndexOf(double probability) =>
        double.IsNaN(probability) ? double.NaN : -Normal.InvCDF(0, 1, probability);
}
