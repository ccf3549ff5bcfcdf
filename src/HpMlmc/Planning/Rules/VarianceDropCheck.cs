using HpMlmc.ErrorModel;

namespace HpMlmc.Planning.Rules;

/// <summary>
/// Buys samples on a level that scatters far less than the one below. That one's scatter may have drowned a jump, which
/// the few samples that this level seems to need would miss.
/// </summary>
internal static class VarianceDropCheck
{
    public static Purchase Next(Situation run)
    {
        var standing = run.Standing;
        bool HasFallen(int level) => standing.Goals.Any(goal => !goal.IsFitted && FallsSuddenly(goal.Terms, level));
        int[] fallen = [.. Enumerable.Range(0, standing.Terms.Count).Where(HasFallen)];
        return Purchase.Look(standing, run.Budget, fallen, among: fallen.Length);
    }

    // Level 1 is not compared with level 0, whose variance is that of the quantity and not of a correction. UnseenEvent
    // already allows for a jump in that variance.
    private static bool FallsSuddenly(IReadOnlyList<TermSamples> levels, int level) =>
        level >= 2
        && !levels[level].IsLeftOut
        && levels[level].Single.Variance < Tuning.SuddenFall * levels[level - 1].Single.Variance;
}
