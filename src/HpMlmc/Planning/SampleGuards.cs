using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>Asks for more samples where a few could give a variance that is far too small. It never changes a variance.</summary>
internal static class SampleGuards
{
    private const long MostEqualSamples = 1000;
    private const long FewSamples = 10;

    /// <summary>The least count of each level, which is its own where there is no doubt.</summary>
    public static long[] LeastCounts(RunState state, IReadOnlyList<Goal> goals) =>
        [.. state.Levels.Select((level, l) => new[]
        {
            Math.Max(level.Samples, 2),
            level.Corrections.Any(correction => correction.IsConstant) ? Doubled(state, level) : 0,
            level.Samples < FewSamples && l > 0 && goals.Any(goal => CouldNeedMore(goal, l)) ? FewSamples : 0,
        }.Max())];

    /// <summary>Equal samples may hide a rare event, so they double while that costs no more than the other levels did.</summary>
    private static long Doubled(RunState state, LevelState level)
    {
        double affordable = state.Levels.Where(other => other != level).Sum(other => other.Samples * other.Work) / level.Work;
        long count = (long)Math.Min(Math.Min(2 * level.Samples, MostEqualSamples), state.Levels.Count > 1 ? affordable : double.MaxValue);

        // A small step is not worth an iteration.
        return count == MostEqualSamples || 2 * count >= 3 * level.Samples ? count : 0;
    }

    /// <summary>Whether a level would need more samples if its variance were a hundredth of that of the level below.</summary>
    private static bool CouldNeedMore(Goal goal, int level)
    {
        LevelStatistics[] levels = [.. goal.Quantity.Statistics];
        levels[level] = levels[level] with { Variance = levels[level - 1].Variance / 100 };
        return SampleSizeOptimizer.Counts(levels, goal.Tolerance)[level] > levels[level].Samples;
    }
}
