using System.Text.Json.Serialization;
using HpMlmc.Designs.Fit;

namespace HpMlmc;

/// <summary>
/// One level's correction Q_l − Q_(l−1) to a quantity. On level 0, or the first that is not left out, it is the
/// quantity itself. Where levels have weights, it is the weighted level minus the next below that is not left out.
/// </summary>
public sealed record LevelSummary
{
    /// <summary>The level, 0 being the coarsest.</summary>
    public int Level { get; init; }

    /// <summary>What the solver says of the level.</summary>
    public LevelInfo Info { get; init; } = new();

    /// <summary>The finished samples M_l.</summary>
    public long Samples { get; init; }

    /// <summary>The failed samples that were left out.</summary>
    public long SkippedSamples { get; init; }

    /// <summary>The independent randomisations of the low-discrepancy points, or 0 where sampling is plain.</summary>
    public int Replicates { get; init; }

    /// <summary>The samples among <see cref="Samples"/> that a polynomial in the inputs is fitted to.</summary>
    public long FitPoints { get; init; }

    /// <summary>
    /// Whether automatic sampling found that the level costs more than it saves. It is then not part of the estimate.
    /// </summary>
    public bool IsLeftOut { get; init; }

    /// <summary>
    /// What the level's values are multiplied by in the estimate, and in the figures here. It is 1 unless automatic
    /// sampling has weighted a cheap model.
    /// </summary>
    [JsonIgnore]
    public double Weight => StoredWeight ?? 1;

    /// <summary>
    /// Why automatic sampling does not rely on a fitted polynomial for this level. It is null where it does, where the
    /// level is left out, and under another sampling.
    /// </summary>
    public string? Fallback { get; init; }

    /// <summary>
    /// The samples of which the run directory has only sums, since they are past its limit or an earlier release stored
    /// them. A later question cannot use them. It is 0 with no run directory.
    /// </summary>
    public long UnkeptSamples { get; init; }

    /// <summary>The mean work w_l of a sample: its fine and its coarse solve.</summary>
    public double WorkPerSample { get; init; }

    /// <summary>The mean measured time of a sample, summed over the threads that it used.</summary>
    public double SecondsPerSample { get; init; }

    /// <summary>The correction's mean, with its sign, if the quantity is one number.</summary>
    public double? Mean { get; init; }

    /// <summary>The norm of the correction's mean.</summary>
    public double MeanNorm { get; init; }

    /// <summary>
    /// The standard error of the correction's mean. Over the levels that are not left out, their squares sum to that of
    /// the statistical error.
    /// </summary>
    public double StandardError { get; init; }

    /// <summary>The variance σ_l² of one sample of the correction, in the quantity's norm.</summary>
    public double Variance { get; init; }

    /// <summary>The lower end of the 95% confidence interval of <see cref="Variance"/>.</summary>
    public double VarianceLowerBound { get; init; }

    /// <summary>The upper end of the 95% confidence interval of <see cref="Variance"/>. It may be infinite.</summary>
    public double VarianceUpperBound { get; init; }

    /// <summary>The correction's kurtosis, which is 3 for a normal distribution.</summary>
    public double Kurtosis { get; init; }

    /// <summary>The weight, or null if neither this level nor the one that it is paired with has one.</summary>
    [JsonInclude]
    internal double? StoredWeight { get; init; }
}
