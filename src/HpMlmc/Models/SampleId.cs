using System.Text.Json.Serialization;

namespace HpMlmc;

/// <summary>
/// Identifies a sample. Its inputs are a pure function of these properties, and of the run's plans if it was placed.
/// </summary>
public readonly record struct SampleId
{
    /// <summary>The seed of the run.</summary>
    public long Seed { get; init; }

    /// <summary>The level of the correction.</summary>
    public int Level { get; init; }

    /// <summary>The randomisation of the low-discrepancy points, or null for any other sample.</summary>
    public int? Replicate { get; init; }

    /// <summary>The sample's number, from 0.</summary>
    public long Index { get; init; }

    /// <summary>Whether it is one of the points that automatic sampling fits a polynomial to.</summary>
    public bool IsFitPoint { get; init; }

    /// <summary>Whether only its own level is solved, since the coarser ones were left out.</summary>
    [JsonPropertyName("isAlone")] // Its name in a task's stored note on a failure.
    public bool IsUnpaired { get; init; }

    /// <summary>
    /// The cheaper level that is solved with it, where automatic sampling has given that level a weight. Otherwise it
    /// is null.
    /// </summary>
    public int? CoarseLevel { get; init; }

    /// <summary>The name of the design that drew it, or null for a plain sample, a replicate or a fit point.</summary>
    public string? Design { get; init; }

    /// <summary>
    /// Which of the level's independent series of inputs it is from. It is 0 unless automatic sampling has changed the
    /// levels, or the run draws on earlier solves.
    /// </summary>
    public int Series { get; init; }

    /// <summary>What else its inputs depend on, so that it can be run alone. It is no part of its identity.</summary>
    internal Luggage Plans { get; init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"level {Level}{(IsUnpaired ? " alone" : "")}")
        + (CoarseLevel is null ? "" : Invariant($" with level {CoarseLevel}"))
        + Invariant($", {(Design is null ? "" : $"{Design} ")}{(IsFitPoint ? "fit point" : "sample")} {Index}")
        + (Replicate is null ? "" : Invariant($" of replicate {Replicate}"))
        + (Series == 0 ? "" : Invariant($" of series {Series}"))
        + Invariant($", seed {Seed}");

    internal readonly record struct Luggage(object? Content)
    {
        public bool Equals(Luggage other) => true;

        public override int GetHashCode() => 0;
    }
}
