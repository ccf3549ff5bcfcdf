using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Designs;

/// <summary>Independent random inputs.</summary>
internal sealed class PlainDesign(Study study) : IEstimatingDesign, IPlannedDesign
{
    public int Id => IInputDesign.Independent;

    public bool IsOffered => true;

    public InputSample Draw(Group group, int copy, long index) =>
        study.Model.Inputs!.Draw(study.SeedOf(group), group.Level, index);

    public (double[], NormalMixture)? Locate(Group group, int copy, long index) =>
        (study.Model.Inputs!.ScoresOf(study.SeedOf(group), group.Level, null, index), study.Space.Own);

    public InputSample DrawPartner(int level, int copy, long index) =>
        study.Model.Inputs!.DrawPartner(study.SeedOf(Group.Correction(level)), level, null, index);

    public SampleId Mark(SampleId sample, Group group, int copy) => sample;

    public ISampleSet Collect(Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies) =>
        new Samples(copies[0], SampleBlock.Total(copies[0])!);

    public SampleCounts TopUp(Group group, SampleCounts sampled, double missing) => sampled.Plus(Id, missing);

    public SampleCounts Step(Forecast forecast, SampleCounts least, SampleCounts now) =>
        now.Plus(Id, Math.Ceiling(CountSearch.Step * now.Total));

    public IEnumerable<SampleCounts> Candidates(Forecast forecast, SampleCounts least, double most, double allowed) =>
        [forecast.First(least[Id].Points, most, samples => least.With(Id, new(samples)), allowed)];

    internal sealed class Samples(IReadOnlyList<SampleBlock> blocks, SampleBlock total) : ISampleSet
    {
        public Extent Size => new(total.Count);

        public IEnumerable<SampleBlock> AsIndependent => [total];

        public IReadOnlyDictionary<SampleBlock, double> Weights =>
            field ??= blocks.ToDictionary(block => block, _ => 1.0 / total.Count);

        public TermEstimate Estimate(ITelescopingSum sum, GroupState group, Scatter single) =>
            new(() => sum.Term(group, total));

        public ISampleSet WithoutCoarse(Func<SampleBlock, SampleBlock> view) => new Samples([], view(total));
    }
}
