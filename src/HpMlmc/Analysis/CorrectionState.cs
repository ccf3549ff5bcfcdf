using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis;

/// <summary>The moments of one level's correction to one quantity, in the quantity's norm.</summary>
internal sealed record CorrectionState
{
    /// <summary>A difference of two rounded values is off by a few units in their last place.</summary>
    public const double RelativeRounding = 4 * 2.220446049250313e-16;

    public required long Samples { get; init; }

    /// <summary>The variance σ_l² of single samples.</summary>
    public required double Variance { get; init; }

    public required double Kurtosis { get; init; }

    /// <summary>The variance of the level's own values, not of their correction.</summary>
    public required double FineVariance { get; init; }

    /// <summary>
    /// The size below which a correction is nothing but the rounding of the values that it is the difference of.
    /// </summary>
    public required double Rounding { get; init; }

    /// <summary>
    /// Whether the mean is no more than rounding. On level 0, which is no difference, it always counts as that.
    /// </summary>
    public required bool HasNoMean { get; init; }

    /// <summary>
    /// Whether all samples are equal. Ignoring rounding keeps this so when a constant is added to the quantity.
    /// </summary>
    public bool IsConstant => Math.Sqrt(Variance) <= Rounding;

    /// <inheritdoc cref="LevelSamples.IsTied"/>
    public bool IsTied => IsConstant && HasNoMean;

    /// <inheritdoc cref="LevelSamples.IsFlat"/>
    public bool IsFlat => IsConstant && Math.Sqrt(FineVariance) <= Rounding;

    public Scatter Scatter => IsConstant ? new Scatter(0) : new Scatter(Variance, Kurtosis);
}
