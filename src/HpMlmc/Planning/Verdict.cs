using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Results;

namespace HpMlmc.Planning;

/// <summary>Says why a run stops, and what to do about it.</summary>
internal static class Verdict
{
    // Past these, a plan with no budget is out of reach: on this machine's threads, and on a cluster.
    private const double LocalReachInHours = 7 * 24;
    private const double ExecutorReachInCoreHours = 1e7;

    public static Decision? Pilot(Situation run) =>
        run.Study.Options.PilotSamples is null
            ? null
            : new(StopReason.Pilot, $"The pilot run has its samples.{Cost(run.State)}");

    /// <exception cref="MlmcException">An error is beyond the range of a double.</exception>
    public static Decision? Unrepresentable(Situation run) =>
        run.State.Targets.FirstOrDefault(target => target.Estimate.IsTooSmall && !target.IsMet) is { } tiny
            ? throw new MlmcException(
                $"The error of {tiny.Name} is too small for a double. Give the quantity a smaller unit."
            )
            : null;

    /// <summary>
    /// Stops a plan that would take over a week here even at the pace of the quickest sample, unless a budget bounds
    /// it.
    /// </summary>
    public static Decision? OutOfReach(Situation run)
    {
        var (state, standing, budget) = (run.State, run.Standing, run.Budget);
        if (budget.Work is not null || budget.CoreSeconds is not null)
        {
            return null;
        }

        // How fast a fit will gain cannot be foretold, and its points are few.
        standing = standing with { Goals = [.. standing.Goals.Where(goal => !goal.IsFitted)] };
        double[] totals = [.. standing.Project().Select(total => Math.Min(total, budget.Samples ?? total))];
        double reach = state.Study.Options.Executor is null
            ? LocalReachInHours * state.Study.Workers
            : ExecutorReachInCoreHours;
        const string Remedy = "Loosen it, or set a budget of work or time to go as far as that allows.";
        double hours = standing.Added(totals, level => level.FastestSeconds) / TimeSpan.SecondsPerHour;
        return totals.Max() < Study.MostSamples && hours <= reach
            ? null
            : new(StopReason.OutOfReach, $"The tolerance is out of reach.{Cost(state)} {Remedy}{Advice(state.Study)}");
    }

    /// <summary>The verdict when there is nothing more to buy, or a limit forbids it.</summary>
    public static Decision Final(RunState state, StopReason? limit)
    {
        if (state.HasNoVariation)
        {
            return new Decision(StopReason.NoVariation, NoVariation(state, state.Quantities[0]));
        }

        if (!state.Targets.Any())
        {
            return new Decision(
                StopReason.NoVariation,
                "Every quantity that is asked about is constant but for rounding, and so has no Sobol′ indices."
            );
        }

        AccuracyTarget[] open = [.. state.Targets.Where(target => !target.IsMet)];
        if (open.Length == 0)
        {
            var options = state.Study.Options;
            return options.MaxUnseenShare is null || state.Coverage.Lacking == 0
                ? new Decision(StopReason.Converged, Converged(state))
                : new Decision(
                    options.MaxWork is not null ? StopReason.WorkBudget
                        : options.MaxTime is not null ? StopReason.TimeBudget
                        : StopReason.SampleLimit,
                    "The tolerance is met, but a limit forbids the solves that MaxUnseenShare takes."
                );
        }

        if (Array.Find(open, target => !target.IsTrusted) is { } broken)
        {
            return new Decision(
                StopReason.InconsistentLevels,
                $"The levels of {broken.Name} do not form a telescoping sum, so its error cannot be trusted."
            );
        }

        if (Array.Find(open, target => !target.IsZero) is not { } unresolved)
        {
            return Array.Exists(open, target => target.IsUnseenEvent)
                ? new Decision(
                    StopReason.OutOfReach,
                    $"The tolerance is out of reach.{Cost(state)}{Advice(state.Study)}"
                )
                : new Decision(
                    StopReason.MeanIsZero,
                    $"The estimate of {open[0].Name} cannot be told from zero, so no relative tolerance can be met. "
                        + "Give it an absolute one."
                );
        }

        return limit is { } reason ? Limited(state, reason) : Biased(state, unresolved);
    }

    public static Decision Limited(RunState state, StopReason reason)
    {
        string what = reason switch
        {
            StopReason.WorkBudget => "The budget of work is spent, or too little is left for a further step.",
            StopReason.TimeBudget => "The budget of time is spent, or too little is left for a further step.",
            _ => "A level needs more samples than it may have.",
        };

        // The projected cost is that of the statistical error, so it says nothing if that is already met.
        bool lacksOnlyBias = state.Targets.All(target => target.Estimate.Error.Statistical <= target.Allowed?.Sampling);
        return new Decision(reason, what + (lacksOnlyBias ? " Only the bias is still in doubt." : Cost(state)));
    }

    /// <summary>Why a plan's samples cannot be kept, if so. A level that is not built counts as the last one.</summary>
    public static string? TableOverflow(Study study, PlannedIteration plan, int builtLevels, RunState? state)
    {
        double Rowless(Group group) =>
            state?.Find(group)?.Blocks.Sum(held => held.Block.Count - held.Block.Rows.Count) ?? 0;
        int Width(Group group) => study.Row(Math.Min(group.Level, builtLevels - 1))?.Width ?? 0;
        double numbers = plan.Targets.Sum(target => (target.Value.Total - Rowless(target.Key)) * Width(target.Key));
        return numbers <= TableShape.MostNumbers
            ? null
            : $"The table of samples would need {Format.Number(numbers)} numbers, and may hold "
                + $"{Format.Number(TableShape.MostNumbers)}. Loosen the tolerance, or keep less. If it is a "
                + "quantile's, check that it does not lie in a gap between two values."
                + Advice(study);
    }

    /// <summary>What can be said of a quantity whose samples are all equal, by the rule of three.</summary>
    public static string NoVariation(RunState state, QuantityState quantity) =>
        $"Every sample of '{quantity.Name}' is equal. It may be constant, but an event rarer than "
        + $"3/{state.Corrections[0].Samples} cannot be excluded. If one is expected, raise the warm-up.";

    private static string Advice(Study study) =>
        study is { Options.Sampling: not SamplingMethod.Auto, Model.Inputs: not null }
        && study.Options.Statistics.Any(one => one.NeedsRows)
            ? " SamplingMethod.Auto answers such questions from far fewer solves."
            : "";

    private static string Converged(RunState state) =>
        state.Assumptions.Truth is { } level
            ? $"The statistical error is within the tolerance. Level {level} was declared the truth, so its own error "
                + "is not counted."
            : "The statistical error and the bias are each within their share of the tolerance.";

    private static Decision Biased(RunState state, AccuracyTarget target)
    {
        int levels = state.Corrections.Count;
        const string Truth = "set FinestLevelIsTruth if the mean on the finest level is what you want";
        return target.Estimate.Error.Bias switch
        {
            { Posterior: not null } when target.IsHiddenByRounding => new Decision(
                StopReason.OutOfLevels,
                $"The rounding that the solver states is too large for the tolerance of {target.Name}. Give level "
                    + Invariant($"{Math.Max(levels - 2, 0)} and the finer ones more precision, state less rounding ")
                    + "if that is true, or loosen the tolerance."
            ),
            { Size: not null } => new Decision(
                StopReason.OutOfLevels,
                $"After all {levels} levels the bias of {target.Name} may be more than its share of the tolerance. "
                    + $"Add finer levels, loosen the tolerance, or {Truth}."
            ),
            { Posterior: null } => new Decision(
                StopReason.OutOfLevels,
                $"{(levels == 1 ? "One level" : "Two levels")} cannot bound the bias, so only the statistical error "
                    + $"is known. Use three levels or more, or {Truth}."
            ),
            _ => new Decision(
                StopReason.BiasNotShrinking,
                $"The corrections to {target.Name} do not shrink over {levels} levels, so its bias is unknown. "
                    + "Check that the solver converges, or add finer levels. If they are all far below the tolerance, "
                    + $"start from a coarser level, or {Truth}."
            ),
        };
    }

    private static string Cost(RunState state) =>
        state.Targets.FirstOrDefault(target => target.IsUnseenEvent) is { } unseen
            ? $" No sample has met the event behind {unseen.Name}, so the work that a relative tolerance takes is not "
                + "known. Check the threshold, or give an absolute tolerance."
        : Projection.Of(state) is { } cost ? $" On these levels the tolerance takes about {cost} in all."
        : "";
}
