using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>What the finished samples of a run say. Plans and results are pure functions of it.</summary>
internal sealed class RunState
{
    public RunState(Study study, SampleLedger ledger, int levelCount, GroupCache? cache = null)
    {
        (Study, cache) = (study, cache ?? new GroupCache());
        var sampled = Enumerable
            .Range(0, levelCount)
            .Select(level => ledger.Blocks(level).Where(block => block.Count > 0).ToArray())
            .Where(blocks => blocks.Length > 0);
        bool reported =
            sampled.Any()
            && sampled.All(level =>
                level.All(block => block.HasReportedWork) && level.Any(block => block.Cost(reported: true).Mean > 0)
            );
        WorkUnit = reported || study.Options.WorkPerLevel is not null ? study.Model.WorkUnit : WorkUnits.Seconds;

        var groups = Enumerable
            .Range(0, levelCount)
            .Select(Group.Correction)
            .Union(ledger.Streams.Select(stream => stream.Group).Where(group => group.Level < levelCount));
        Groups = [.. groups.Select(group => cache.Of(study, ledger, group, reported))];
        Corrections = [.. Groups.Take(levelCount)];
        Terms = Term.Chain(Corrections, LinkFrom);

        GroupState[] reached = [.. Corrections.TakeWhile(level => level.Samples > 0)];
        Assumptions = new BiasAssumptions(
            [.. reached.Select(level => level.Layout.Info)],
            study.Model.BiasDecay,
            study.Options.FinestLevelIsTruth ? study.LevelCount - 1 : null,
            Refinement.LooksLinear(GroupState.SolveWork(study, reached))
        );
        Quantities = [.. study.Model.Quantities.Select((_, index) => new QuantityState(this, reached, index))];
    }

    public Study Study { get; }

    /// <summary>All samples that were paid for: each level's correction in turn, and then any other groups.</summary>
    public IReadOnlyList<GroupState> Groups { get; }

    /// <summary>
    /// One term for each level. The first is the base, a level alone, which may be above 0. The estimate rests on those
    /// below the first level with no sample.
    /// </summary>
    public IReadOnlyList<Term> Terms { get; }

    public IReadOnlyList<GroupState> Corrections { get; }

    /// <summary>The groups that are no term, such as an earlier base.</summary>
    public IEnumerable<GroupState> Abandoned => Groups.Except(Terms.Select(term => term.Samples));

    public BiasAssumptions Assumptions { get; }

    public IReadOnlyList<QuantityState> Quantities { get; }

    public IEnumerable<AccuracyTarget> Targets => Quantities.SelectMany(quantity => quantity.Targets);

    /// <summary>
    /// Whether no input has changed any result yet, so that nothing gives a scale to an error. One constant quantity
    /// beside others is merely constant, a probability has its own scale, and a tail must be looked at first.
    /// </summary>
    public bool HasNoVariation =>
        Quantities.All(quantity => quantity.HasNoVariation)
        && !Targets.Any(target =>
            target.Estimate.Samples is [{ JumpSize: > 0 }, ..] || target.Needs?.Unlooked.Count > 0
        );

    public Coverage Coverage => field ??= new(this);

    public string WorkUnit { get; }

    public double TotalWork => Groups.Sum(group => group.Spent);

    /// <summary>The term in which a level is the finer one, or null if the level is left out.</summary>
    public int? TermOf(int level) =>
        level == Terms[0].Level ? 0
        : level > 0 && !Terms[level].IsLeftOut ? level
        : null;

    /// <summary>The group by which the sum goes on from a level: alone, weighted, or its correction.</summary>
    /// <remarks>
    /// A new group takes over only with its warm-up, so that a run which is cut short keeps its estimate. The usual
    /// warm-up is always enough, or resuming with a larger one would go back to the old group.
    /// </remarks>
    public Link LinkFrom(int level)
    {
        var taken = Groups
            .Where(state => state.Group.Level == level && !state.Group.IsCorrection && !Study.NeedsOrdinarySamples)
            .FirstOrDefault(state =>
                state.Counts.Total > 1 && state.Counts.Total + state.Skipped >= Study.UsualWarmUp(state.Group)
            );
        return taken is null ? new(Corrections[level]) : new(taken, Study.Frozen.WeightsOf(taken.Group));
    }

    /// <summary>The samples of a level's term that can answer every question which rests on a table.</summary>
    public long Usable(int level) =>
        (
            Study.NeedsOrdinarySamples && Study.AskedTable is { } asked
                ? Corrections[level].Table(Study, asked)
                : Terms[level].Samples
        ).Samples;

    public GroupState? Find(Group group) => Groups.FirstOrDefault(state => state.Group == group);

    /// <summary>How far a group has been sampled.</summary>
    public SampleCounts Sampled(Group group) => Find(group)?.Sampled ?? SampleCounts.None;
}
