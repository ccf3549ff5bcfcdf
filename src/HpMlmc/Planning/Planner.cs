using HpMlmc.Planning.Rules;
using HpMlmc.Planning.Weighting;

namespace HpMlmc.Planning;

/// <summary>Proposes the next iteration with a reason, ends the run, or has nothing to ask for.</summary>
internal delegate Decision? PlanningRule(Situation situation);

/// <summary>
/// Decides what to sample next, or why to stop. With no budget of time it is a pure function of the samples and the
/// history.
/// </summary>
internal static class Planner
{
    // The first rule that asks for something decides. Small iterations that may change the method come before any
    // large purchase, which they may make needless.
    private static readonly PlanningRule[] Rules =
    [
        GivenInputs.End,
        WarmUp.TopUp,
        Verdict.Pilot,
        Verdict.Unrepresentable,
        FitSupport.GiveUp,
        FitSupport.Next,
        ModelChoice.WhereLevelsDiffer,
        BaseChoice.Propose,
        TryDesigns,
        ModelChoice.AmongListedModels,
        Verdict.OutOfReach,
        run =>
            run.Propose(run.Buying.Purchase, $"samples for the {(run.Buying.Limit is null ? "tolerance" : "budget")}"),
        run =>
            run.Study.Options.MaxUnseenShare is null
                ? null
                : run.Propose(UnseenSearch.Next(run), "samples for the share that may go unseen"),
        BeforeStopping(EventSearch.Next, "a search for events on levels that have shown too few"),
        BeforeStopping(CouplingSamples.Next, "a check that the coupling suits the variance"),
        BeforeStopping(VarianceDropCheck.Next, "a check of levels whose variance has dropped suddenly"),
    ];

    public static Decision Next(Situation run) =>
        Rules.Select(rule => rule(run)).FirstOrDefault(decision => decision is not null)
        ?? Verdict.Final(run.State, run.Buying.Limit);

    /// <summary>Buys the few samples by which a design shows what it gains.</summary>
    private static Decision? TryDesigns(Situation run) =>
        run
            .Standing.Designs.OfType<ITriedDesign>()
            .Where(_ => run.HasWorkLeft)
            .Select(design =>
                run.Propose(design.Trial(run.Afforded, run.AffordedTotals), $"a trial of {design.Description}")
            )
            .FirstOrDefault(decision => decision is not null);

    /// <summary>A run that has met its targets says converged, even if a limit has kept it from a purchase.</summary>
    private static PlanningRule BeforeStopping(Func<Situation, Purchase> check, string reason) =>
        run => run.Buying.Limit is null || run.IsMet ? run.Propose(check(run), reason) : null;
}
