namespace HpMlmc.Statistics;

/// <summary>How the rank correlation of two marginals depends on the correlation of the normals behind them.</summary>
internal readonly struct RankCorrelation(Ranks left, Ranks right)
{
    // A constant has no ranks, and is the same whatever its normal does.
    private bool HasTies => (left.HasTies || right.HasTies) && !left.IsConstant && !right.IsConstant;

    /// <summary>
    /// The strongest correlation that ties allow, if the one asked for is beyond it. ±1 asks for the strongest.
    /// </summary>
    public double? LimitPassedBy(double rankCorrelation)
    {
        if (!HasTies || rankCorrelation == 0 || Math.Abs(rankCorrelation) >= 1)
        {
            return null;
        }

        double limit = left.ExtremeCorrelation(right, isOpposite: rankCorrelation < 0);
        return Math.Abs(rankCorrelation) > Math.Abs(limit) + Covariance.MaxRepair ? limit : null;
    }

    /// <summary>The correlation of the normals that gives this rank correlation, or comes nearest.</summary>
    public double OfNormalsFor(double rankCorrelation)
    {
        // Pearson's formula, which is exact without ties.
        if (!HasTies || rankCorrelation == 0)
        {
            return 2 * double.SinPi(rankCorrelation / 6);
        }

        double sign = Math.Sign(rankCorrelation);
        double extreme = left.ExtremeCorrelation(right, isOpposite: sign < 0);
        var at = HermiteSeries.EndingAt(extreme, left.Expansion, right.Expansion, sign);
        return sign * Bisection.First(strength => sign * (at(strength) - rankCorrelation) >= 0, 0, 1);
    }
}
