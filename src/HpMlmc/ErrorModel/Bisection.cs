namespace HpMlmc.ErrorModel;

/// <summary>
/// Finds the least positive number that passes a test, within a thousandth, if all greater ones pass.
/// </summary>
internal static class Bisection
{
    public static double Least(double low, double high, Func<double, bool> passes)
    {
        while (high > 1.001 * low && low > 0)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = passes(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
