using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Planning.Weighting;

/// <summary>A sum over other links than the present ones, and the work that it would still take.</summary>
internal sealed class ChainChange
{
    private readonly Situation _run;
    private readonly Func<int, Link> _linkFrom;
    private readonly Term[] _terms;
    private readonly Standing _changed;
    private readonly double[] _totals;

    /// <summary>A link that is new has samples that only show what its own would be like.</summary>
    public ChainChange(Situation run, Func<int, Link> linkFrom)
    {
        (_run, _linkFrom, _terms) = (run, linkFrom, Term.Chain(run.State.Corrections, linkFrom));
        Goal GoalOf(Goal goal, AccuracyTarget target) =>
            goal with
            {
                Terms = [.. _terms.Select(target.Estimate.Observe)],
                FormerBase = goal.Terms[0],
            };
        _changed = run.Afforded.With([.. _terms.Select(CostOf)], [.. run.Afforded.Goals.Zip(run.Targets, GoalOf)]);
        _totals = _changed.Project();
    }

    public double Work => _changed.AddedWork(_totals);

    /// <summary>
    /// Starts the new groups, if that saves enough and is within the budget. Their warm-up comes after any samples that
    /// an earlier try has left.
    /// </summary>
    public Decision? Propose()
    {
        // The truth alone is the method that needs no trust, so any clear gain is enough for it.
        double gain = _terms.Count(InSum) == 1 && _run.Study.Options.FinestLevelIsTruth ? 1 : Tuning.Gain;
        if (Work >= gain * _run.WorkLeft || _run.Budget.BrokenBy(_changed, _totals) is not null)
        {
            return null;
        }

        GroupState[] started = [.. _terms.Select(term => term.Samples).Except(_run.State.Groups)];
        var weighted = started.Select(like => like.Group).Where(group => group.IsWeighted);
        GroupWeights Frozen(Group group) => new(group.Level, group.Coarse!.Value, _linkFrom(group.Level).Weights!);
        string reason = $"the levels that pay: {string.Join(", ", _terms.Where(InSum).Select(term => term.Level))}";
        return started.Length == 0 ? null : _run.Continue(started.Select(Start), reason, [.. weighted.Select(Frozen)]);
    }

    private static bool InSum(Term term) => !term.IsLeftOut;

    private (Group, Allocation) Start(GroupState like)
    {
        var foreseen = _changed.Designs.Select(one => (one.Id, one.OnNewBase(like.Group, like.Counts[one.Id])));
        var warmedUp = _run.State.Sampled(like.Group).Plus(IInputDesign.Independent, WarmUp(like.Group));
        return (like.Group, new(SampleCounts.Of(foreseen).AtLeast(warmedUp)));
    }

    // A new base must have the samples to meet any rare values that the present one has met.
    private double WarmUp(Group group) =>
        _run
            .Afforded.Varying.Select(goal =>
                group.Coarse is null ? Math.Ceiling(Tuning.Visits * goal.Terms[0].Single.Tails) : 0
            )
            .Append(_run.Study.WarmUp(group))
            .Max();

    private TermCost CostOf(Term term)
    {
        var (cost, paired) = (TermCost.Of(term.Samples), _run.State.Corrections[term.Level]);
        var counts = cost.Counts.AtLeast(SampleCounts.Independent(WarmUp(cost.Group)));
        double seconds = cost.Work * paired.Pooled.MeanSeconds / paired.Work;
        bool isNew = !_run.State.Groups.Contains(term.Samples);
        return isNew ? new(cost.Group, SampleCounts.None, counts, cost.Work) { Seconds = seconds } : cost;
    }
}
