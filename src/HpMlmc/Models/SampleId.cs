namespace HpMlmc;

/// <summary>Identifies a sample. Its inputs are a pure function of these four numbers.</summary>
public readonly record struct SampleId
{
    /// <summary>The seed of the run.</summary>
    public long Seed { get; init; }

    /// <summary>The level of the correction.</summary>
    public int Level { get; init; }

    /// <summary>The randomisation of the low-discrepancy points, or null for a plain sample.</summary>
    public int? Replicate { get; init; }

    /// <summary>The sample's number, from 0.</summary>
    public long Index { get; init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"level {Level}, sample {Index}{(Replicate is null ? "" : Invariant($" of replicate {Replicate}"))}, seed "
        ) + Invariant($"{Seed}");
}
