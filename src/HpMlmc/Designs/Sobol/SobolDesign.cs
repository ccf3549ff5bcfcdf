using System.Numerics;
using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Sobol;

/// <summary>Quasi-Monte Carlo: several independent scramblings, the replicates, of 2^m Sobol′ points each.</summary>
internal sealed class SobolDesign(Study study) : IEstimatingDesign, IPlannedDesign
{
    public const int Number = 1;

    // Each replicate keeps moments of its own, in memory and on disk.
    private const int MostReplicates = 64;

    // Smooth, bounded integrands reach 3. Counting on 2 keeps the points so many that a jump which no replicate has met
    // cannot break the tolerance.
    private const double FastestRate = Tuning.BelievedOrder;

    public int Id => Number;

    public bool IsOffered => study.Options.Sampling != SamplingMethod.MonteCarlo && study.Model.Inputs is not null;

    public InputSample Draw(Group group, int copy, long index) =>
        study.Model.Inputs!.DrawQuasi(study.SeedOf(group), group.Level, copy, index);

    public (double[], NormalMixture)? Locate(Group group, int copy, long index) =>
        (study.Model.Inputs!.ScoresOf(study.SeedOf(group), group.Level, copy, index), study.Space.Own);

    public InputSample DrawPartner(int level, int copy, long index) =>
        study.Model.Inputs!.DrawPartner(study.SeedOf(Group.Correction(level)), level, copy, index);

    public SampleId Mark(SampleId sample, Group group, int copy) => sample with { Replicate = copy };

    public Extent Balanced(Extent extent) =>
        new(BitOperations.RoundUpToPowerOf2((ulong)extent.Points), Math.Max(extent.Copies, Tuning.EnoughSamples));

    public ISampleSet Collect(Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies) => ReplicateSet.Of(copies);

    public LevelSummary Describe(LevelSummary summary, GroupState samples, double share) =>
        summary with
        {
            Replicates = samples.Sampled[Id].Copies,
        };

    public double Rate(Goal goal, int term, double zeta)
    {
        // A term with no replicates shows no rate, and takes that of the terms below.
        double observed = goal.Terms.Take(term + 1).LastOrDefault(seen => seen.Of(Id)?.Rate is not null)?.Of(Id)!.Rate
            ?? FastestRate;
        observed = Math.Min(observed, (term == 0 ? goal.FormerBase?.Of(Id)?.Rate : null) ?? observed);
        return double.Lerp(Math.Clamp(observed, 1, FastestRate), FastestRate, zeta);
    }

    public SampleCounts TopUp(Group group, SampleCounts sampled, double missing)
    {
        // A warm-up is plain, since it may be all that a level needs. But a pilot is to show what the points gain.
        var size = sampled[Id];
        if (study.Options.PilotSamples is not null && size.Total == 0 && missing >= 2 * Tuning.EnoughSamples)
        {
            long points = 1L << BitOperations.Log2((ulong)(missing / Tuning.EnoughSamples));
            return sampled.With(Id, new(points, (int)((long)missing / points)));
        }

        while (size.Total > 0 && 2 * size.Total <= sampled[Id].Total + missing)
        {
            size = size with { Points = 2 * size.Points };
        }

        return sampled.With(Id, size);
    }

    // More points take the place of the plain samples that are not drawn yet, and may even cost less.
    public SampleCounts Step(Forecast forecast, SampleCounts least, SampleCounts now) =>
        Doublings(least, now[Id].Points).First(counts => forecast.VarianceAt(counts) < forecast.VarianceAt(now));

    // Replicates cannot be taken back, and points cut the variance faster. So a term starts with the fewest.
    public IEnumerable<SampleCounts> Candidates(Forecast forecast, SampleCounts least, double most, double allowed) =>
        Doublings(least, least[Id].Points / 2)
            .TakeWhile(counts => counts.Total < most)
            .Select(counts =>
                forecast.First(
                    counts[Id].Copies,
                    Math.Max(counts[Id].Copies, least[Id].Total > 0 ? MostReplicates : 0),
                    copies => counts.With(Id, counts[Id] with { Copies = (int)copies }),
                    allowed
                )
            );

    /// <summary>Some counts with ever more points, from twice a number on.</summary>
    private IEnumerable<SampleCounts> Doublings(SampleCounts least, double points)
    {
        for (double next = Math.Max(2, 2 * points); double.IsFinite(next); next *= 2)
        {
            yield return least.With(Id, new(next, Math.Max(least[Id].Copies, Tuning.EnoughSamples)));
        }
    }
}
