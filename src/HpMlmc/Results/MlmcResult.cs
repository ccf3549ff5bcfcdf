using System.Collections.Immutable;
using System.Text.Json.Serialization;
using HpMlmc.Diagnostics;
using HpMlmc.Driver;
using HpMlmc.ErrorModel;
using HpMlmc.Platform;
using HpMlmc.Results;

namespace HpMlmc;

/// <summary>An estimate with its error, how it was reached, and what to beware of.</summary>
/// <remarks>
/// The mean, the errors and the levels here are those of the first quantity. The indexer gives the others.
/// </remarks>
public sealed record MlmcResult
{
    /// <summary>Whether every quantity is within its tolerance.</summary>
    [JsonIgnore]
    public bool Converged => StopReason == StopReason.Converged;

    /// <summary>Why the run stopped.</summary>
    public StopReason StopReason { get; init; }

    /// <summary>Why the run stopped and what to do next, in plain words.</summary>
    public string Message
    {
        get => ConsoleText.Fit(field);
        init;
    } = "";

    /// <summary>The estimate of each quantity, in the order given.</summary>
    public IReadOnlyList<QuantityEstimate> Quantities { get; init; } = [];

    /// <summary>Reasons to doubt the estimate or to change the hierarchy.</summary>
    public IReadOnlyList<MlmcWarning> Warnings { get; init; } = [];

    /// <summary>
    /// The plan of each iteration. The first is the warm-up. On a cluster each is one trip through the queue.
    /// </summary>
    public IReadOnlyList<Iteration> History { get; init; } = [];

    /// <summary>The work of all samples, in <see cref="WorkUnit"/>.</summary>
    public double TotalWork { get; init; }

    /// <summary>The unit of work: the solver's, or "seconds" where time was measured.</summary>
    public string WorkUnit { get; init; } = "";

    /// <summary>
    /// The time on the clock of all samples, summed over the threads that they used. It is what a cluster charges for,
    /// and exceeds the processor time where solves wait, or share their cores with other work.
    /// </summary>
    public double CoreSeconds { get; init; }

    /// <summary>
    /// The work in all that the tolerance takes on these levels, by the latest estimates. It is null with no tolerance,
    /// and while automatic sampling goes on, since its next fit may need far less.
    /// </summary>
    public double? ProjectedWork { get; init; }

    /// <summary><see cref="ProjectedWork"/> as measured time, summed over threads.</summary>
    public double? ProjectedCoreSeconds { get; init; }

    /// <summary>The seed of the run.</summary>
    public long Seed { get; init; }

    /// <summary>How the inputs were drawn.</summary>
    public SamplingMethod Sampling { get; init; }

    /// <summary><see cref="MlmcOptions.ModelName"/>, if one was given.</summary>
    public string? ModelName { get; init; }

    /// <summary>
    /// The share of the inputs on which, at 95% confidence, a feature such as a narrow resonance could have gone unseen
    /// by every solve. No error includes such a feature. It is null in an estimate that was stored in format 1 or 2.
    /// </summary>
    public double? UnseenShare { get; init; }

    /// <summary>
    /// The model that automatic sampling has fitted to the solves. It is null under another sampling, where no fit can
    /// be made, and until the run has stopped.
    /// </summary>
    [JsonIgnore]
    public FittedModel? Fit { get; init; }

    /// <summary>
    /// How far the run has come, if <see cref="Mlmc.Open"/> has read one that has not ended. It is null otherwise.
    /// </summary>
    [JsonIgnore]
    public MlmcProgress? Progress { get; init; }

    [JsonInclude]
    internal Options.MeanBasis? Basis { get; init; }

    [JsonInclude]
    internal StoredFit? StoredFit
    {
        get => Fit?.Stored;
        init => Fit = value is null ? null : new(() => value);
    }

    /// <summary>How many failed samples were left out.</summary>
    [JsonIgnore]
    public long SkippedSamples => Levels.Sum(level => level.SkippedSamples);

    /// <inheritdoc cref="QuantityEstimate.Mean"/>
    [JsonIgnore]
    public double Mean => Quantities[0].Mean;

    /// <inheritdoc cref="QuantityEstimate.Means"/>
    [JsonIgnore]
    public ImmutableArray<double> Means => Quantities[0].Means;

    /// <inheritdoc cref="QuantityEstimate.Variance"/>
    [JsonIgnore]
    public double Variance => Quantities[0].Variance;

    /// <inheritdoc cref="QuantityEstimate.Variances"/>
    [JsonIgnore]
    public ImmutableArray<double> Variances => Quantities[0].Variances;

    /// <inheritdoc cref="QuantityEstimate.StandardDeviation"/>
    [JsonIgnore]
    public double StandardDeviation => Quantities[0].StandardDeviation;

    /// <inheritdoc cref="QuantityEstimate.StandardDeviations"/>
    [JsonIgnore]
    public ImmutableArray<double> StandardDeviations => Quantities[0].StandardDeviations;

    /// <inheritdoc cref="QuantityEstimate.StatisticalError"/>
    [JsonIgnore]
    public double StatisticalError => Quantities[0].StatisticalError;

    /// <inheritdoc cref="QuantityEstimate.BiasEstimate"/>
    [JsonIgnore]
    public double? BiasEstimate => Quantities[0].BiasEstimate;

    /// <inheritdoc cref="QuantityEstimate.Error"/>
    [JsonIgnore]
    public double Error => Quantities[0].Error;

    /// <inheritdoc cref="QuantityEstimate.Interval"/>
    [JsonIgnore]
    public ConfidenceInterval Interval => Quantities[0].Interval;

    /// <inheritdoc cref="QuantityEstimate.Statistics"/>
    [JsonIgnore]
    public IReadOnlyList<StatisticEstimate> Statistics => Quantities[0].Statistics;

    /// <summary>
    /// The kept samples, or null if the run keeps none. For a stored run see <see cref="Mlmc.OpenSamples"/>.
    /// </summary>
    [JsonIgnore]
    public SampleTable? KeptSamples { get; init; }

    /// <inheritdoc cref="QuantityEstimate.Levels"/>
    [JsonIgnore]
    public IReadOnlyList<LevelSummary> Levels => Quantities[0].Levels;

    /// <summary>The estimate of a quantity.</summary>
    /// <param name="name">The quantity's name.</param>
    public QuantityEstimate this[string name] =>
        Quantities.FirstOrDefault(quantity => quantity.Name == name)
        ?? throw new KeyNotFoundException(
            $"There is no quantity '{name}', only "
                + $"{string.Join(", ", Quantities.Select(quantity => $"'{quantity.Name}'"))}."
        );

    /// <summary>The estimate, its error, a table of the levels, the diagnostics and any warnings.</summary>
    public override string ToString() => ConsoleText.Fit(ResultText.Of(this));
}
