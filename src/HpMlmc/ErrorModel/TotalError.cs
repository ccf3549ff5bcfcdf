using HpMlmc.Options;

namespace HpMlmc.ErrorModel;

/// <summary>The two parts of a statistic's error, and the interval that follows from them.</summary>
/// <param name="Statistical">One standard error of the sampling.</param>
/// <param name="Bias">The bias.</param>
internal sealed record TotalError(double Statistical, BiasEstimate Bias)
{
    /// <summary>The confidence of every interval and bound that a result states.</summary>
    public const double Confidence = 0.95;

    /// <summary>The normal quantile of a two-sided interval with that confidence.</summary>
    public const double StandardErrors = 1.959963984540054;

    /// <summary>The half-width of the 95% interval. It is infinite if the bias is unknown.</summary>
    public double Margin => (StandardErrors * Statistical) + BiasMargin;

    /// <summary>The part of <see cref="Margin"/> for the bias, given that the corrections shrink at all.</summary>
    public double BiasMargin =>
        Bias.IsKnown
            ? Bias.Quantile(Confidence * (1 - (Bias.Posterior?.ChanceOfDivergence ?? 0)))
            : double.PositiveInfinity;

    /// <summary>The sum of the parts, as far as they are known.</summary>
    public double Known => Statistical + (Bias.Size ?? 0);

    public bool IsWithin(ToleranceSplit allowed) => Statistical <= allowed.Sampling && Bias.Size <= allowed.Bias;
}
