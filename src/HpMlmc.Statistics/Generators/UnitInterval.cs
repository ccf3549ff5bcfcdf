namespace HpMlmc.Statistics;

internal static class UnitInterval
{
    private const double CellWidth = 1.0 / (1L << 52);

    /// <summary>
    /// The middle of the cell that the leading 52 bits name: exact, symmetric about 1/2, and never 0 or 1.
    /// </summary>
    public static double FromBits(ulong bits) => ((long)(bits >> 12) + 0.5) * CellWidth;

    /// <summary>The nearest probability within the range that a generator gives.</summary>
    public static double Clamp(double probability) => Math.Clamp(probability, FromBits(0), FromBits(ulong.MaxValue));
}
