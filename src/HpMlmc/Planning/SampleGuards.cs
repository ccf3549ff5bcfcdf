using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>Asks for more samples where a few could give a variance that is far too small. It never changes a variance.</summary>
internal static class SampleGuards
{
    private const long MostEqualSamples = 1000;
    private const long FewSamples = 10;

    /// <summary>The least count of each level, which is its own where there is no doubt.</summary>
    public static long[] LeastCounts(RunState state, IReadOnlyList<Goal> goals, IAllocator allocator) =>
        [.. state.Levels.Select((level, l) => new[]
        {
            Math.Max(level.Samples, 2),
            level.Corrections.Any(correction => correction.IsConstant) ? Doubled(state, level) : 0,
            level.Samples < FewSamples && l > 0 && goals.Any(goal => CouldNeedMore(state, goal, l, allocator)) ? FewSamples : 0,
            goals.Any(goal => goal.Quantity.Bias.Unproven.Contains(l)) ? SecondLook(state, level) : 0,
        }.Max())];

    /// <summary>Equal samples may hide a rare event, so they double while that costs no more than the other levels did.</summary>
    private static long Doubled(RunState state, LevelState level)
    {
        double affordable = state.Levels.Where(other => other != level).Sum(other => other.Samples * other.Work) / level.Work;

        // Quasi-Monte Carlo takes few iterations otherwise, so it takes two steps at once here.
        int growth = state.Study.Options.Sampling == SamplingMethod.QuasiMonteCarlo ? 4 : 2;
        long count = (long)Math.Min(Math.Min(growth * level.Samples, MostEqualSamples), state.Levels.Count > 1 ? affordable : double.MaxValue);

        // A small step is not worth an iteration.
        return count == MostEqualSamples || 2 * count >= 3 * level.Samples ? count : 0;
    }

    /// <summary>A level that shows no decay yet gains samples, up to a twentieth of the work, before it decides on the bias.</summary>
    private static long SecondLook(RunState state, LevelState level)
    {
        long count = (long)Math.Min(Math.Min(10 * level.Samples, MostEqualSamples), state.TotalWork / level.Work / 20);
        return count >= 2 * level.Samples ? count : 0;
    }

    /// <summary>Whether a level would need more samples if its variance were a hundredth of that of the level below.</summary>
    private static bool CouldNeedMore(RunState state, Goal goal, int level, IAllocator allocator) =>
        allocator.WouldAddTo(state, goal, level, goal.Quantity.Corrections[level - 1].Statistics.Variance / 100);
}
