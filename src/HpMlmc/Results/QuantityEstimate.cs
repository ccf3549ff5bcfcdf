using System.Collections.Immutable;
using System.Text.Json.Serialization;
using HpMlmc.Analysis;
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

    /// <summary>The multilevel variance of each value, raised to 0 where sampling noise made it negative.</summary>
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

    /// <summary>The absolute tolerance, or null if there was none. A relative one is given times the norm of the mean.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether this quantity is within its tolerance, whatever the others are.</summary>
    public bool Converged { get; init; }

    /// <summary>One standard error of the sampling. It is infinite while a level has fewer than two samples.</summary>
    public double StatisticalError { get; init; }

    /// <summary>How far the finest level's mean is from the exact one, by extrapolation. It is null where that cannot be told.</summary>
    public double? BiasEstimate { get; init; }

    /// <summary>The statistical error plus the bias: a bound on the root mean square error. It is infinite if the bias is unknown.</summary>
    [JsonIgnore]
    public double Error => StatisticalError + (BiasEstimate ?? double.PositiveInfinity);

    /// <summary>The factor per level with which the bias was extrapolated, or null with too few levels.</summary>
    public double? BiasDecay { get; init; }

    /// <summary>Whether <see cref="BiasDecay"/> was stated by the solver. Otherwise it was observed.</summary>
    public bool BiasDecayIsStated { get; init; }

    /// <summary>The levels, coarsest first.</summary>
    public IReadOnlyList<LevelSummary> Levels { get; init; } = [];

    /// <summary>The fitted rates and what follows from them.</summary>
    public HierarchyDiagnostics Diagnostics { get; init; } = new();

    /// <summary>The estimate, its error, a table of the levels and the diagnostics.</summary>
    public override string ToString() => ResultText.Of(this, "");

    private double Only(ImmutableArray<double> values, string property) =>
        values.Length == 1 ? values[0] : throw new InvalidOperationException($"Quantity '{Name}' has {values.Length} values: read {property}.");
}
