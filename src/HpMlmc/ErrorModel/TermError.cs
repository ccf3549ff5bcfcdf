using System.Numerics.Tensors;
using HpMlmc.Sampling;

namespace HpMlmc.ErrorModel;

/// <summary>How surely a term is known, now and with more samples.</summary>
internal sealed class TermError
{
    private readonly UnseenEvent[] _events;

    private TermError(TermSamples seen, UnseenEvent[] events) => (Seen, _events) = (seen, events);

    public TermSamples Seen { get; }

    /// <summary>The variance of the level's estimated term. It is infinite with fewer than two samples.</summary>
    public double TermVariance => Seen.Counts.Total < 2 ? double.PositiveInfinity : TermVarianceAt(Seen.Counts, []);

    /// <summary>What the level adds to the variance of the sum.</summary>
    public double Variance => Seen.IsLeftOut ? 0 : TermVariance;

    /// <summary>
    /// The term's variance without the events that are less likely than not. The decay of the corrections is judged
    /// with it, since a remote chance of a large jump must not hide a small correction that is well measured.
    /// </summary>
    public double LikelyVariance =>
        new TermError(Seen, Array.FindAll(_events, unseen => unseen.Chance > 0.5)).TermVariance;

    /// <summary>The weight of each design in the term's estimate, by its id.</summary>
    public double[] Shares => SharesAt(Seen.Counts, []);

    /// <summary>The errors of all terms, now or once they have some totals of samples.</summary>
    public static TermError[] Of(
        IReadOnlyList<TermSamples> levels,
        Refinement refinement,
        IReadOnlyList<double>? totals = null
    )
    {
        totals ??= [.. levels.Select(level => level.Counts.Total)];
        return
        [
            .. levels.Select((level, l) => new TermError(level, [.. UnseenEvent.On(levels, totals, refinement, l)])),
        ];
    }

    /// <summary>The variance σ_l² of one sample to reckon with, once so many show what these do.</summary>
    public double SampleVarianceAt(double total) => Seen.Single.Expected(total) + Unseen(total);

    /// <summary>Whether, at a count, the scatter that the level shows outweighs the events it may miss.</summary>
    public bool ShowsItsVariance(double total) => Unseen(total) < Seen.Single.Variance;

    /// <summary>What it would add at some counts, if each design's variance falls at a rate, or else at 1.</summary>
    public double VarianceAt(SampleCounts counts, double[] rates) => Seen.IsLeftOut ? 0 : TermVarianceAt(counts, rates);

    /// <summary>What <see cref="Shares"/> would be at some counts.</summary>
    public double[] SharesAt(SampleCounts counts, double[] rates)
    {
        double[] shares = new double[counts.DesignCount];
        Blend(counts, rates, shares);
        return shares;
    }

    private double TermVarianceAt(SampleCounts counts, double[] rates) =>
        (
            Seen.Fit?.VarianceAt(new(Seen.Fit.Size.Points + counts.Total - Seen.Counts.Total), Tuning.BelievedOrder)
            ?? Blend(counts, rates, stackalloc double[counts.DesignCount])
        ) + (Unseen(counts.Total) / counts.Total);

    /// <summary>Weighs the designs by their inverse variances, and gives the variance of the blend.</summary>
    private double Blend(SampleCounts counts, double[] rates, Span<double> shares)
    {
        double blended = double.PositiveInfinity;
        for (int design = 0; design < shares.Length; design++)
        {
            // One sample beside those of another design adds nothing.
            var size = counts[design];
            if (size.Total > 1 || (size.Total > 0 && size.Total == counts.Total))
            {
                double rate = design < rates.Length ? rates[design] : 1;
                double variance = Seen.Of(design)?.VarianceAt(size, rate)
                    ?? (Seen.Single.Expected(counts.Total) / Math.Pow(size.Points, rate) / size.Copies);
                shares[design] = variance is > 0 and < double.PositiveInfinity ? 1 / (1 + (variance / blended)) : 1;
                TensorPrimitives.Multiply(shares[..design], 1 - shares[design], shares[..design]);
                blended = shares[design] * variance;
            }
        }

        return blended;
    }

    private double Unseen(double total)
    {
        double most = 0;
        foreach (var unseen in _events)
        {
            most = Math.Max(most, unseen.VarianceAfter(total));
        }

        return most;
    }
}
