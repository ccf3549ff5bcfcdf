using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Fit;

/// <summary>Points that are placed for a polynomial in the inputs to be fitted to.</summary>
internal sealed class PolynomialDesign(Study study) : IEstimatingDesign, ITriedDesign, IPlacingDesign
{
    public const int Number = 2;

    // A fit's time grows with its points, and beyond so many quasi-Monte Carlo is about as good.
    private const int MostPoints = 8192;

    // Ordinary samples are far dearer for a tail, which may have more points. Their scores take at most 16 MiB.
    private const int MostInTails = 1 << 14;
    private const int MostScores = 1 << 21;

    // The values at a group's points are kept, and take at most 128 MiB.
    private const int MostNumbers = 1 << 24;

    // No replicate of quasi-Monte Carlo has these scramblings. Run directories hold values at the points, so they stay.
    private const int WideScrambling = int.MaxValue;
    private const int PlacedScrambling = int.MaxValue - 1;

    public int Id => Number;

    public string Description => "fitted polynomials";

    public bool KeepsValues => true;

    public bool IsOffered => study.WhyNoFit is null;

    private NormalMixture Wide => field ??= new([NormalPart.Wide(study.Model.Inputs!.Dimension)]);

    public InputSample Draw(Group group, int copy, long index) =>
        study.Model.Inputs!.FromScores(Locate(group, copy, index)!.Value.Scores);

    public (double[] Scores, NormalMixture Law)? Locate(Group group, int copy, long index)
    {
        var placed = study.Frozen.StageOf(group, index)?.Law;
        (var law, int scrambling) = placed is null ? (Wide, WideScrambling) : (placed, PlacedScrambling);
        return (law.Point(study.SeedOf(group), group.Level, scrambling, index), law);
    }

    public SampleId Mark(SampleId sample, Group group, int copy) =>
        sample with
        {
            IsFitPoint = true,
            Design = study.Frozen.StageOf(group, sample.Index) is null ? null : "placed",
        };

    public ISampleSet Collect(Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies) =>
        SampleBlock.Total(copies[0]) is { Count: > 0 } points
            ? new FitPoints(study, group, new(group, Id), points)
            : new PlainDesign(study).Collect(group, copies);

    public double Lacking(RunState state, Group group) =>
        new Placement(state, group).Lacking(state.Sampled(group)[Id].Points);

    public NormalPart[]? Place(RunState state, Group group, long count) => new Placement(state, group).Law(count);

    public LevelSummary Describe(LevelSummary summary, GroupState samples, double share)
    {
        long points = (long)samples.Counts[Id].Points;
        string reason = study.WhyNoFit
            ?? (
                study.NeedsOrdinarySamples ? "kept samples, and the answers that rest on them, need ordinary samples"
                : Capacity(samples.Group) == 0 ? $"a level may have at most {ValueSums.MostHeldValues} values"
                : points > 0 ? "the fit was tried, and other samples did better"
                : "no trial was expected to pay"
            );
        bool fellBack =
            study.Options.Sampling == SamplingMethod.Auto
            && !summary.IsLeftOut
            && !Leads(share)
            && !study.FitsQuestions;
        return summary with { FitPoints = points, Fallback = fellBack ? reason : null };
    }

    public double Rate(Goal goal, int term, double zeta) =>
        goal.Terms[term].Of(Id) is { } fit
            ? double.Lerp(Math.Clamp(fit.Rate ?? 1, 1, Tuning.FastestFit), Tuning.FastestFit, zeta)
            : 1;

    // Samples help most where a question rests on them, or where the group has most of them. A level warms up plainly.
    public SampleCounts TopUp(Group group, SampleCounts sampled, double missing)
    {
        double taken =
            sampled.Total == 0 ? (study.FitsQuestions ? missing - study.WarmUp(group.Level) : 0)
            : study.IsAutomatic
            && (
                study.FitsQuestions
                || sampled.Each().All(other => other.Design == Id || other.Extent.Total < sampled[Id].Total)
            )
                ? missing
            : 0;
        return sampled.Plus(Id, Math.Clamp(Capacity(group) - sampled[Id].Points, 0, Math.Max(0, taken)));
    }

    public SampleCounts Step(Forecast forecast, SampleCounts least, SampleCounts now) =>
        now.With(
            Id,
            new(
                Math.Min(
                    now[Id].Points + Math.Max(1, Math.Ceiling(CountSearch.Step * now[Id].Points)),
                    Most(forecast, least)
                )
            )
        );

    public IEnumerable<SampleCounts> Candidates(Forecast forecast, SampleCounts least, double most, double allowed) =>
        [
            forecast.First(
                least[Id].Points,
                Math.Min(most, Most(forecast, least)),
                points => least.With(Id, new(points)),
                allowed
            ),
        ];

    // If the base's estimate would rest on its fit, the fit must have enough points to meet a narrow feature, however
    // small its error looks.
    public SampleCounts LeastOnBase(Goal goal, Forecast forecast, SampleCounts least, SampleCounts found)
    {
        double fewest = Math.Min(FitTrial.FewestPoints(goal, term: 0), Capacity(forecast.Cost.Group));
        return
            !goal.IsFitted
            && fewest > Tuning.Slack * least[Id].Points
            && Leads(forecast.Shares(found).ElementAtOrDefault(Id))
            ? least.With(Id, new(Math.Ceiling(fewest)))
            : least;
    }

    public Extent OnNewBase(Group group, Extent forecast) => new(Math.Min(forecast.Points, Capacity(group)));

    public Purchase Trial(Standing standing, IReadOnlyList<double> totals) =>
        study.IsAutomatic
            ? new FitTrial(standing, study.Model.Inputs!.Dimension, Capacity).Next(totals)
            : Purchase.Nothing(standing);

    /// <summary>Whether an estimate in which the fit has this share is mostly the fit.</summary>
    private static bool Leads(double share) => share > 0.5;

    private int Most(bool isForTails) =>
        isForTails ? Math.Clamp(MostScores / study.Space.Dimension, MostPoints, MostInTails) : MostPoints;

    public int Capacity(Group group) => Capacity(group, study.FitsQuestions);

    public int Capacity(Group group, bool isForTails) =>
        study.Layout(group.Level).Length is <= ValueSums.MostHeldValues and var length
            ? Math.Min(Most(isForTails), MostNumbers / ((group.Coarse is null ? 1 : 2) * length))
            : 0;

    /// <summary>
    /// Only a polynomial that explains most of the scatter, or gains on it faster than jumps allow, can tell what more
    /// points would gain.
    /// </summary>
    private double Most(Forecast forecast, SampleCounts least)
    {
        var seen = forecast.Error.Seen;
        bool isFitting =
            seen.Of(Id) is { } fit && (!seen.IsRough || (fit.Rate > Tuning.RateOfJumps && !seen.Single.HasEvents));
        return seen.Fit is not null
            ? double.PositiveInfinity
            : Math.Max(least[Id].Points, isFitting ? Capacity(forecast.Cost.Group) : 0);
    }
}
