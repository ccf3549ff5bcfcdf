namespace HpMlmc.Statistics;

/// <summary>How the rank correlation of two marginals depends on the correlation of the normals behind them.</summary>
internal readonly struct RankCorrelation(Ranks left, Ranks right)
{
    // Smaller powers of the correlation add nothing that a run could see.
    private const double NegligiblePower = 1e-9;

    // The series' missing terms fall as k^(−3/2), so half of their sum lies below four times the last degree.
    private const int RemainderDegreeFactor = 4;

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
        (double[] a, double[] b) = (left.Expansion, right.Expansion);
        double remainder = left.ExtremeCorrelation(right, isOpposite: sign < 0) - Series(a, b, sign);
        double At(double strength) =>
            Series(a, b, sign * strength) + (remainder * Math.Pow(strength, RemainderDegreeFactor * a.Length));
        return sign * Bisection.First(strength => sign * (At(strength) - rankCorrelation) >= 0, 0, 1);
    }

    // Mehler's formula: Hermite polynomials of degree k in two normals of correlation ρ have the correlation ρ^k.
    private static double Series(double[] left, double[] right, double correlation)
    {
        double sum = 0;
        double power = correlation;
        for (int k = 0; k < left.Length && Math.Abs(power) > NegligiblePower; k++, power *= correlation)
        {
            sum += left[k] * right[k] * power;
        }

        return sum;
    }
}
