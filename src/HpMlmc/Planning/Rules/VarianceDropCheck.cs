using HpMlmc.Analysis;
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
        int[] doubtful =
        [
            .. fallen.Where(level =>
                standing.Terms[level].Samples < Tuning.FewSamples
                && run.Targets.Any(target => MayAgreeByChance(target, level))
            ),
        ];
        var check = Purchase.Check(standing, run.Budget, (_, level) =>
            doubtful.Contains(level) ? Tuning.FewSamples : 0
        );
        return check.IsEmpty(standing) ? Purchase.Look(standing, run.Budget, fallen, among: fallen.Length) : check;
    }

    /// <summary>
    /// Corrections shrink as a whole. If their scatter has fallen far more than their mean, a few may agree by chance,
    /// and that is worth any price if the usual scatter would break the tolerance.
    /// </summary>
    private static bool MayAgreeByChance(AccuracyTarget target, int level)
    {
        var (seen, terms) = (target.Estimate.Samples, target.Estimate.Terms);
        double usual =
            seen[level - 1].Single.Variance * Math.Min(1, Math.Pow(terms[level].Size / terms[level - 1].Size, 2));
        double possible = Tuning.EnoughSamples * seen[level].Single.Variance;

        // Where the finest level is the truth, no allowance for a bias would hide a milder chance.
        usual =
            usual > possible ? usual
            : target.Estimate.Error.Bias.Posterior is null ? possible
            : 0;
        return seen[level].Fit is null && usual > seen[level].Counts.Total * Math.Pow(target.Aim.Sampling, 2);
    }

    // Level 1 is not compared with level 0, whose variance is that of the quantity and not of a correction. UnseenEvent
    // already allows for a jump in that variance.
    private static bool FallsSuddenly(IReadOnlyList<TermSamples> levels, int level) =>
        level >= 2
        && !levels[level].IsLeftOut
        && levels[level].Single.Variance < Tuning.SuddenFall * levels[level - 1].Single.Variance;
}
