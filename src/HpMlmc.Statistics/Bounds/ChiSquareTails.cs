namespace HpMlmc.Statistics;

/// <summary>
/// Chi-square quantiles over their degrees of freedom. MathNet's own inverse throws at some large degrees of freedom
/// and is unreliable at small ones.
/// </summary>
internal static class ChiSquareTails
{
    // From here on, Wilson and Hilferty's cube is within 1e-7 at any usual probability.
    private const double ManyDegrees = 5e4;

    /// <summary>The ratio χ²/r that is exceeded with the given probability.</summary>
    public static double UpperRatio(double degrees, double probability) =>
        degrees >= ManyDegrees
            ? WilsonHilferty(degrees, -StandardQuantiles.Normal(probability))
            : Solve(degrees, x => IncompleteGamma.Upper(degrees / 2, x) <= probability);

    /// <summary>The ratio χ²/r that is not reached with the given probability.</summary>
    public static double LowerRatio(double degrees, double probability) =>
        degrees >= ManyDegrees
            ? WilsonHilferty(degrees, StandardQuantiles.Normal(probability))
            : Solve(degrees, x => IncompleteGamma.Lower(degrees / 2, x) >= probability);

    private static double WilsonHilferty(double degrees, double z)
    {
        double variance = 2 / (9 * degrees);
        double root = 1 - variance + (z * Math.Sqrt(variance));
        return root * root * root;
    }

    private static double Solve(double degrees, Func<double, bool> isReached)
    {
        // At this end of the bracket the upper tail has underflowed.
        double half = Bisection.First(isReached, 0, degrees + 3000);
        return half <= double.Epsilon ? 0 : 2 * half / degrees;
    }
}
