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
    /// <summary>The choice where the warm-up shows levels far apart. Any trial of theirs would be wasted.</summary>
    public static Decision? WhereLevelsDiffer(Situation run)
    {
        // Where the bias is extrapolated, the finest level keeps its correction. So it must first be a second mesh.
        (int atHand, bool isListed) = (run.State.Terms.Count, run.Study.Options.FinestLevelIsTruth);
        if (
            run.MayChooseLevels
            && atHand < run.Standing.MostLevels
            && IsApart(run.State.Corrections[^1], Tuning.Growth)
        )
        {
            var further = run.Standing.WithFurtherLevel().Terms[^1];
            if (IsAffordable(run, further.Counts.Total * further.Work))
            {
                return run.Continue([run.Standing.WarmUpOf(atHand)], "a level beyond those that are far apart");
            }
        }

        var apart = run
            .State.Corrections.Take(isListed ? atHand : atHand - 1)
            .LastOrDefault(level => IsApart(level, Tuning.LargeCorrection));
        return apart is null ? null : Propose(run, apart.Group.Level);
    }

    /// <summary>The choice among models that the user has listed, once trials have shown what work is left.</summary>
    public static Decision? AmongListedModels(Situation run) =>
        run.Study.Options.FinestLevelIsTruth ? Propose(run, 0) : null;

    /// <summary>Whether a correction has more than some times the variance of its level's own values.</summary>
    private static bool IsApart(GroupState level, double factor) =>
        level.Group.Level > 0 && level.Corrections.Any(one => one.Scatter.Variance > factor * one.FineVariance);

    private static Decision? Propose(Situation run, int lastApart)
    {
        var (state, isListed) = (run.State, run.Study.Options.FinestLevelIsTruth);
        if (!run.MayChooseLevels || (!isListed && BaseChoice.HasRareEvents(run.Standing)))
        {
            return null;
        }

        int atHand = state.Terms.Count;

        int surveyed = Enumerable.Range(0, atHand).Count(level => SurveyDesign.RowsOf(state, level).Length > 0);

        // Among meshes, a survey takes in a further level only if that does outright harm.
        bool isRenewed = surveyed < 2 || IsApart(state.Corrections[lastApart], Tuning.Growth);
        int levels = isListed ? atHand : Math.Min(Math.Max(surveyed, isRenewed ? lastApart + 1 : 0), atHand - 1);
        if (
            levels < 2
            || state.TermOf(levels - 1) is null
            || state.Corrections.Take(levels).Any(level => level.Layout.Length > ValueSums.MostHeldValues)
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

    /// <summary>A look may find nothing. But where a level does outright harm, it is worth half of the work.</summary>
    private static bool IsAffordable(Situation run, double work) =>
        work
        <= (run.State.Corrections.Any(level => IsApart(level, Tuning.Growth)) ? 0.5 : Tuning.SideShare) * run.WorkLeft;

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
        bool isAffordable = IsAffordable(run, work) && !(size > run.Budget.Samples);
        return isAffordable ? run.Continue(wanted, "a survey of the models on the same inputs") : null;
    }
}
