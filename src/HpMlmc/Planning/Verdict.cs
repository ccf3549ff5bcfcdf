using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Results;

namespace HpMlmc.Planning;

/// <summary>Says why a run stops, and what to do about it.</summary>
internal static class Verdict
{
    // Past these, a plan with no budget is out of reach: on this machine's threads, and on a cluster.
    private const double LocalReachInHours = 7 * 24;
    private const double ExecutorReachInCoreHours = 1e7;

    public static Decision Pilot(RunState state, IAllocator allocator) =>
        new(StopReason.Pilot, $"The pilot run has its samples.{Cost(state, allocator)}");

    /// <summary>
    /// Stops a plan that would take over a week here even at the pace of the quickest sample, unless a budget bounds
    /// it.
    /// </summary>
    public static Decision? OutOfReach(RunState state, Standing standing, Budget budget, IAllocator allocator)
    {
        if (budget.Work is not null || budget.CoreSeconds is not null)
        {
            return null;
        }

        double[] totals = [.. allocator.Project(standing).Select(total => Math.Min(total, budget.Samples ?? total))];
        double reach = state.Study.Options.Executor is null
            ? LocalReachInHours * state.Study.Workers
            : ExecutorReachInCoreHours;
        return
            totals.Max() < Study.MostSamples
            && standing.Added(totals, level => level.FastestSeconds) <= TimeSpan.SecondsPerHour * reach
            ? null
            : new Decision(
                StopReason.OutOfReach,
                $"The tolerance is out of reach.{Cost(state, allocator)} Loosen it, or set a budget of work or time "
                    + "to go as far as that allows."
            );
    }

    /// <summary>The verdict when there is nothing more to buy.</summary>
    /// <param name="state">The run.</param>
    /// <param name="limit">The limit that kept samples or a level from being added, if any did.</param>
    /// <param name="allocator">Projects the cost.</param>
    public static Decision Final(RunState state, StopReason? limit, IAllocator allocator)
    {
        if (state.HasNoVariation)
        {
            return new Decision(StopReason.NoVariation, NoVariation(state, state.Quantities[0]));
        }

        Demand[] open = [.. state.Demands.Where(demand => !demand.IsMet)];
        if (open.Length == 0)
        {
            return new Decision(StopReason.Converged, Converged(state));
        }

        if (Array.Find(open, demand => !demand.IsTrusted) is { } broken)
        {
            return new Decision(
                StopReason.InconsistentLevels,
                $"The levels of {broken.Name} do not form a telescoping sum, so its error cannot be trusted."
            );
        }

        if (Array.Find(open, demand => !demand.IsZero) is not { } unresolved)
        {
            return new Decision(
                StopReason.MeanIsZero,
                $"The estimate of {open[0].Name} cannot be told from zero, so no relative tolerance can be met. Give "
                    + "it an absolute one."
            );
        }

        return limit is { } reason ? Limited(state, reason, allocator) : Biased(state, unresolved);
    }

    public static Decision Limited(RunState state, StopReason reason, IAllocator allocator)
    {
        string what = reason switch
        {
            StopReason.WorkBudget => "The budget of work is spent, or too little is left for a further step.",
            StopReason.TimeBudget => "The budget of time is spent, or too little is left for a further step.",
            _ => "A level needs more samples than it may have.",
        };

        // The projected cost is that of the statistical error, so it says nothing if that is already met.
        bool lacksOnlyBias = state.Demands.All(demand => demand.Estimate.Error.Statistical <= demand.Allowed?.Sampling);
        return new Decision(
            reason,
            what + (lacksOnlyBias ? " Only the bias is still in doubt." : Cost(state, allocator))
        );
    }

    /// <summary>Why a plan's samples cannot be kept, or null if they can.</summary>
    /// <param name="study">The study.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="builtLevels">The levels whose size is known. A further one counts as the last of them.</param>
    public static string? TableOverflow(Study study, PlannedIteration plan, int builtLevels)
    {
        double numbers = plan
            .Targets.Select(
                (target, level) => (double)target.Total() * (study.Row(Math.Min(level, builtLevels - 1))?.Width ?? 0)
            )
            .Sum();
        return numbers <= TableShape.MostNumbers
            ? null
            : $"The table of samples would need {Format.Number(numbers)} numbers, and may hold "
                + $"{Format.Number(TableShape.MostNumbers)}. Loosen the tolerance, or keep less. If it is a "
                + "quantile's, check that it does not lie in a gap between two values.";
    }

    /// <summary>What can be said of a quantity whose samples are all equal, by the rule of three.</summary>
    public static string NoVariation(RunState state, QuantityState quantity) =>
        $"Every sample of '{quantity.Name}' is equal. It may be constant, but an event rarer than "
        + $"3/{state.Levels[0].Samples} cannot be excluded. If one is expected, raise the warm-up.";

    private static string Converged(RunState state) =>
        state.Assumptions.Truth is { } level
            ? $"The statistical error is within the tolerance. Level {level} was declared the truth, so its own error "
                + "is not counted."
            : "The statistical error and the bias are each within their share of the tolerance.";

    private static Decision Biased(RunState state, Demand demand)
    {
        int levels = state.Levels.Count;
        const string Truth = "set FinestLevelIsTruth if the mean on the finest level is what you want";
        return demand.Estimate.Error.Bias switch
        {
            { Posterior: not null } when demand.IsBlurred => new Decision(
                StopReason.OutOfLevels,
                $"The rounding that the solver states is too large for the tolerance of {demand.Name}. Give level "
                    + Invariant($"{Math.Max(levels - 2, 0)} and the finer ones more precision, state less rounding ")
                    + "if that is true, or loosen the tolerance."
            ),
            { Size: not null } => new Decision(
                StopReason.OutOfLevels,
                $"After all {levels} levels the bias of {demand.Name} may be more than its share of the tolerance. "
                    + $"Add finer levels, loosen the tolerance, or {Truth}."
            ),
            { Posterior: null } => new Decision(
                StopReason.OutOfLevels,
                $"{(levels == 1 ? "One level" : "Two levels")} cannot bound the bias, so only the statistical error "
                    + $"is known. Use three levels or more, or {Truth}."
            ),
            _ => new Decision(
                StopReason.BiasNotShrinking,
                $"The corrections to {demand.Name} do not shrink over {levels} levels, so its bias is unknown. "
                    + "Check that the solver converges, or add finer levels. If they are all far below the tolerance, "
                    + $"start from a coarser level, or {Truth}."
            ),
        };
    }

    private static string Cost(RunState state, IAllocator allocator) =>
        Projection.Of(state, allocator) is { } cost ? $" On these levels the tolerance takes about {cost} in all." : "";
}
