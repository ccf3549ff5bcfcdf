using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>
/// Buys samples on a level that scatters far less than the one below. That one's scatter may have drowned a jump, which
/// the few samples that this level seems to need would miss.
/// </summary>
internal static class FallLook
{
    // A variance has fallen suddenly if it is below this share of the one below. A second-order scheme gives 1/16.
    private const double SuddenFall = 0.01;

    // Methods of high order fall like that with no jump, so all such levels together take only this share of the work.
    private const double WorkShare = 0.12;

    public static Purchase Next(Standing standing, IAllocator allocator, Budget budget)
    {
        int[] fallen =
        [
            .. Enumerable
                .Range(0, standing.Levels.Count)
                .Where(level => standing.Goals.Any(goal => FallsSuddenly(goal.Levels, level))),
        ];
        return Purchase.Look(standing, allocator, budget, fallen, WorkShare / Math.Max(fallen.Length, 1));
    }

    // Level 1 is not compared with level 0, whose variance is that of the quantity and not of a correction. UnseenEvent
    // already allows for a jump in that variance.
    private static bool FallsSuddenly(IReadOnlyList<LevelSamples> levels, int level) =>
        level >= 2
        && !levels[level].IsLeftOut
        && levels[level].Single.Variance < SuddenFall * levels[level - 1].Single.Variance;
}
