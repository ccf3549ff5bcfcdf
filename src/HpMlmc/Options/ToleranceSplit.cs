namespace HpMlmc.Options;

/// <summary>What a tolerance allows each of the two parts of the error.</summary>
/// <param name="Sampling">The most that the standard error may be.</param>
/// <param name="Bias">The most that the bias may be.</param>
internal readonly record struct ToleranceSplit(double Sampling, double Bias)
{
    /// <summary>The paper's split.</summary>
    public const double DefaultBiasShare = 0.5;

    // With no bias part, nothing else allows for the doubt in the standard error itself, which is large for a skewed
    // quantity. At this share the sampling has half of the mean square error that is allowed.
    private const double SamplingShareWithoutBias = 0.7;

    public static ToleranceSplit Of(double tolerance, double biasShare = DefaultBiasShare) =>
        new((1 - biasShare) * tolerance, biasShare * tolerance);

    public static ToleranceSplit Of(double tolerance, MlmcOptions options) =>
        options.FinestLevelIsTruth ? new(SamplingShareWithoutBias * tolerance, 0) : Of(tolerance, options.BiasShare);
}
