namespace HpMlmc;

/// <summary>What one iteration set out to sample.</summary>
public sealed record Iteration
{
    /// <summary>The plan for each level, coarsest first.</summary>
    public IReadOnlyList<LevelPlan> Levels { get; init; } = [];
}
