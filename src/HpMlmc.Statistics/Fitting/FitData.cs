namespace HpMlmc.Statistics;

/// <summary>What a polynomial is fitted to.</summary>
/// <param name="Points">The points.</param>
/// <param name="Weights">The positive weight of each.</param>
/// <param name="Values">For each of several values, its size at every point. They share their terms.</param>
internal sealed record FitData(PointTable Points, double[] Weights, double[][] Values)
{
    /// <summary>Other values at the points, one for each of those, of which the fit may add one multiple.</summary>
    public double[][] Companions { get; init; } = [];

    /// <summary>Terms that a like function has needed, and that are therefore likely.</summary>
    public IReadOnlyCollection<Monomial> Likely { get; init; } = [];

    /// <summary>Whether many points lie in tails, where further terms gain too little for their time.</summary>
    public bool IsHasty { get; init; }

    /// <summary>
    /// Whether only the fit's mean matters, in which a swing mostly cancels. See <see cref="FoldFit.Swing"/>.
    /// </summary>
    public bool MaySwing { get; init; }

    /// <summary>Whether it only serves a mean or a covariance.</summary>
    public bool IsForMoment { get; init; }
}
