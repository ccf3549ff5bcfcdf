namespace HpMlmc.ErrorModel;

/// <summary>How surely a level's term is known, now and with more samples.</summary>
internal sealed class LevelError
{
    private readonly UnseenEvent[] _events;

    private LevelError(LevelSamples seen, UnseenEvent[] events) => (Seen, _events) = (seen, events);

    public LevelSamples Seen { get; }

    /// <summary>The variance of the level's estimated term. It is infinite with fewer than two samples.</summary>
    public double TermVariance =>
        Seen.Counts.Total < 2 ? double.PositiveInfinity : TermVarianceAt(Seen.Counts, default);

    /// <summary>What the level adds to the variance of the sum.</summary>
    public double Variance => Seen.IsLeftOut ? 0 : TermVariance;

    /// <summary>
    /// The term's variance without the events that are less likely than not. The decay of the corrections is judged
    /// with it, since a remote chance of a large jump must not hide a small correction that is well measured.
    /// </summary>
    public double LikelyVariance =>
        new LevelError(Seen, Array.FindAll(_events, unseen => unseen.Chance > 0.5)).TermVariance;

    /// <summary>The weight of the plain samples beside the replicates. Each has the inverse of its variance.</summary>
    public double PlainShare => Seen.Counts.Replicates == 0 ? 1 : Blend(Seen.Counts, 0).PlainShare;

    /// <summary>The weight of the fitted polynomial's mean beside those two.</summary>
    public double FitShare => FitShareAt(Seen.Counts, default);

    /// <summary>The variance of one replicate's mean, allowing for one more point like the rare ones.</summary>
    public double ReplicateVariance =>
        Seen.Replicate.Expected(Seen.Counts.Replicates)
        + (Seen.JumpChance * Seen.ReplicateJump / Seen.Counts.Replicates);

    /// <summary>The errors of all levels.</summary>
    /// <param name="levels">What each level's samples show.</param>
    /// <param name="refinement">How the levels refine.</param>
    /// <param name="totals">The samples that each level will have, for a forecast.</param>
    public static LevelError[] Of(
        IReadOnlyList<LevelSamples> levels,
        Refinement refinement,
        IReadOnlyList<double>? totals = null
    )
    {
        totals ??= [.. levels.Select(level => level.Counts.Total)];
        return
        [
            .. levels.Select((level, l) => new LevelError(level, [.. UnseenEvent.On(levels, totals, refinement, l)])),
        ];
    }

    /// <summary>
    /// The variance σ_l² of one sample to reckon with, once there are so many that show what these do.
    /// </summary>
    public double SampleVarianceAt(double total) => Seen.Single.Expected(total) + Unseen(total);

    /// <summary>Whether, at a count, the scatter that the level shows outweighs the events it may miss.</summary>
    public bool ShowsItsVariance(double total) => Unseen(total) < Seen.Single.Variance;

    /// <summary>What the level would add to the variance of the sum at some counts.</summary>
    /// <param name="counts">The counts.</param>
    /// <param name="rates">How fast the variance falls, if the points change.</param>
    public double VarianceAt(SampleCounts counts, PointRates rates = default) =>
        Seen.IsLeftOut ? 0 : TermVarianceAt(counts, rates);

    /// <summary>What <see cref="FitShare"/> would be at some counts.</summary>
    public double FitShareAt(SampleCounts counts, PointRates rates) =>
        Seen.Fit is null ? 0 : WithFit(counts, rates).FitShare;

    private double TermVarianceAt(SampleCounts counts, PointRates rates) =>
        Seen.Fit is not null ? WithFit(counts, rates).Variance + (Unseen(counts.Total) / counts.Total)
        : counts.Replicates > 0 ? Blend(counts, rates.Quasi).Variance + (Unseen(counts.Total) / counts.Total)
        : SampleVarianceAt(counts.Total) / counts.Total;

    private (double Variance, double FitShare) WithFit(SampleCounts counts, PointRates rates)
    {
        double ofFit =
            (Seen.Fit!.Variance * Math.Pow(Seen.Counts.FitPoints / counts.FitPoints, rates.Fit))
            + (Seen.FitJump / (counts.FitPoints * counts.FitPoints));
        double ofOthers =
            counts.Replicates > 0 ? Blend(counts, rates.Quasi).Variance
            : counts.Plain > 1 ? Seen.Single.Expected(counts.Total) / counts.Plain
            : double.PositiveInfinity;
        double share = ofFit > 0 ? 1 / (1 + (ofFit / ofOthers)) : 1;
        return (share * ofFit, share);
    }

    private (double Variance, double PlainShare) Blend(SampleCounts counts, double rate)
    {
        double single = Seen.Single.Expected(counts.Total);
        (double known, double points) =
            Seen.Counts.Replicates > 0 ? (ReplicateVariance, Seen.Counts.Points) : (single, 1);
        double ofReplicates = known * Math.Pow(points / counts.Points, rate) / counts.Replicates;
        double share =
            ofReplicates > 0 && counts.Plain > 1 ? ofReplicates / (ofReplicates + (single / counts.Plain)) : 0;
        return ((1 - share) * ofReplicates, share);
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
