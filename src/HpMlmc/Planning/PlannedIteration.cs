using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>An iteration's plan: what to sample, and the counts that led to it.</summary>
/// <param name="Settings">The options that shaped the plan. When they change, the ζ schedule starts again.</param>
/// <param name="Targets">What each group will have afterwards. Every level's correction is among them.</param>
/// <param name="Counts">The counts for the history.</param>
internal sealed record PlannedIteration(
    string Settings,
    IReadOnlyDictionary<Group, SampleCounts> Targets,
    IReadOnlyList<LevelPlan> Counts
)
{
    /// <summary>Why it was made, in words for the user.</summary>
    public string? Reason { get; init; }

    /// <summary>What the groups that it starts, and the samples that it adds, depend on.</summary>
    public Frozen Frozen { get; init; } = Frozen.Nothing;

    public int LevelCount => Targets.Keys.Max(group => group.Level) + 1;

    /// <summary>The plan that takes some groups to their allocations, and leaves the others as they are.</summary>
    public static PlannedIteration Of(
        Study study,
        IReadOnlyList<GroupState> sampled,
        IEnumerable<(Group Group, Allocation Allocation)> wanted,
        string reason
    )
    {
        var all = sampled.ToDictionary(state => state.Group, state => new Allocation(state.Sampled));
        foreach (var (group, allocation) in wanted)
        {
            all[group] = allocation;
        }

        LevelPlan CountsOf(IGrouping<int, KeyValuePair<Group, Allocation>> level)
        {
            long Skipped(Group group) => sampled.FirstOrDefault(state => state.Group == group)?.Uncounted ?? 0;
            long Sum(Func<SampleSize?, long?> count) =>
                level.Sum(one => count(one.Value.Size) ?? ((long)one.Value.Target.Total - Skipped(one.Key)));
            bool isSized = level.Any(one => one.Value.Size is not null);
            return new()
            {
                Before = sampled
                    .Where(state => state.Group.Level == level.Key)
                    .Sum(state => TermCost.Of(state).Samples),
                Estimated = isSized ? Sum(size => size?.Estimated) : null,
                LowerBound = isSized ? Sum(size => size?.LowerBound) : null,
                Chosen = Sum(_ => null),
            };
        }

        var counts = all.GroupBy(one => one.Key.Level).OrderBy(level => level.Key).Select(CountsOf);
        return new(SettingsOf(study), all.ToDictionary(one => one.Key, one => one.Value.Target), [.. counts])
        {
            Reason = reason,
        };
    }

    /// <summary>The plan with every stored sample of its levels, such as one that comes back into use.</summary>
    public PlannedIteration Covering(Study study, SampleLedger ledger)
    {
        var stored = ledger.Streams.Select(stream => stream.Group).Where(group => group.Level < LevelCount);
        SampleCounts Target(Group group) =>
            Targets.GetValueOrDefault(group, SampleCounts.None).AtLeast(SampleCounts.Covering(study, ledger, group));
        return this with { Targets = Targets.Keys.Union(stored).ToDictionary(group => group, Target) };
    }

    /// <summary>
    /// The plan with a series of inputs for each group that it starts. Another group of the level, or an earlier run,
    /// would otherwise have solved the same ones.
    /// </summary>
    public PlannedIteration InOwnSeries(IReadOnlyList<PlannedIteration> history, int first)
    {
        var started = Targets.Keys.Where(group =>
            first + group.Rank > 0 && !history.Any(plan => plan.Targets.ContainsKey(group))
        );
        return this with
        {
            Frozen = Frozen with
            {
                Series = [.. started.Select(group => new GroupSeries(group.Level, group.Rank, first + group.Rank))],
            },
        };
    }

    /// <summary>
    /// What is left of the plan under other options. It was made for the old tolerance, so it only closes the holes
    /// between stored samples. It has no counts, since it is no iteration of its own.
    /// </summary>
    public PlannedIteration Under(Study study)
    {
        var levels = Enumerable.Range(0, Math.Min(LevelCount, study.LevelCount));
        return new(SettingsOf(study), levels.ToDictionary(Group.Correction, _ => SampleCounts.None), []);
    }

    /// <summary>Whether all its samples are ordinary ones of each level's correction.</summary>
    public bool IsOrdinary(Study study) =>
        Targets.All(target =>
            target.Key.IsCorrection && !target.Value.Each().Any(one => study.Design(one.Design).KeepsValues)
        );

    public long SamplesOn(int level) => Targets.Where(one => one.Key.Level == level).Sum(one => (long)one.Value.Total);

    public IReadOnlyList<SampleRange> Ranges() => [.. Targets.SelectMany(target => target.Value.Ranges(target.Key))];

    /// <summary>Everything in the options that changes a plan but not a sample, as text to compare.</summary>
    public static string SettingsOf(Study study)
    {
        static string List<T>(IEnumerable<T>? values) =>
            string.Join(' ', (values ?? []).Select(value => Invariant($"{value}")));

        var options = study.Options;
        string tolerances = List(Enumerable.Range(0, study.Model.Quantities.Count).Select(study.ToleranceOf));
        return Invariant($"tolerance {tolerances}; {options.Algorithm}; levels {study.LevelCount}; warm-up ")
            + Invariant($"{List(options.WarmUp)}; ")
            + Invariant($"alpha {options.Alpha}; zeta {List(options.Zeta)}; pilot {List(options.PilotSamples)}; ")
            + Invariant($"work {options.MaxWork}; samples {options.MaxSamples}")
            // These are named only where they are set, so that a run which was stored without them goes on with its
            // plan.
            + (
                options.BiasShare == ToleranceSplit.DefaultBiasShare
                    ? ""
                    : Invariant($"; bias share {options.BiasShare}")
            )
            + (options.MaxUnseenShare is { } share ? Invariant($"; unseen share {share}") : "")
            + (options.FinestLevelIsTruth ? "; finest level is truth" : "")
            + string.Concat(
                options
                    .Statistics.Where(statistic => statistic.Tolerance is not null)
                    .Select(statistic => $"; {statistic}")
            );
    }
}
