using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Planning.Weighting;

/// <summary>
/// Random inputs that are the same on every level, so that a few solves show how any two models go together. The
/// weights are chosen from them, so they are no part of the estimate.
/// </summary>
internal sealed class SurveyDesign(Study study) : IEstimatingDesign
{
    public const int Number = 3;

    public int Id => Number;

    public bool KeepsValues => true;

    /// <summary>The rows of a level's survey, if it has had one.</summary>
    public static ValueRow[] RowsOf(RunState state, int level) =>
        (state.Find(Group.Alone(level))?.Sets.GetValueOrDefault(Number) as Solves)?.Rows ?? [];

    // No run has this level, so no other sample has these inputs.
    public InputSample Draw(Group group, int copy, long index) =>
        study.Model.Inputs!.Draw(study.Options.Seed, Study.MostLevels, index);

    public SampleId Mark(SampleId sample, Group group, int copy) => sample with { Design = "survey" };

    public ISampleSet Collect(Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies) =>
        new Solves(copies[0], [.. copies[0].SelectMany(block => ValueRow.All(group, block))]);

    private sealed record Solves(IEnumerable<SampleBlock> AsIndependent, ValueRow[] Rows) : ISampleSet
    {
        public Extent Size => default;

        public TermEstimate? Estimate(ITelescopingSum sum, GroupState group, Scatter single) => null;

        public ISampleSet WithoutCoarse(Func<SampleBlock, SampleBlock> view) => this;
    }
}
