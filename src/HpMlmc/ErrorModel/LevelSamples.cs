namespace HpMlmc.ErrorModel;

/// <summary>What a level's samples show of its term in a statistic's telescoping sum.</summary>
/// <param name="Counts">The finished samples.</param>
/// <param name="Single">The scatter of single samples.</param>
internal sealed record LevelSamples(SampleCounts Counts, Scatter Single)
{
    /// <summary>The chance of a jump in a quantity that shows no sign of one.</summary>
    public const double LeastJumpChance = 0.1;

    // Replicates that agree better than σ²/n³, by this factor, are not those of any continuous function.
    private const double FlatBelow = 0.1;

    // What the level below says of a level's variance counts as much as this many of its own samples.
    private const double BorrowedSamples = 10;

    // A polynomial spreads a jump over its neighbourhood, so the jumps' variance may be this times what it leaves.
    private const double HiddenByFit = 30;

    // Fine and coarse lie across a jump only on a thin band of inputs. A polynomial can hardly follow such a band, so
    // its variance is at most this times what the polynomial leaves.
    private const double BandHiddenByFit = 3;

    // A level is rough if its polynomial leaves such a share of the variance.
    private const double RoughShare = 0.1;

    // A fit's variance falls with its points at about this rate or less if the level has a jump.
    private const double RateOfJumps = 1.5;

    /// <summary>What a polynomial leaves unexplained, where one is fitted.</summary>
    public FitScatter? Fit { get; init; }

    /// <summary>Whether the term is not part of the sum, and only shows how the corrections decay.</summary>
    public bool IsLeftOut { get; init; }

    /// <summary>The part of the scatter that jumps may have made. What a polynomial explains is smooth.</summary>
    public Scatter Rough => AtMostResidual(HiddenByFit);

    /// <summary>The part of a correction's scatter that may come from fine and coarse lying across a jump.</summary>
    public Scatter AcrossJumps => AtMostResidual(BandHiddenByFit);

    /// <summary>Whether no polynomial has explained most of the scatter.</summary>
    public bool IsRough => !(Fit?.Residual < RoughShare * Single.Variance);

    /// <summary>Whether a polynomial explains most of the scatter, or gains on it faster than jumps allow.</summary>
    public bool IsFitting => !IsRough || (Fit?.Rate > RateOfJumps && Single.Kurtosis < Scatter.KurtosisOfEvents);

    /// <summary>The share of the kurtosis that rare values make, as far as no polynomial explains them.</summary>
    public double RoughRareShare =>
        Single.RareShare * (Fit is null || Single.Variance == 0 ? 1 : Rough.Variance / Single.Variance);

    /// <summary>The standard deviation of what no polynomial has explained.</summary>
    public double UnexplainedDeviation => Math.Sqrt(Math.Min(Single.Variance, Fit?.Residual ?? Single.Variance));

    /// <summary>
    /// The variance of a fitted mean, times its points squared, that an event between the points may add. However well
    /// a polynomial fits, one more point might have the rare square κ·σ².
    /// </summary>
    public double FitJump => LeastJumpChance * Single.Tails * Single.Variance;

    /// <summary>The scatter of the replicates' means, where there are replicates.</summary>
    public Scatter Replicate { get; init; }

    /// <summary>Whether fine and coarse were equal in every sample or, on level 0, all samples were equal.</summary>
    public bool IsTied { get; init; }

    /// <summary>
    /// Whether the level's own values, and not only their corrections, were the same in every sample.
    /// </summary>
    public bool IsFlat { get; init; }

    /// <summary>
    /// Whether they were moreover all 0 or all 1, as those of an event's indicator are until it happens.
    /// </summary>
    public bool LooksLikeIndicator { get; init; }

    /// <summary>The size of the statistic's jumps where it is known beforehand, as an indicator's is 1.</summary>
    public double? JumpSize { get; init; }

    /// <summary>What one rare value, of the square κ·σ², adds to the variance of its replicate's mean.</summary>
    public double ReplicateJump => Single.Tails * Single.Variance / (Counts.Points * Counts.Points);

    /// <summary>
    /// The chance that jumps or other rare values make the scatter. A high kurtosis speaks for it, and so do replicates
    /// that lie on flat pieces. Replicates that converge faster than a jump allows speak against it.
    /// </summary>
    public double JumpChance =>
        Counts.Replicates == 0 || Single.Variance == 0 ? Math.Max(Single.RareShare, LeastJumpChance)
        : Replicate.Variance < FlatBelow * Single.Variance / Math.Pow(Counts.Points, 3) ? 1
        : Math.Max(Single.RareShare, LeastJumpChance * Math.Min(1, Replicate.Variance / ReplicateJump));

    /// <summary>
    /// The factor by which the error may be larger than it looks, if the level scatters like the one below. A few
    /// samples can lie close together by chance.
    /// </summary>
    public double NoiseLike(LevelSamples below) =>
        Single.Variance == 0
            ? 0
            : Math.Sqrt(
                BorrowedSamples / (BorrowedSamples + Counts.Total - 1) * below.Single.Variance / Single.Variance
            );

    private Scatter AtMostResidual(double times) =>
        Fit is null ? Single : Single with { Variance = Math.Min(Single.Variance, times * Fit.Residual) };
}
