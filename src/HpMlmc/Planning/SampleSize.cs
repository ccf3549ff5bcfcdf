namespace HpMlmc;

/// <summary>How many samples a level should have in all.</summary>
public readonly record struct SampleSize
{
    /// <summary>The estimate M̂_l of the optimal count.</summary>
    public long Estimated { get; init; }

    /// <summary>
    /// A count that the optimal one exceeds with probability 1 − α. It is at most <see cref="Estimated"/>.
    /// </summary>
    public long LowerBound { get; init; }
}
