using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>An iteration's plan: what to sample, and the counts that led to it.</summary>
/// <param name="Settings">The options that shaped the plan. When they change, the ζ schedule starts again.</param>
/// <param name="Targets">What each level will have afterwards.</param>
/// <param name="Counts">The counts for the history.</param>
internal sealed record PlannedIteration(
    string Settings,
    IReadOnlyList<LevelTarget> Targets,
    IReadOnlyList<LevelPlan> Counts
)
{
    /// <param name="settings">The options that shape the plan.</param>
    /// <param name="parts">The samples so far.</param>
    /// <param name="terms">The next target of each term of the sum.</param>
    /// <param name="baseLevel">The level of the first term, which is solved alone.</param>
    public static PlannedIteration Of(
        string settings,
        IReadOnlyList<LevelState> parts,
        IReadOnlyList<Allocation> terms,
        int baseLevel
    )
    {
        Allocation Of(int level)
        {
            var sampled = parts.Where(part => part.Layout.Level == level).Select(part => part.Sampled).ToArray();
            var own = level == 0 && baseLevel > 0 ? new Allocation(sampled[0]) : terms[level];
            if (level == 0 || level > baseLevel)
            {
                // A level above the base may have begun its warm-up as the next base.
                return own with { Target = own.Target with { Alone = sampled.ElementAtOrDefault(1) } };
            }

            var alone = level == baseLevel ? terms[0] : new Allocation(sampled.ElementAtOrDefault(1) ?? new(0));
            long paired = own.Target.Total() - parts[level].Skipped;
            return new(
                own.Target with
                {
                    Alone = alone.Target.Total() > 0 ? alone.Target : null,
                },
                alone.Size is { } size
                    ? new SampleSize { Estimated = paired + size.Estimated, LowerBound = paired + size.LowerBound }
                    : null
            );
        }

        Allocation[] all = [.. terms.Select((_, level) => Of(level))];
        var byLevel = parts.ToLookup(part => part.Layout.Level);
        var counts = all.Select(
            (allocation, level) =>
                new LevelPlan
                {
                    Before = byLevel[level].Sum(part => part.Sampled.Total() - part.Skipped),
                    Estimated = allocation.Size?.Estimated,
                    LowerBound = allocation.Size?.LowerBound,
                    Chosen = allocation.Target.Total() - byLevel[level].Sum(part => part.Skipped),
                }
        );
        return new(settings, [.. all.Select(allocation => allocation.Target)], [.. counts]);
    }

    public IReadOnlyList<SampleRange> Ranges() => [.. Targets.SelectMany((target, level) => target.Ranges(level))];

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
            + (options.FinestLevelIsTruth ? "; finest level is truth" : "")
            + string.Concat(
                options
                    .Statistics.Where(statistic => statistic.Tolerance is not null)
                    .Select(statistic => $"; {statistic}")
            );
    }
}
