namespace HpMlmc.Statistics;

/// <summary>
/// Philox4x32-10 of Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011):
/// for each key, a bijection of 128-bit counters whose outputs pass for independent random numbers.
/// </summary>
internal static class Philox
{
    private const int Rounds = 10;
    private const ulong FirstMultiplier = 0xD2511F53;
    private const ulong SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9;
    private const uint SecondKeyStep = 0xBB67AE85;

    /// <summary>Each 64-bit value holds two of the algorithm's words, the earlier one in its low half.</summary>
    public static (ulong Low, ulong High) Block(ulong key, ulong counterLow, ulong counterHigh)
    {
        (uint k0, uint k1) = ((uint)key, (uint)(key >> 32));
        (uint x0, uint x1) = ((uint)counterLow, (uint)(counterLow >> 32));
        (uint x2, uint x3) = ((uint)counterHigh, (uint)(counterHigh >> 32));
        for (int round = 0; round < Rounds; round++)
        {
            ulong first = FirstMultiplier * x0;
            ulong second = SecondMultiplier * x2;
            x0 = (uint)(second >> 32) ^ (x1 ^ k0);
            x1 = (uint)second;
            x2 = (uint)(first >> 32) ^ (x3 ^ k1);
            x3 = (uint)first;
            k0 += FirstKeyStep;
            k1 += SecondKeyStep;
        }

        return (x0 | ((ulong)x1 << 32), x2 | ((ulong)x3 << 32));
    }
}
