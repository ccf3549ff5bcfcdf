using HpMlmc.Analysis;
using HpMlmc.ErrorModel;

namespace HpMlmc.Planning.Weighting;

/// <summary>Leaves out coarse levels. The sum then starts on a finer one, the base, which is solved alone.</summary>
internal static class BaseChoice
{
    /// <summary>
    /// Starts the base that saves the most work. The fine values of a correction show what it would take.
    /// </summary>
    public static Decision? Propose(Situation run)
    {
        if (!run.MayChooseLevels || HasRareEvents(run.Standing))
        {
            return null;
        }

        var state = run.State;
        double[] solveWork = GroupState.SolveWork(state.Study, state.Groups);
        double kurtosis = state.Terms[0].Samples.Corrections.Max(quantity => quantity.Scatter.Tails);
        TermError[][] errors = [.. run.Afforded.Varying.Select(goal => goal.Errors())];
        return state
            .Terms.Skip(1)
            .Where(term => !term.IsLeftOut)
            .TakeWhile(term => errors.All(goal => IsWellKnown(goal[term.Level])))
            .Where(term => term.Samples.Samples * solveWork[term.Level] < Tuning.Gain * run.WorkLeft)
            .Select(term => term.Samples.AsIfAlone(solveWork[term.Level], kurtosis))
            .Select(alone => new ChainChange(run, level =>
                level == alone.Group.Level ? new(alone) : state.LinkFrom(level)
            ))
            .MinBy(change => change.Work)
            ?.Propose();
    }

    /// <summary>
    /// A new base starts afresh, and may never meet the events that the present one has met. Long tails that a
    /// polynomial explains are no such events.
    /// </summary>
    public static bool HasRareEvents(Standing standing) =>
        standing.Varying.Any(goal => goal.Terms[0] is { IsRough: true, Single.HasEvents: true });

    /// <summary>
    /// A correction that is left out is no longer sampled for the statistical error, and the bias is still judged by
    /// it. So its scatter must not come from rare events, seen or unseen. Those of a kurtosis κ come once in κ samples.
    /// </summary>
    private static bool IsWellKnown(TermError correction) =>
        correction.Seen is { Counts.Total: var samples, Single: { HasEvents: false } scatter }
        && samples >= UnseenEvent.RuleOfThree * scatter.Tails
        && correction.ShowsItsVariance(samples);
}
