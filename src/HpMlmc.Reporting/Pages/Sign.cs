namespace HpMlmc.Reporting.Pages;

/// <summary>Tells from a quantity's moments whether it is one that is never negative, such as a spectrum.</summary>
internal static class Sign
{
    // Noise in the corrections can push a few means below zero, but no greater part of their norm than this.
    private const double MostNegativeShare = 0.25;

    // The kurtosis of a few samples is corrected for their number. Above this, that only raises it.
    private const double LeastKurtosis = 2;

    // A quantity that is either zero or one other value meets the bound exactly, and must still pass.
    private const double Slack = 1.1;

    public static bool IsNeverNegative(QuantityEstimate quantity)
    {
        double negative = quantity.Space.Norm([.. quantity.Means.Select(mean => Math.Min(mean, 0))]);
        double allowed = Math.Min(2 * quantity.StatisticalError, MostNegativeShare * Math.Abs(Verdict.Size(quantity)));
        return negative <= allowed && (quantity.Levels is not [var coarsest, ..] || IsLopsidedEnough(coarsest));
    }

    /// <summary>
    /// Values that are never negative can scatter by more than their mean only through rare large ones: with
    /// r = σ²/μ² above 1, their kurtosis is at least r + 1/r − 1. That holds for any set of samples, and in the norm.
    /// </summary>
    private static bool IsLopsidedEnough(LevelSummary level)
    {
        double ratio = level.Variance * (level.Samples - 1) / level.Samples / (level.MeanNorm * level.MeanNorm);
        return !(ratio > 1) || ratio + (1 / ratio) - 1 <= Slack * Math.Max(level.Kurtosis, LeastKurtosis);
    }
}
