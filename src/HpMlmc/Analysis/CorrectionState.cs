using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis;

/// <summary>The moments of one level's correction to one quantity, in the quantity's norm.</summary>
/// <param name="Samples">Their number.</param>
/// <param name="Variance">The variance σ_l² of single samples.</param>
/// <param name="Kurtosis">Their kurtosis.</param>
/// <param name="FineVariance">The variance of the level's own values, not of their correction.</param>
/// <param name="Rounding">The size below which a correction is only the rounding of its two values.</param>
/// <param name="HasNoMean">Whether the mean is no more than that. Level 0, which is no difference, has none.</param>
internal sealed record CorrectionState(
    long Samples,
    double Variance,
    double Kurtosis,
    double FineVariance,
    double Rounding,
    bool HasNoMean
)
{
    /// <summary>A difference of two rounded values is off by a few units in their last place.</summary>
    public const double RelativeRounding = 4 * 2.220446049250313e-16;

    /// <summary>What a few hundred such roundings add up to.</summary>
    public const double RoundingOfSums = 64 * RelativeRounding;

    /// <summary>Whether all samples are equal but for rounding, which a constant added to them would bring.</summary>
    public bool IsConstant => Math.Sqrt(Variance) <= Rounding;

    /// <inheritdoc cref="TermSamples.IsTied"/>
    public bool IsTied => IsConstant && HasNoMean;

    /// <inheritdoc cref="TermSamples.IsFlat"/>
    public bool IsFlat => IsConstant && Math.Sqrt(FineVariance) <= Rounding;

    public Scatter Scatter => IsConstant ? new Scatter(0) : new Scatter(Variance, Kurtosis);
}
