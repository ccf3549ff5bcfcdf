namespace HpMlmc.ErrorModel;

/// <summary>How independent values scatter: single samples, or the means of replicates.</summary>
/// <param name="Variance">Their sample variance.</param>
/// <param name="Kurtosis">Their sample kurtosis κ.</param>
internal readonly record struct Scatter(double Variance, double Kurtosis = Scatter.NormalKurtosis)
{
    public const double NormalKurtosis = 3;

    /// <summary>No distribution has a smaller kurtosis, though an estimate from a few values can.</summary>
    public const double LeastKurtosis = 1;

    /// <summary>
    /// Past this kurtosis the scatter comes from rare events. A smaller one is common in any skewed quantity.
    /// </summary>
    public const double KurtosisOfEvents = 20;

    /// <summary>The kurtosis, but at least that of a normal distribution, since few values understate it.</summary>
    public double Tails => Math.Max(Kurtosis, NormalKurtosis);

    /// <summary>The share of the kurtosis that a normal distribution does not explain, and rare values do.</summary>
    public double RareShare => 1 - (NormalKurtosis / Tails);

    /// <summary>
    /// The variance to expect, given that it was estimated from so many values. A run tends to stop when the estimate
    /// is small by chance, so its relative variance (κ − 1)/M is added. For normal values this is Student's correction.
    /// </summary>
    public double Expected(double count) => Variance * (1 + ((Tails - 1) / count));
}
