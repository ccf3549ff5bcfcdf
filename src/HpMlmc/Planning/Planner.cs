using HpMlmc.Analysis;
using HpMlmc.Options;

namespace HpMlmc.Planning;

/// <summary>Decides what to sample next, or why to stop. With no budget of time it is a pure function of the samples and the history.</summary>
internal sealed class Planner(Study study)
{
    private const int StartLevels = 3;

    // So many corrections in a row that do not shrink are no longer a coarse hierarchy finding its feet.
    private const int MostStalledLevels = 4;

    private static readonly double[] PaperZeta = [1, 0.5, 0];

    private readonly MlmcOptions _options = study.Options;
    private readonly string _settings = PlannedIteration.SettingsOf(study);

    public IAllocator Allocator { get; } =
        study.Options.Sampling == SamplingMethod.QuasiMonteCarlo ? new QuasiAllocator(study.Options.PilotSamples is not null) : new PlainAllocator();

    /// <summary>The levels that are sampled before any bias is judged.</summary>
    public int InitialLevels =>
        _options.PilotSamples?.Count ?? (_options.Algorithm == MlmcAlgorithm.FixedLevels ? study.LevelCount : Math.Min(StartLevels, study.LevelCount));

    /// <summary>The first iteration.</summary>
    public PlannedIteration WarmUp() => Plan(null, [], InitialLevels);

    /// <summary>The step after an iteration whose samples have all finished.</summary>
    public Decision Next(RunState state, IReadOnlyList<PlannedIteration> history, TimeSpan? timeLeft)
    {
        if (state.Levels.Count < InitialLevels || state.Levels.Where((level, l) => level.Samples < LeastWarmUp(l)).Any())
        {
            Allocation[] topUp = [.. state.Levels.Select((level, l) => new Allocation(Allocator.AtLeast(level, LeastWarmUp(l))))];
            return Decision.Continue(Plan(state, topUp, InitialLevels));
        }

        if (_options.PilotSamples is not null)
        {
            return Verdict.Pilot(state, Allocator);
        }

        var budget = new Budget(state, timeLeft);
        IReadOnlyList<Goal> goals = Goal.Of(state);
        double[] projected = Allocator.Project(state, goals);
        StopReason? limit = budget.BrokenBy(projected);
        if (limit is not null)
        {
            goals = budget.Afford(goals, Allocator);
            projected = Allocator.Project(state, goals);
        }

        if (Verdict.OutOfReach(state, budget, projected, Allocator) is { } outOfReach)
        {
            return outOfReach;
        }

        // A budget runs out before the sampling is done, so a level that its error will need must come first.
        bool wantsLevel = goals.Any(goal => !goal.IsResolved && goal.Quantity.Bias.StalledLevels < MostStalledLevels)
            && state.Levels.Count < study.LevelCount
            && state.Quantities.All(quantity => quantity.Mismatches.Count == 0);
        StopReason? levelLimit = wantsLevel ? budget.BrokenByNewLevel(WarmUpCount(state.Levels.Count)) : null;
        bool canAddLevel = wantsLevel && levelLimit is null;
        bool levelFirst = canAddLevel && limit is not null && goals.All(goal => goal.Quantity.StatisticalError <= goal.Quantity.Bias.Size / 2 || goal.IsResolved);

        IReadOnlyList<Allocation> allocations = Allocate(state, history, goals, budget, limit is not null, out StopReason? guardLimit);
        if (!levelFirst && Adds(state, allocations))
        {
            // A level that is sure to be needed warms up alongside, which saves trips through a queue.
            bool isSure = canAddLevel && limit is null && _options.MaxWork is null && goals.Any(goal => goal.IsSurelyBiased(study.Model.BiasDecay));
            return Decision.Continue(Plan(state, allocations, isSure ? allocations.Count + 1 : 0));
        }

        if (canAddLevel)
        {
            Allocation[] kept = [.. allocations.Select((allocation, l) => allocation with { Target = state.Levels[l].Sampled })];
            return Decision.Continue(Plan(state, kept, kept.Length + 1));
        }

        return Verdict.Final(state, limit ?? levelLimit ?? guardLimit, Allocator);
    }

    private static bool Adds(RunState state, IEnumerable<Allocation> allocations) =>
        allocations.Where((allocation, l) => allocation.Target != state.Levels[l].Sampled).Any();

    /// <summary>The samples that the goals and the guards ask for, as far as the budget allows.</summary>
    private IReadOnlyList<Allocation> Allocate(
        RunState state, IReadOnlyList<PlannedIteration> history, IReadOnlyList<Goal> goals, Budget budget, bool isLimited, out StopReason? limit)
    {
        double[] Counts(IEnumerable<Allocation> some) =>
            [.. some.Zip(state.Levels, (allocation, level) => (double)(level.Samples + allocation.Target.Total() - level.Sampled.Total()))];

        IReadOnlyList<Allocation> wanted = Allocator.Allocate(state, goals, [.. state.Levels.Select((_, l) => Zeta(history, l))]);
        limit = budget.BrokenBy(Counts(wanted));
        if (limit is not null || (isLimited && budget.Added(Counts(wanted), level => level.Work) < 0.01 * state.TotalWork))
        {
            // The last percent of a budget is not worth an iteration.
            wanted = [.. wanted.Select((allocation, l) => allocation with { Target = state.Levels[l].Sampled })];
        }

        long[] least = SampleGuards.LeastCounts(state, goals, Allocator);
        if (goals.All(goal => goal.IsSampled && (goal.IsResolved || goal.Quantity.Bias.Size is null)))
        {
            foreach (int level in goals.SelectMany(goal => goal.Quantity.Bias.Doubtful))
            {
                least[level] = Math.Max(least[level], 2 * state.Levels[level].Samples);
            }
        }

        Allocation[] guarded = [.. wanted.Select((allocation, l) => allocation with
        {
            Target = allocation.Target.AtLeast(Allocator.AtLeast(state.Levels[l], Math.Min(least[l], _options.MaxSamples ?? long.MaxValue))),
        })];
        return budget.BrokenBy(Counts(guarded)) is null ? guarded : wanted;
    }

    /// <summary>A level's ζ, by the iterations that have sampled it under the present options.</summary>
    private double Zeta(IReadOnlyList<PlannedIteration> history, int level)
    {
        IReadOnlyList<double> schedule = _options.Zeta ?? (_options.Algorithm == MlmcAlgorithm.FixedLevels ? [0] : PaperZeta);
        int done = history.Reverse()
            .TakeWhile(plan => plan.Settings == _settings)
            .Count(plan => level < plan.Counts.Count && plan.Counts[level].Estimated is not null);
        return schedule[Math.Min(done, schedule.Count - 1)];
    }

    private long WarmUpCount(int level) =>
        Math.Min(_options.PilotSamples?[level] ?? _options.WarmUp[Math.Min(level, _options.WarmUp.Count - 1)], _options.MaxSamples ?? long.MaxValue);

    /// <summary>What a level must have before its statistics are used. Skipped samples or changed options can leave it short.</summary>
    private long LeastWarmUp(int level) => level < (_options.PilotSamples?.Count ?? int.MaxValue) ? WarmUpCount(level) : 2;

    /// <summary>The plan for some levels' allocations, with the warm-up of further levels up to a count.</summary>
    private PlannedIteration Plan(RunState? state, IReadOnlyList<Allocation> allocations, int levelCount)
    {
        Allocation[] all = [.. Enumerable.Range(0, Math.Max(levelCount, allocations.Count))
            .Select(l => l < allocations.Count ? allocations[l] : new Allocation(Allocator.AtLeast(null, WarmUpCount(l))))];
        IEnumerable<LevelPlan> counts = all.Select((allocation, l) =>
        {
            LevelState? level = state?.Levels.ElementAtOrDefault(l);
            return new LevelPlan
            {
                Before = level?.Samples ?? 0,
                Estimated = allocation.Size?.Estimated,
                LowerBound = allocation.Size?.LowerBound,
                Chosen = allocation.Target.Total() - (level?.Pooled.Skipped ?? 0),
            };
        });
        return new PlannedIteration(_settings, [.. all.Select(allocation => allocation.Target)], [.. counts]);
    }
}
