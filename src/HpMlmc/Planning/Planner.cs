using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Sampling;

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
        study.Options.Sampling != SamplingMethod.MonteCarlo && study.Model.Inputs is not null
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
        var plan = Plan(null, [], InitialLevels);
        return Verdict.TableOverflow(study, plan, InitialLevels) is { } refusal
            ? throw new ArgumentException(refusal)
            : plan;
    }

    /// <summary>The step after an iteration whose samples have all finished.</summary>
    public Decision Next(RunState state, IReadOnlyList<PlannedIteration> history, TimeSpan? timeLeft)
    {
        var standing = Standing.Of(state, []);
        if (state.Levels.Count < InitialLevels || state.Terms.Where((level, l) => level.Samples < LeastWarmUp(l)).Any())
        {
            Allocation[] topUp =
            [
                .. standing.Levels.Select((level, l) => new Allocation(Allocator.AtLeast(level, LeastWarmUp(l)))),
            ];
            return Continue(state, Plan(state, topUp, InitialLevels));
        }

        if (_options.PilotSamples is not null)
        {
            return Verdict.Pilot(state, Allocator);
        }

        if (state.Demands.FirstOrDefault(demand => demand.Estimate.IsTooSmall && !demand.IsMet) is { } tiny)
        {
            throw new MlmcException(
                $"The error of {tiny.Name} is too small for a double. Give the quantity a smaller unit."
            );
        }

        Demand[] demands = [.. state.Demands.Where(demand => !demand.IsZero)];
        standing = standing with
        {
            Goals = [.. demands.Select(demand => Goal.Of(demand, state, demand.Aim))],
            // Finer levels cannot mend a sum that does not telescope.
            MostLevels = state.Demands.All(demand => demand.IsTrusted) ? standing.MostLevels : standing.Levels.Count,
        };
        var budget = Budget.Of(study, standing, timeLeft);
        if (study.IsAutomatic && ChangeOfMethod(state, standing, demands, budget) is { } change)
        {
            return Decision.Continue(change);
        }

        if (Verdict.OutOfReach(state, standing, budget, Allocator) is { } outOfReach)
        {
            return outOfReach;
        }

        (var purchase, var limit) = state.HasNoVariation
            ? (Purchase.Nothing(standing), null)
            : Buy(state, standing, budget, history);
        bool CanBuy(Purchase one) => !one.IsEmpty(standing) && one.Breaks(standing, budget) is null;

        // A run that has met its demands will say converged, even if a limit has kept it from a further purchase.
        if (!CanBuy(purchase) && (limit is null || state.Demands.All(demand => demand.IsMet)))
        {
            Purchase[] checks =
            [
                EventSearch.Next(standing, Allocator, budget),
                CouplingLook.Next(state, standing, Allocator, budget),
                FallLook.Next(standing, Allocator, budget),
            ];
            purchase = checks.FirstOrDefault(CanBuy, purchase);
        }

        return CanBuy(purchase)
            ? Continue(state, Plan(state, purchase.Allocations, standing.Levels.Count + (purchase.AddsLevel ? 1 : 0)))
            : Verdict.Final(state, limit, Allocator);
    }

    /// <summary>
    /// A small iteration that leaves out coarse levels or tries polynomials, or null. It comes before any large
    /// purchase, which it may make needless.
    /// </summary>
    private PlannedIteration? ChangeOfMethod(RunState state, Standing standing, Demand[] demands, Budget budget)
    {
        if (state.HasNoVariation || standing.Goals.All(goal => goal.IsSampled))
        {
            return null;
        }

        if (budget.BrokenBy(standing, Allocator.Project(standing)) is not null)
        {
            standing = new BudgetBuyer(Allocator, budget).Afford(standing, budget);
        }

        double[] totals = Allocator.Project(standing);
        var trial = FitTrial.Next(standing, totals, study.Model.Inputs!.Dimension);
        bool tries = !trial.IsEmpty(standing) && trial.Breaks(standing, budget) is null;

        // A base that has not had its first trial would look worse than it is.
        if (
            !(tries && standing.Levels[0].Sampled.FitPoints == 0 && trial.Allocations[0].Target.FitPoints > 0)
            && BaseChoice.Cheaper(state, standing, demands, Allocator) is var (level, rebased)
            && budget.BrokenBy(rebased, Allocator.Project(rebased)) is null
        )
        {
            return Rebase(state, level, rebased.Levels[0]);
        }

        return tries ? Plan(state, trial.Allocations, standing.Levels.Count) : null;
    }

    /// <summary>The plan that starts a new base, after any samples that an earlier try has left.</summary>
    private PlannedIteration Rebase(RunState state, int level, LevelCost alone)
    {
        double fitPoints = Math.Min(alone.Counts.FitPoints, alone.MostFitPoints);
        var begun = state.Parts.Except(state.Levels).FirstOrDefault(part => part.Layout.Level == level)?.Sampled;
        var target = new LevelTarget((begun?.Plain ?? 0) + study.WarmUp(0), FitPoints: (long)fitPoints);
        Allocation[] allocations =
        [
            new(target),
            .. state.Levels.Skip(1).Select(other => new Allocation(other.Sampled)),
        ];
        return PlannedIteration.Of(_settings, state.Parts, allocations, level);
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
                [.. standing.Levels.Select((_, l) => Zeta(history, state.Terms[l].Layout.Level))]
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
    private PlannedIteration Plan(RunState? state, IReadOnlyList<Allocation> allocations, int levelCount)
    {
        var further = Enumerable
            .Range(0, levelCount)
            .Skip(allocations.Count)
            .Select(level => new Allocation(Allocator.AtLeast(null, study.WarmUp(level))));
        return PlannedIteration.Of(_settings, state?.Parts ?? [], [.. allocations, .. further], state?.Base ?? 0);
    }
}
