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

    public bool IsUsable => Freedom >= LeastFreedom && double.IsFinite(Jackknife);

    /// <summary>The variance to expect of the polynomial's mean.</summary>
    public double Variance => Jackknife * (1 + (Selection / Freedom));
}
