using System.Numerics;

namespace HpMlmc.Statistics;

/// <summary>
/// Sobol' points under Owen's nested uniform scrambling. Every point is uniform on the cube, so a mean over any of them
/// is unbiased, and every run of 2^m points from a multiple of 2^m is balanced.
/// </summary>
internal static class ScrambledSobol
{
    /// <summary>
    /// Coordinates beyond <see cref="SobolDirections.MaxDimension"/> are independent uniform numbers.
    /// </summary>
    public static void Fill(long seed, int level, int replicate, long index, Span<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        var keys = new CounterSequence(seed, CounterPurpose.Scrambling, level, replicate);
        ulong[][] directions = SobolDirections.AtLeast(Math.Min(point.Length, SobolDirections.MaxDimension));
        for (int j = 0; j < point.Length; j++)
        {
            ulong key = keys.NextBits();
            point[j] = UnitInterval.FromBits(
                j < SobolDirections.MaxDimension ? Scramble(Digits(directions[j], index), key) : Hash(key, (ulong)index)
            );
        }
    }

    /// <summary>An unscrambled coordinate as a binary fraction.</summary>
    public static ulong Digits(ReadOnlySpan<ulong> directions, long index)
    {
        ulong digits = 0;
        for (long rest = index; rest != 0; rest &= rest - 1)
        {
            digits ^= directions[BitOperations.TrailingZeroCount(rest)];
        }

        return digits;
    }

    // Owen flips each digit by a coin of its own for every value of the digits before it. Those prefixes that differ
    // only in trailing zeros are one integer, and take different bits of its hash. So one hash for each digit 1 is
    // enough.
    private static ulong Scramble(ulong digits, ulong key)
    {
        ulong flips = 0;
        ulong undecided = ulong.MaxValue;
        for (ulong prefix = digits; prefix != 0; prefix &= prefix - 1)
        {
            ulong afterPrefix = ~prefix & (prefix - 1);
            flips |= Hash(key, prefix) & afterPrefix & undecided;
            undecided = ~afterPrefix;
        }

        return digits ^ (flips | (Hash(key, 0) & undecided));
    }

    private static ulong Hash(ulong key, ulong value) => Mix(key ^ Mix(value));

    // The output function of SplitMix64 (Steele, Lea and Flood, 2014, with Stafford's constants).
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
