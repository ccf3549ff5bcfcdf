using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Planning;

/// <summary>All that a planning rule may go by, after an iteration whose samples have all finished.</summary>
internal sealed class Situation(RunState state, IReadOnlyList<PlannedIteration> history, TimeSpan? timeLeft)
{
    private static readonly double[] PaperZeta = [1, 0.5, 0];

    private (Purchase Purchase, StopReason? Limit)? _buying;

    public RunState State => state;

    public Study Study => state.Study;

    /// <summary>The statistic behind each of the standing's goals.</summary>
    public IReadOnlyList<AccuracyTarget> Targets => field ??= [.. state.Targets.Where(target => !target.IsZero)];

    public Standing Standing =>
        field ??= Standing.Of(Study, state, Targets.Select(target => Goal.Of(target, state, target.Aim))) with
        {
            // Finer levels cannot mend a sum that does not telescope.
            MostLevels = state.Targets.All(target => target.IsTrusted) ? Study.LevelCount : state.Terms.Count,
        };

    public Budget Budget => field ??= Budget.Of(Study, Standing, timeLeft);

    /// <summary>The standing with its goals loosened as far as the budget needs.</summary>
    public Standing Afforded =>
        field ??= Budget.BrokenBy(Standing, Standing.Project()) is null
            ? Standing
            : BudgetBuyer.Afford(Standing, Budget);

    /// <summary>The samples that each term will have for those goals.</summary>
    public double[] AffordedTotals => field ??= Afforded.Project();

    public double WorkLeft => Afforded.AddedWork(AffordedTotals);

    /// <summary>Whether there are samples left that another method could save.</summary>
    public bool HasWorkLeft => !state.HasNoVariation && !Standing.Goals.All(goal => goal.IsSampled);

    /// <summary>
    /// Whether the mean's levels may be chosen anew. A fit for other questions weighs the levels itself.
    /// </summary>
    public bool MayChooseLevels => Study.IsAutomatic && !Study.FitsQuestions && HasWorkLeft;

    public bool IsMet => state.Targets.All(target => target.IsMet);

    /// <summary>The samples for the tolerance, or else for the least error within the limit that is met.</summary>
    public (Purchase Purchase, StopReason? Limit) Buying =>
        _buying ??= state.HasNoVariation ? (Purchase.Nothing(Standing), null) : Buy();

    /// <summary>The iteration for a purchase, or null if it is empty or beyond the budget.</summary>
    public Decision? Propose(Purchase? purchase, string reason)
    {
        if (purchase is null || purchase.IsEmpty(Standing) || purchase.Breaks(Standing, Budget) is not null)
        {
            return null;
        }

        var wanted = Standing.Terms.Select(term => term.Group).Zip(purchase.Allocations);
        int next = state.Terms.Count;
        return purchase.AddsLevel
            ? Continue([.. wanted, Standing.WarmUpOf(next)], Invariant($"{reason}, and level {next} for the bias"))
            : Continue(wanted, reason);
    }

    /// <summary>The iteration that takes some groups to their allocations.</summary>
    public Decision Continue(
        IEnumerable<(Group, Allocation)> wanted,
        string reason,
        IReadOnlyList<GroupWeights>? weights = null
    )
    {
        var plan = PlannedIteration.Of(Study, state.Groups, wanted, reason);
        plan = plan with
        {
            Frozen = Frozen.Nothing with
            {
                Weights = [.. weights ?? []],
                Stages = [.. Standing.Designs.OfType<IPlacingDesign>().SelectMany(design => Stages(design, plan))],
            },
        };
        return Verdict.TableOverflow(Study, plan, state.Terms.Count, state) is { } refusal
            ? new Decision(StopReason.SampleLimit, refusal)
            : Decision.Continue(plan);
    }

    // A point that an earlier plan has asked for keeps its law, since a job may still bring it.
    private IEnumerable<Stage> Stages(IPlacingDesign design, PlannedIteration plan) =>
        from target in plan.Targets
        let start = (long)history.Max(earlier => earlier.Targets.GetValueOrDefault(target.Key)?[design.Id].Points ?? 0)
        let end = (long)target.Value[design.Id].Points
        let parts = end > start ? design.Place(state, target.Key, end - start) : null
        where parts is not null
        select new Stage(target.Key.Level, target.Key.Rank, start, end, parts);

    private (Purchase Purchase, StopReason? Limit) Buy()
    {
        StopReason? limit = null;
        if (Budget != new Budget() && ToleranceBuyer.WithNeededLevels(Standing) is var needed)
        {
            limit = Budget.BrokenBy(needed, needed.Project());
        }

        if (limit is null)
        {
            var purchase = ToleranceBuyer.Next(Standing, [.. state.Terms.Select(term => Zeta(term.Level))]);
            limit = purchase.Breaks(Standing, Budget);
            if (limit is null || IsMet)
            {
                return (purchase, limit);
            }
        }

        return (BudgetBuyer.Next(Standing, Budget), limit);
    }

    /// <summary>A level's ζ, by the iterations that have sampled it under the present options.</summary>
    private double Zeta(int level)
    {
        var schedule = Study.Options.Zeta ?? (Study.Options.Algorithm == MlmcAlgorithm.FixedLevels ? [0] : PaperZeta);
        int done = history
            .Reverse()
            .TakeWhile(plan => plan.Settings == history[^1].Settings)
            .Count(plan => level < plan.Counts.Count && plan.Counts[level].Estimated is not null);
        return schedule[Math.Min(done, schedule.Count - 1)];
    }
}
