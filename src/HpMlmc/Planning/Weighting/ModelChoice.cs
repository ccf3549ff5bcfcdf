using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning.Rules;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Planning.Weighting;

/// <summary>
/// Surveys the models, gives each the weight that is best, and leaves out those that do not pay. The weights are frozen
/// before the samples that use them are drawn, so the estimate stays unbiased and its error is measured with them.
/// </summary>
internal static class ModelChoice
{
    /// <summary>
    /// The choice where the warm-up shows levels that are far apart. Any trial of theirs would be wasted.
    /// </summary>
    public static Decision? WhereLevelsDiffer(Situation run) =>
        Propose(run, levels => run.State.Quantities.Any(one => one.Corrections.Take(levels).Skip(1).Any(IsLarge)));

    /// <summary>
    /// The choice among any models that the user has listed, once trials have shown what work is left.
    /// </summary>
    public static Decision? AmongListedModels(Situation run) => Propose(run, _ => run.Study.Options.FinestLevelIsTruth);

    private static bool IsLarge(CorrectionState one) =>
        one.Scatter.Variance > Tuning.LargeCorrection * one.FineVariance;

    private static Decision? Propose(Situation run, Func<int, bool> isDue)
    {
        var (state, study) = (run.State, run.Study);

        // Where the bias is extrapolated, the finest level keeps its correction, and rare events keep their levels.
        int levels = state.Terms.Count - (study.Options.FinestLevelIsTruth ? 0 : 1);
        bool IsSurveyed(int level) => SurveyDesign.RowsOf(state, level).Length > 0;
        int surveyed = Enumerable.Range(0, levels).TakeWhile(IsSurveyed).Count();
        levels = surveyed > 1 && !study.Options.FinestLevelIsTruth ? surveyed : levels;
        if (
            !study.IsAutomatic
            || levels < 2
            || !run.HasWorkLeft
            || state.TermOf(levels - 1) is null
            || !isDue(levels)
            || state.Corrections.Take(levels).Any(level => level.Layout.Length > ValueSums.MostHeldValues)
            || (!study.Options.FinestLevelIsTruth && BaseChoice.HasRareEvents(run.Standing))
        )
        {
            return null;
        }

        // A survey that has met one event, or none, tells nothing of how the models go together.
        var survey = new Survey(state, levels);
        var top = survey
            .Try(Group.Alone(levels - 1))
            .Corrections.Where((_, quantity) => !state.Quantities[quantity].HasNoVariation);
        return
            survey.Count < Tuning.EnoughSamples / 2
            || top.Any(one => one.IsConstant || one.Kurtosis > survey.Count / 2.0)
            ? Extend(run, levels)
            : new ChainChange(run, new ChainSearch(state, survey, levels).LinkFrom).Propose();
    }

    /// <summary>Starts the survey, or doubles it.</summary>
    private static Decision? Extend(Situation run, int levels)
    {
        Group[] groups = [.. Enumerable.Range(0, levels).Select(Group.Alone)];
        double size = Math.Max(
            Tuning.EnoughSamples,
            2 * groups.Min(group => run.State.Sampled(group)[SurveyDesign.Number].Points)
        );
        double work = size * GroupState.SolveWork(run.Study, run.State.Groups).Take(levels).Sum();
        var extent = SampleCounts.None.Plus(SurveyDesign.Number, size);
        var wanted = groups.Select(group => (group, new Allocation(run.State.Sampled(group).AtLeast(extent))));
        bool isAffordable = work <= Tuning.SideShare * run.WorkLeft && !(size > run.Budget.Samples);
        return isAffordable ? run.Continue(wanted, "a survey of the models on the same inputs") : null;
    }
}
