using System.Collections.Immutable;
using System.Text.Json.Serialization;
using HpMlmc.Options;
using HpMlmc.Platform;
using HpMlmc.Results;

namespace HpMlmc;

/// <summary>The estimate of one quantity. Errors are those of the mean, in the quantity's norm.</summary>
public sealed record QuantityEstimate
{
    /// <summary>The quantity's name.</summary>
    public string Name { get; init; } = "";

    /// <summary>Where the values lie, on the finest level of the estimate.</summary>
    public QuantitySpace Space { get; init; } = QuantitySpace.Scalar;

    /// <summary>The mean of each value. It is NaN if no sample has finished.</summary>
    public ImmutableArray<double> Means { get; init; } = [];

    /// <summary>
    /// The multilevel variance of each value, raised to 0 where sampling noise made it negative. It is NaN where it is
    /// withheld. <see cref="VarianceEstimate"/> has its error.
    /// </summary>
    public ImmutableArray<double> Variances { get; init; } = [];

    /// <summary>The root of each of <see cref="Variances"/>, computed on each call.</summary>
    [JsonIgnore]
    public ImmutableArray<double> StandardDeviations => ImmutableArray.CreateRange(Variances, Math.Sqrt);

    /// <summary>The mean of a quantity that is one number.</summary>
    /// <exception cref="InvalidOperationException">The quantity has several values.</exception>
    [JsonIgnore]
    public double Mean => Only(Means, nameof(Means));

    /// <summary>The variance of a quantity that is one number.</summary>
    /// <exception cref="InvalidOperationException">The quantity has several values.</exception>
    [JsonIgnore]
    public double Variance => Only(Variances, nameof(Variances));

    /// <summary>The standard deviation of a quantity that is one number.</summary>
    /// <exception cref="InvalidOperationException">The quantity has several values.</exception>
    [JsonIgnore]
    public double StandardDeviation => Math.Sqrt(Only(Variances, nameof(StandardDeviations)));

    /// <summary>
    /// The absolute tolerance, or null if there was none. A relative one is given times the norm of the mean.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether this quantity is within all its tolerances, whatever the others are.</summary>
    public bool Converged { get; init; }

    /// <summary>One standard error of the sampling. It is infinite while a level has fewer than two samples.</summary>
    public double StatisticalError { get; init; }

    /// <summary>
    /// One standard error of each of <see cref="Means"/>, without the bias. It is empty in an estimate that was stored
    /// in format 1 or 2, for values too small to square, and for more than 65,536 values until the run has stopped.
    /// </summary>
    public ImmutableArray<double> StatisticalErrors
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>
    /// How far the finest level's mean may be from the exact one, by extrapolation: a size that the bias stays within
    /// four times in five. It is null where that cannot be told, and 0 where the finest level is the truth.
    /// </summary>
    public double? BiasEstimate { get; init; }

    /// <summary>
    /// The statistical error plus the bias: a bound on the root mean square error. It is infinite if the bias is
    /// unknown.
    /// </summary>
    [JsonIgnore]
    public double Error => StatisticalError + (BiasEstimate ?? double.PositiveInfinity);

    /// <summary>
    /// The distance from the exact mean, in the quantity's norm, that about 95% of runs or more stay within. It is null
    /// if the bias is unknown, if all samples were equal, and in an estimate that was stored in format 1.
    /// </summary>
    public double? Margin { get; init; }

    /// <summary>The 95% interval of the mean or, for several values, of its norm.</summary>
    [JsonIgnore]
    public ConfidenceInterval Interval =>
        Means.Length == 1
            ? ConfidenceInterval.Around(Mean, Margin)
            : ConfidenceInterval.Around(
                Means.Length == Space.Length ? Space.Norm(Means.AsSpan()) : double.NaN,
                Margin,
                least: 0
            );

    /// <summary>
    /// The level whose mean this is, if it was declared the truth. Otherwise this is the limit of ever finer levels.
    /// </summary>
    public int? TruthLevel { get; init; }

    /// <summary>The variance with its own error. It is null in an estimate that was stored in format 1.</summary>
    public StatisticEstimate? VarianceEstimate { get; init; }

    /// <summary>
    /// The standard deviation with its own error. It is null in an estimate that was stored in format 1.
    /// </summary>
    public StatisticEstimate? StandardDeviationEstimate { get; init; }

    /// <summary>
    /// Whether the variance is negative or smaller than its error, so that it cannot be told from zero.
    /// </summary>
    [JsonIgnore]
    public bool VarianceIsUnresolved =>
        VarianceEstimate is { } variance && variance.Value < variance.StatisticalError + (variance.BiasEstimate ?? 0);

    /// <summary>
    /// The probabilities, quantiles, CVaRs and Sobol′ indices that the options ask for, in their order.
    /// </summary>
    public IReadOnlyList<StatisticEstimate> Statistics
    {
        get => field ?? [];
        init;
    }

    /// <summary>
    /// The distribution function, if the options ask for it. Once a run has stopped, any probability, quantile or CVaR
    /// brings it along.
    /// </summary>
    public DistributionEstimate? Distribution { get; init; }

    /// <summary>The factor per level with which the bias was extrapolated, or null with too few levels.</summary>
    public double? BiasDecay { get; init; }

    /// <summary>
    /// Whether <see cref="BiasDecay"/> was stated by the solver, and the samples bear it out. Otherwise it was
    /// observed.
    /// </summary>
    public bool BiasDecayIsStated { get; init; }

    /// <summary>The levels, coarsest first.</summary>
    public IReadOnlyList<LevelSummary> Levels { get; init; } = [];

    /// <summary>The fitted rates and what follows from them.</summary>
    public HierarchyDiagnostics Diagnostics { get; init; } = new();

    /// <summary>
    /// The share of <see cref="Tolerance"/> that went to sampling. Format 1 does not store it, and had the default.
    /// </summary>
    [JsonInclude]
    internal double? SamplingShare
    {
        get => field ?? ToleranceSplit.Of(1).Sampling;
        init;
    }

    /// <summary>The standard error of each of a field's variances. Other kinds, and format 1, have none.</summary>
    [JsonInclude]
    internal ImmutableArray<double> VarianceErrors
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>One of <see cref="Statistics"/>.</summary>
    /// <param name="name">Its <see cref="StatisticEstimate.Name"/>.</param>
    public StatisticEstimate this[string name] =>
        Statistics.FirstOrDefault(statistic => statistic.Name == name)
        ?? throw new KeyNotFoundException(
            $"'{Name}' has no statistic '{name}', only "
                + $"'{string.Join("', '", Statistics.Select(statistic => statistic.Name))}'."
        );

    /// <summary>The estimate, its error, a table of the levels and the diagnostics.</summary>
    public override string ToString() => ConsoleText.Fit(ResultText.Of(this, ""));

    private double Only(ImmutableArray<double> values, string property) =>
        values.Length == 1
            ? values[0]
            : throw new InvalidOperationException($"Quantity '{Name}' has {values.Length} values: read {property}.");
}
