using System.Runtime.CompilerServices;

namespace HpMlmc.Statistics;

/// <summary>What random numbers are for. Each purpose has counters of its own.</summary>
internal enum CounterPurpose
{
    Inputs,
    Stream,
    Scrambling,
}

/// <summary>
/// The random bits of one sample. The seed is Philox's key, and its counter holds the index (64 bits), the purpose (2),
/// the level (16) and the position in the sequence (46), so no two samples share a block.
/// </summary>
internal struct CounterSequence
{
    /// <summary>The greatest level. No run has it, so fits and searches draw there without meeting a sample.</summary>
    public const int SpareLevel = ushort.MaxValue;

    private readonly ulong _key;
    private readonly ulong _index;
    private ulong _position;
    private ulong _spare;
    private bool _hasSpare;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CounterSequence(long seed, CounterPurpose purpose, int level, long index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(level);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level, SpareLevel);
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        _key = (ulong)seed;
        _index = (ulong)index;
        _position = ((ulong)purpose << 62) | ((ulong)level << 46);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        _hasSpare = !_hasSpare;
        if (!_hasSpare)
        {
            return _spare;
        }

        (ulong bits, _spare) = Philox.Block(_key, _index, _position++);
        return bits;
    }

    public double NextUniform() => UnitInterval.FromBits(NextBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Span<double> uniforms)
    {
        foreach (ref double uniform in uniforms)
        {
            uniform = NextUniform();
        }
    }
}
