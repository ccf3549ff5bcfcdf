using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>What a level has been given, and what one more sample costs.</summary>
/// <param name="Sampled">How far its streams have been drawn, failed samples included.</param>
/// <param name="Counts">Its finished samples.</param>
/// <param name="Work">The work w_l of a sample.</param>
internal sealed record LevelCost(LevelTarget Sampled, SampleCounts Counts, double Work)
{
    public double WorkDeviation { get; init; }

    /// <summary>The mean measured time of a sample.</summary>
    public double Seconds { get; init; }

    /// <summary>The time of the quickest sample, which is free of start-up costs.</summary>
    public double FastestSeconds { get; init; }

    /// <summary>The failed samples that were left out.</summary>
    public long Skipped { get; init; }

    /// <summary>The most points that its polynomial may be fitted to.</summary>
    public int MostFitPoints { get; init; }

    public long Samples => Sampled.Total() - Skipped;

    /// <summary>The target that gives the level at least some counts.</summary>
    public LevelTarget TargetOf(SampleCounts counts) =>
        Sampled.AtLeast(
            new LevelTarget(
                Sampled.Plain + SampleSizeOptimizer.Whole(Math.Max(0, counts.Plain - Counts.Plain)),
                counts.Replicates,
                SampleSizeOptimizer.Whole(counts.Points),
                Sampled.FitPoints + SampleSizeOptimizer.Whole(Math.Max(0, counts.FitPoints - Counts.FitPoints))
            )
        );

    /// <summary>The finished samples that the level will have at a target.</summary>
    public double SamplesAt(LevelTarget target) => target.Total() - Skipped;
}
