namespace HpMlmc.ErrorModel;

/// <summary>What a polynomial leaves unexplained at the points that it was fitted to.</summary>
/// <param name="Jackknife">The jackknife's variance of the polynomial's mean.</param>
/// <param name="Residual">The mean square by which it misses a point that was left out.</param>
/// <param name="Rate">The p with which that variance has lately fallen as n^−p with the points n, or NaN.</param>
/// <param name="Freedom">The points less the terms.</param>
internal sealed record FitScatter(double Jackknife, double Residual, double Rate, int Freedom)
{
    // The best of several fits looks better than it is, as if it had so many points fewer.
    private const double Selection = 8;

    // With less to spare, as when an iteration was cut short, the jackknife tells nothing.
    private const int LeastFreedom = 3;

    // Two estimates of a variance differ by up to this factor by chance.
    private const double ByChance = 2;

    /// <summary>The variance of the values at the points.</summary>
    public double Spread { get; init; }

    /// <summary>The variance of the polynomial's mean if the values were noise of variance 1.</summary>
    public double SquaredWeights { get; init; }

    public bool IsUsable => Freedom >= LeastFreedom && double.IsFinite(Jackknife);

    /// <summary>The variance to expect of the polynomial's mean.</summary>
    public double Variance => Jackknife * (1 + (Selection / Freedom));

    /// <summary>
    /// Raises the scatter where the level's samples as a whole vary more than the fit points do. A small excess may be
    /// chance, and scales the fit's error. The rest comes from events that the points have missed, and counts as noise.
    /// </summary>
    /// <param name="variance">The variance of all the level's samples.</param>
    public FitScatter Beside(double variance)
    {
        double factor = variance > Spread ? Math.Min(variance / Spread, ByChance) : 1;
        double missed = Math.Max(0, variance - (ByChance * Spread));
        return this with
        {
            Jackknife = (factor * Jackknife) + (missed * SquaredWeights),
            Residual = (factor * Residual) + missed,
            Rate = missed > Residual ? double.NaN : Rate,
        };
    }
}
