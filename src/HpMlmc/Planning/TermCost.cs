using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>What a term's group has been given, and what one more sample costs.</summary>
/// <param name="Group">The group.</param>
/// <param name="Sampled">How far its streams have been drawn, failed samples included.</param>
/// <param name="Counts">Its finished samples.</param>
/// <param name="Work">The work w_l of a sample.</param>
internal sealed record TermCost(Group Group, SampleCounts Sampled, SampleCounts Counts, double Work)
{
    public double WorkDeviation { get; init; }

    /// <summary>The mean measured time of a sample.</summary>
    public double Seconds { get; init; }

    /// <summary>The time of the quickest sample, which is free of start-up costs.</summary>
    public double FastestSeconds { get; init; }

    /// <summary>The samples that were left out, such as failed ones.</summary>
    public long Skipped { get; init; }

    public long Samples => (long)Sampled.Total - Skipped;

    public static TermCost Of(GroupState group) =>
        new(group.Group, group.Sampled, group.Counts, group.Work)
        {
            WorkDeviation = group.WorkDeviation,
            Seconds = group.Pooled.MeanSeconds,
            FastestSeconds = group.Pooled.FastestSeconds,
            Skipped = group.Uncounted,
        };

    /// <summary>The finished samples that the group will have at a target.</summary>
    public double SamplesAt(SampleCounts target) => target.Total - Skipped;
}
