using HpMlmc.Analysis;
using HpMlmc.Options;

namespace HpMlmc.Planning;

/// <summary>
/// Decides what to sample next, or why to stop. With no budget of time it is a pure function of the samples and the
/// history.
/// </summary>
internal sealed class Planner(Study study)
{
    // The fewest that show a ratio of two corrections.
    private const int StartLevels = 3;

    private static readonly double[] PaperZeta = [1, 0.5, 0];

    private readonly MlmcOptions _options = study.Options;
    private readonly string _settings = PlannedIteration.SettingsOf(study);

    public IAllocator Allocator { get; } =
        study.Options.Sampling == SamplingMethod.QuasiMonteCarlo
            ? new QuasiAllocator(study.Options.PilotSamples is not null)
            : new PlainAllocator(study.Options.Alpha, study.Options.MaxSamples ?? long.MaxValue);

    /// <summary>The levels that are sampled before any bias is judged.</summary>
    public int InitialLevels =>
        _options.PilotSamples?.Count
        ?? (
            _options.Algorithm == MlmcAlgorithm.FixedLevels || _options.FinestLevelIsTruth
                ? study.LevelCount
                : Math.Min(StartLevels, study.LevelCount)
        );

    /// <summary>The first iteration.</summary>
    /// <exception cref="ArgumentException">
    /// One of its levels cannot be built, or its samples are too many to keep.
    /// </exception>
    public PlannedIteration WarmUp()
    {
        study.Layout(InitialLevels - 1);
        var plan = Plan([], [], InitialLevels);
        return Verdict.TableOverflow(study, plan, InitialLevels) is { } refusal
            ? throw new ArgumentException(refusal)
            : plan;
    }

    /// <summary>The step after an iteration whose samples have all finished.</summary>
    public Decision Next(RunState state, IReadOnlyList<PlannedIteration> history, TimeSpan? timeLeft)
    {
        var standing = Standing.Of(state, []);
        if (
            state.Levels.Count < InitialLevels
            || state.Levels.Where((level, l) => level.Samples < LeastWarmUp(l)).Any()
        )
        {
            Allocation[] topUp =
            [
                .. standing.Levels.Select((level, l) => new Allocation(Allocator.AtLeast(level, LeastWarmUp(l)))),
            ];
            return Continue(state, Plan(standing.Levels, topUp, InitialLevels));
        }

        if (_options.PilotSamples is not null)
        {
            return Verdict.Pilot(state, Allocator);
        }

        standing = standing with
        {
            Goals =
            [
                .. state
                    .Demands.Where(demand => !demand.IsZero)
                    .Select(demand => Goal.Of(demand, state.Assumptions, demand.Aim)),
            ],

            // Finer levels cannot mend a sum that does not telescope.
            MostLevels = state.Demands.All(demand => demand.IsTrusted) ? standing.MostLevels : standing.Levels.Count,
        };
        var budget = Budget.Of(study, standing, timeLeft);
        if (Verdict.OutOfReach(state, standing, budget, Allocator) is { } outOfReach)
        {
            return outOfReach;
        }

        (var purchase, var limit) = state.HasNoVariation
            ? (Purchase.Nothing(standing), null)
            : Buy(state, standing, budget, history);
        if (purchase.IsEmpty(standing) && limit is null)
        {
            purchase = EventSearch.Next(standing, Allocator, budget.Samples);
            purchase = purchase.IsEmpty(standing) ? CouplingLook.Next(state, standing, Allocator) : purchase;
        }

        return purchase.IsEmpty(standing) || purchase.Breaks(standing, budget) is not null
            ? Verdict.Final(state, limit, Allocator)
            : Continue(
                state,
                Plan(standing.Levels, purchase.Allocations, standing.Levels.Count + (purchase.AddsLevel ? 1 : 0))
            );
    }

    private Decision Continue(RunState state, PlannedIteration plan) =>
        Verdict.TableOverflow(study, plan, state.Levels.Count) is { } refusal
            ? new Decision(StopReason.SampleLimit, refusal)
            : Decision.Continue(plan);

    /// <summary>
    /// Buys for the tolerance if the budget reaches it, and otherwise for the least error. It also names the limit met.
    /// </summary>
    private (Purchase Purchase, StopReason? Limit) Buy(
        RunState state,
        Standing standing,
        Budget budget,
        IReadOnlyList<PlannedIteration> history
    )
    {
        StopReason? limit = null;
        if (budget != new Budget() && ToleranceBuyer.WithNeededLevels(standing) is var needed)
        {
            limit = budget.BrokenBy(needed, Allocator.Project(needed));
        }

        if (limit is null)
        {
            var purchase = new ToleranceBuyer(Allocator).Next(
                standing,
                [.. standing.Levels.Select((_, l) => Zeta(history, l))]
            );
            limit = purchase.Breaks(standing, budget);
            if (limit is null || state.Demands.All(demand => demand.IsMet))
            {
                return (purchase, limit);
            }
        }

        return (new BudgetBuyer(Allocator, budget).Next(standing), limit);
    }

    /// <summary>A level's ζ, by the iterations that have sampled it under the present options.</summary>
    private double Zeta(IReadOnlyList<PlannedIteration> history, int level)
    {
        var schedule = _options.Zeta ?? (_options.Algorithm == MlmcAlgorithm.FixedLevels ? [0] : PaperZeta);
        int done = history
            .Reverse()
            .TakeWhile(plan => plan.Settings == _settings)
            .Count(plan => level < plan.Counts.Count && plan.Counts[level].Estimated is not null);
        return schedule[Math.Min(done, schedule.Count - 1)];
    }

    /// <summary>
    /// What a level must have before its statistics are used. Skipped samples or changed options can leave it short.
    /// </summary>
    private long LeastWarmUp(int level) =>
        level < (_options.PilotSamples?.Count ?? int.MaxValue) ? study.WarmUp(level) : 2;

    /// <summary>The plan for some levels' allocations, with the warm-up of further levels up to a count.</summary>
    private PlannedIteration Plan(
        IReadOnlyList<LevelCost> levels,
        IReadOnlyList<Allocation> allocations,
        int levelCount
    )
    {
        Allocation[] all =
        [
            .. Enumerable
                .Range(0, Math.Max(levelCount, allocations.Count))
                .Select(l =>
                    l < allocations.Count ? allocations[l] : new Allocation(Allocator.AtLeast(null, study.WarmUp(l)))
                ),
        ];
        var counts = all.Select(
            (allocation, l) =>
                new LevelPlan
                {
                    Before = levels.ElementAtOrDefault(l)?.Samples ?? 0,
                    Estimated = allocation.Size?.Estimated,
                    LowerBound = allocation.Size?.LowerBound,
                    Chosen = allocation.Target.Total() - (levels.ElementAtOrDefault(l)?.Skipped ?? 0),
                }
        );
        return new PlannedIteration(_settings, [.. all.Select(allocation => allocation.Target)], [.. counts]);
    }
}
