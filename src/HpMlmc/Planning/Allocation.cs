using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>A level's next target, with the optimal count behind it if one was estimated.</summary>
internal sealed record Allocation(LevelTarget Target, SampleSize? Size = null)
{
    /// <summary>The finished samples that each level will have.</summary>
    public static double[] Totals(Standing standing, IEnumerable<Allocation> allocations) =>
        [.. standing.Levels.Zip(allocations, (level, allocation) => level.SamplesAt(allocation.Target))];
}
