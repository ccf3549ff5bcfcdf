using MathNet.Numerics.Integration;

namespace HpMlmc.Statistics;

/// <summary>How Pearson's correlation of two marginals depends on the correlation of the normals behind them.</summary>
internal readonly struct PearsonCorrelation(StandardisedSteps left, StandardisedSteps right)
{
    /// <summary>The steps give a correlation to within this, so one that far beyond a limit may be the limit.</summary>
    public const double Accuracy = 1e-5;

    // Up to this correlation of the normals, the terms that the series lacks add less than 1e-7.
    private const double SeriesReach = 0.99;

    // More pairs of jumps take too long to sum one by one. Their jumps are small, and the series then lacks little.
    private const int MostJumpPairs = 1 << 14;

    private static readonly GaussLegendreRule _rule = new(0, 1, 32);
    private static readonly (double Node, double Weight)[] _points = [.. _rule.Abscissas.Zip(_rule.Weights)];

    /// <summary>The strongest correlation of a sign, which the normals give if theirs is 1 or −1.</summary>
    public double Limit(double sign) => sign * StandardisedSteps.Covariance(left.Jumps, right.Mirrored(sign));

    public bool Reaches(double correlation) =>
        correlation == 0
        || IsWithinSeries(correlation)
        || Math.Abs(correlation) <= Math.Abs(Limit(Math.Sign(correlation))) + Accuracy;

    /// <summary>The correlation of the normals that gives this one, or comes nearest.</summary>
    public double OfNormalsFor(double correlation)
    {
        if (correlation == 0 || left.Jumps.Length == 0 || right.Jumps.Length == 0)
        {
            return 0;
        }

        double sign = Math.Sign(correlation);
        (double[] a, double[] b) = (left.Expansion, right.Expansion);
        double Solve(Func<double, double> at, double from, double to) =>
            sign * Bisection.First(strength => sign * (at(strength) - correlation) >= 0, from, to);
        if (IsWithinSeries(correlation))
        {
            return Solve(strength => HermiteSeries.Covariance(a, b, sign * strength), 0, SeriesReach);
        }

        double limit = Limit(sign);
        var (first, second) = (left.Jumps, right.Mirrored(sign));
        return Math.Abs(correlation) >= Math.Abs(limit) ? sign
            : (long)first.Length * second.Length > MostJumpPairs
                ? Solve(HermiteSeries.EndingAt(limit, a, b, sign), SeriesReach, 1)
            : Solve(strength => limit - (sign * Shortfall(first, second, strength)), SeriesReach, 1);
    }

    private bool IsWithinSeries(double correlation) =>
        Math.Abs(correlation)
        <= Math.Abs(HermiteSeries.Covariance(left.Expansion, right.Expansion, Math.Sign(correlation) * SeriesReach));

    /// <summary>
    /// What the covariance lacks of its limit. That of two unit jumps grows with ρ by the normals' joint density at
    /// them, which is integrated over the angle whose cosine is ρ.
    /// </summary>
    private static double Shortfall((double Z, double Height)[] first, (double Z, double Height)[] second, double rho)
    {
        (double widest, double sum) = (Math.Acos(rho), 0);
        foreach ((double node, double weight) in _points)
        {
            // Squaring crowds the nodes near 0, where two close jumps part.
            (double sine, double cosine) = Math.SinCos(widest * node * node);
            foreach ((double x, double up) in first)
            {
                foreach ((double y, double otherUp) in second)
                {
                    double exponent = ((x - y) * (x - y) / (2 * sine * sine)) + (x * y / (1 + cosine));
                    sum += weight * node * up * otherUp * Math.Exp(-exponent);
                }
            }
        }

        return sum * widest / Math.PI;
    }
}
