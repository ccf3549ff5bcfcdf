using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>One sequence of a group's samples, whose indices start at 0.</summary>
/// <param name="Group">The models that each sample solves.</param>
/// <param name="Design">The id of the design that draws its inputs.</param>
/// <param name="Copy">The number of the randomisation, where the design has several.</param>
internal readonly record struct SampleStream(Group Group, int Design = IInputDesign.Independent, int Copy = 0)
{
    public int Level => Group.Level;

    public static Group GroupOf(SampleId sample) =>
        sample.CoarseLevel is >= 0 and var coarse && coarse < sample.Level ? Group.Weighted(sample.Level, coarse)
        : sample.IsUnpaired ? Group.Alone(sample.Level)
        : Group.Correction(sample.Level);

    /// <summary>The stream of a sample, or null if no design of the study draws it.</summary>
    public static SampleStream? Of(Study study, SampleId sample)
    {
        var group = GroupOf(sample);

        // Level 0 has no level below, so for it the mark makes no difference.
        var named = sample with { Seed = study.Options.Seed, IsUnpaired = sample.IsUnpaired && sample.Level != 0 };
        return study
            .Designs.Select(design => (SampleStream?)new SampleStream(group, design.Id, sample.Replicate ?? 0))
            .FirstOrDefault(stream => stream!.Value.Sample(study, sample.Index) == named);
    }

    public SampleId Sample(Study study, long index) =>
        study
            .Design(Design)
            .Mark(
                new()
                {
                    Seed = study.Options.Seed,
                    Level = Level,
                    IsUnpaired = Level > 0 && Group.Coarse is null,
                    CoarseLevel = Group.IsWeighted ? Group.Coarse : null,
                    Index = index,
                    Series = study.Frozen.SeriesOf(Group),
                    Plans = new(study.Frozen),
                },
                Group,
                Copy
            );

    /// <summary>A sample's input. A coupled sampler has none.</summary>
    public InputSample Input(Study study, long index) =>
        study.Model.Inputs is null ? default : study.Design(Design).Draw(Group, Copy, index);
}
