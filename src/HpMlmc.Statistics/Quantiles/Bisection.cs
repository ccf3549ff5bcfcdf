namespace HpMlmc.Statistics;

/// <summary>Bisection on the doubles in their order, which finds a root of any magnitude in at most 64 steps.</summary>
internal static class Bisection
{
    /// <summary>
    /// The least value above <paramref name="low"/> at which the condition holds, or else <paramref name="high"/>.
    /// </summary>
    public static double First(Func<double, bool> condition, double low, double high)
    {
        for (double middle = Middle(low, high); middle > low && middle < high; middle = Middle(low, high))
        {
            (low, high) = condition(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>The same for positive values, but only to within a thousandth, which takes far fewer steps.</summary>
    public static double RoughlyFirst(Func<double, bool> condition, double low, double high)
    {
        while (high > 1.001 * low && low > 0)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = condition(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>The value with as many doubles between it and either end.</summary>
    public static double Middle(double low, double high)
    {
        long rank = (long)(((Int128)Rank(low) + Rank(high)) >> 1);
        return Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank)), rank);
    }

    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));
}
