using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Results;

namespace HpMlmc.Planning;

/// <summary>Says why a run stops, and what to do about it.</summary>
internal static class Verdict
{
    private const double LocalReachInHours = 7 * 24;

    public static Decision Pilot(RunState state, IAllocator allocator) =>
        new(StopReason.Pilot, $"The pilot run has its samples.{Cost(state, allocator)}");

    /// <summary>Stops a plan that would take over a week here even at the pace of the quickest sample, unless a budget allows it.</summary>
    public static Decision? OutOfReach(RunState state, Budget budget, double[] counts, IAllocator allocator)
    {
        MlmcOptions options = state.Study.Options;
        double reach = options.Executor?.ReachInCoreHours ?? LocalReachInHours * state.Study.Workers;
        bool hasBudget = options.MaxWork is not null || options.MaxTime is not null;
        if (counts.Max() < Study.MostSamples && (hasBudget || budget.Added(counts, level => level.Pooled.FastestSeconds) <= 3600 * reach))
        {
            return null;
        }

        return new Decision(
            StopReason.OutOfReach,
            $"The tolerance is out of reach.{Cost(state, allocator)} Loosen it, or set a budget of work or time to go as far as that allows.");
    }

    /// <summary>The verdict when there is nothing more to sample.</summary>
    /// <param name="state">The run.</param>
    /// <param name="limit">The limit that kept samples or a level from being added, if any did.</param>
    /// <param name="allocator">Projects the cost.</param>
    public static Decision Final(RunState state, StopReason? limit, IAllocator allocator)
    {
        QuantityState[] open = [.. state.Quantities.Where(quantity => !quantity.Converged)];
        if (open.Length == 0)
        {
            return new Decision(StopReason.Converged, "The statistical error and the bias are each within half the tolerance.");
        }

        if (Array.Find(open, quantity => quantity.Mismatches.Count > 0) is { } broken)
        {
            return new Decision(
                StopReason.InconsistentLevels, $"The levels of '{broken.Name}' do not form a telescoping sum, so its error cannot be trusted.");
        }

        QuantityState? unresolved = Array.Find(open, quantity => !quantity.HasNoVariation && !quantity.HasZeroMean);
        if (unresolved is null)
        {
            return open[0].HasNoVariation ? NoVariation(state, open[0]) : ZeroMean(open[0]);
        }

        return limit is { } reason ? Limited(state, reason, allocator) : Biased(state, unresolved);
    }

    public static Decision Limited(RunState state, StopReason reason, IAllocator allocator)
    {
        string what = reason switch
        {
            StopReason.WorkBudget => "The budget of work is spent.",
            StopReason.TimeBudget => "The budget of time is spent.",
            _ => "A level needs more samples than it may have.",
        };
        return new Decision(reason, what + Cost(state, allocator));
    }

    private static Decision NoVariation(RunState state, QuantityState quantity) => new(
        StopReason.NoVariation,
        $"Every sample of '{quantity.Name}' is equal. It may be constant, but an event rarer than 3/{state.Levels[0].Samples} cannot be "
        + "excluded. If one is expected, raise the warm-up.");

    private static Decision ZeroMean(QuantityState quantity) => new(
        StopReason.MeanIsZero,
        $"The mean of '{quantity.Name}' cannot be told from zero, so no relative tolerance can be met. Give it an absolute one.");

    private static Decision Biased(RunState state, QuantityState quantity)
    {
        int levels = state.Levels.Count;
        return quantity.Bias switch
        {
            { Size: { } bias } => new Decision(
                StopReason.OutOfLevels,
                $"After all {levels} levels the bias of '{quantity.Name}' is about {Format.Number(bias)}, more than half the tolerance. "
                + "Add finer levels, or loosen the tolerance."),
            { Decay: null } => new Decision(
                StopReason.OutOfLevels,
                $"{(levels == 1 ? "One level" : "Two levels")} cannot bound the bias, so only the statistical error is known. "
                + "Use three levels or more."),
            _ => new Decision(
                StopReason.BiasNotShrinking,
                $"The corrections to '{quantity.Name}' do not shrink over {levels} levels, so its bias is unknown. "
                + "Check that the solver converges, or add finer levels."),
        };
    }

    private static string Cost(RunState state, IAllocator allocator) =>
        Projection.Of(state, allocator) is { } cost ? $" On these levels the tolerance takes about {cost} in all." : "";
}
