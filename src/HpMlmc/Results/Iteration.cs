namespace HpMlmc;

/// <summary>What one iteration set out to sample.</summary>
public sealed record Iteration
{
    /// <summary>The plan for each level, coarsest first.</summary>
    public IReadOnlyList<LevelPlan> Levels { get; init; } = [];

    /// <summary>
    /// What the samples were for, in plain words. It is null for a plan that an earlier release stored.
    /// </summary>
    public string? Reason { get; init; }
}
