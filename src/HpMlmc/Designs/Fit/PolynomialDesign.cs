using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Fit;

/// <summary>Widely spread points, to which a polynomial in the inputs is fitted. Its mean is known exactly.</summary>
internal sealed class PolynomialDesign(Study study) : IEstimatingDesign, ITriedDesign
{
    public const int Number = 2;

    // A fit's time grows with its points, and beyond so many quasi-Monte Carlo is about as good.
    private const int MostPoints = 8192;

    // The values at a group's points are kept, and take at most 128 MiB.
    private const int MostNumbers = 1 << 24;

    public int Id => Number;

    public string Description => "fitted polynomials";

    public bool KeepsValues => true;

    public bool IsOffered =>
        study is { IsAutomatic: true, Model.Inputs.Dimension: > 0 and <= InputPolynomials.MostInputs };

    private InputPolynomials Polynomials => field ??= new(study.Model.Inputs!);

    public InputSample Draw(int level, int copy, long index) =>
        study.Model.Inputs!.DrawFitPoint(study.Options.Seed, level, index);

    public SampleId Mark(SampleId sample, int copy) => sample with { IsFitPoint = true };

    public ISampleSet Collect(Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies) =>
        SampleBlock.Total(copies[0]) is { Count: > 0 } points
            ? new FitPoints(Polynomials, study.Options.Seed, group, points)
            : new PlainDesign(study).Collect(group, copies);

    public LevelSummary Describe(LevelSummary summary, GroupState samples, double share)
    {
        long points = (long)samples.Counts[Id].Points;
        string reason =
            study.Model.Inputs is not { Dimension: var inputs } ? "a coupled sampler cannot be given chosen inputs"
            : study.Table is not null ? "probabilities, quantiles, indices and kept samples need ordinary samples"
            : inputs > InputPolynomials.MostInputs ? $"there are more than {InputPolynomials.MostInputs} inputs"
            : study.Options.PilotSamples is not null ? "a pilot run makes no fit"
            : Capacity(samples.Group) == 0 ? $"a level may have at most {ValueSums.MostHeldValues} values"
            : points > 0 ? "the fit was tried, and other samples did better"
            : "no trial was expected to pay";
        bool fellBack = study.Options.Sampling == SamplingMethod.Auto && !summary.IsLeftOut && !Leads(share);
        return summary with { FitPoints = points, Fallback = fellBack ? reason : null };
    }

    public double Rate(Goal goal, int term, double zeta) =>
        goal.Terms[term].Of(Id) is { } fit
            ? double.Lerp(Math.Clamp(fit.Rate ?? 1, 1, Tuning.FastestFit), Tuning.FastestFit, zeta)
            : 1;

    // Samples help most where the group has most of them.
    public SampleCounts TopUp(Group group, SampleCounts sampled, double missing) =>
        sampled[Id].Total > 0
        && sampled.Each().All(other => other.Design == Id || other.Extent.Total < sampled[Id].Total)
            ? sampled.Plus(Id, Math.Clamp(Capacity(group) - sampled[Id].Points, 0, missing))
            : sampled;

    public SampleCounts Step(Forecast forecast, SampleCounts least, SampleCounts now) =>
        now.With(
            Id,
            new(Math.Min(now[Id].Points + Math.Ceiling(CountSearch.Step * now[Id].Points), Most(forecast, least)))
        );

    public IEnumerable<SampleCounts> Candidates(Forecast forecast, SampleCounts least, double most, double allowed) =>
        [forecast.First(least[Id].Points, Most(forecast, least), points => least.With(Id, new(points)), allowed)];

    // If the base's estimate would rest on its fit, the fit must have enough points to meet a narrow feature, however
    // small its error looks.
    public SampleCounts LeastOnBase(Goal goal, Forecast forecast, SampleCounts least, SampleCounts found)
    {
        double fewest = Math.Min(FitTrial.FewestPoints(goal, term: 0), Capacity(forecast.Cost.Group));
        return fewest > Tuning.Slack * least[Id].Points && Leads(forecast.Shares(found).ElementAtOrDefault(Id))
            ? least.With(Id, new(Math.Ceiling(fewest)))
            : least;
    }

    public Extent OnNewBase(Group group, Extent forecast) => new(Math.Min(forecast.Points, Capacity(group)));

    public Purchase Trial(Standing standing, IReadOnlyList<double> totals) =>
        new FitTrial(standing, study.Model.Inputs!.Dimension, Capacity).Next(totals);

    /// <summary>Whether an estimate in which the fit has this share is mostly the fit.</summary>
    private static bool Leads(double share) => share > 0.5;

    private int Capacity(Group group) =>
        study.Layout(group.Level).Length is <= ValueSums.MostHeldValues and var length
            ? Math.Min(MostPoints, MostNumbers / ((group.Coarse is null ? 1 : 2) * length))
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
        return Math.Max(least[Id].Points, isFitting ? Capacity(forecast.Cost.Group) : 0);
    }
}
