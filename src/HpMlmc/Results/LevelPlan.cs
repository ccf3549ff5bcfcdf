namespace HpMlmc;

/// <summary>A level's sample counts in one iteration. Each is a total, earlier samples included.</summary>
public sealed record LevelPlan
{
    /// <summary>The samples that the level had before the iteration.</summary>
    public long Before { get; init; }

    /// <summary>The estimate of the optimal count, or null in a warm-up.</summary>
    public long? Estimated { get; init; }

    /// <summary>The lower confidence bound on the optimal count, or null in a warm-up.</summary>
    public long? LowerBound { get; init; }

    /// <summary>The count chosen.</summary>
    public long Chosen { get; init; }
}
