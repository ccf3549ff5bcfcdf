using HpMlmc.Models;

namespace HpMlmc.Options;

/// <summary>What plans have chosen from earlier samples, and what later samples depend on. It never changes.</summary>
internal sealed record Frozen(IReadOnlyList<GroupWeights> Weights, IReadOnlyList<Stage> Stages)
{
    public static Frozen Nothing { get; } = new([], []);

    public Frozen And(Frozen later) => new([.. Weights, .. later.Weights], [.. Stages, .. later.Stages]);

    /// <summary>What a group multiplies the coarse values of each quantity by, or null for 1.</summary>
    public double[]? WeightsOf(Group group) => Weights.FirstOrDefault(frozen => frozen.Group == group)?.Values;

    public Stage? StageOf(Group group, long index) =>
        Stages.FirstOrDefault(stage => stage.Start <= index && index < stage.End && stage.Group == group);
}
