namespace HpMlmc.Statistics;

internal static class UnitInterval
{
    private const double CellWidth = 1.0 / (1L << 52);

    /// <summary>The middle of the cell that the leading 52 bits name: exact, symmetric about 1/2, and never 0 or 1.</summary>
    public static double FromBits(ulong bits) => ((long)(bits >> 12) + 0.5) * CellWidth;
}
