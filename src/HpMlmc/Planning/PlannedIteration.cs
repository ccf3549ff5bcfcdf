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
