namespace HpMlmc.Statistics;

/// <summary>
/// One sample's own random numbers, as many as its model asks for: a pure function of the seed, the level and the
/// sample's index, and independent of every other sample and of <see cref="RandomInputs"/>.
/// </summary>
/// <remarks>
/// It is a <see cref="Random"/>, so MathNet's samplers take it: <c>Gamma.Sample(stream, shape, rate)</c>.
/// It is not thread-safe, and serves another sample once the model has returned, so do not keep it.
/// </remarks>
public sealed class RandomStream : Random
{
    private CounterSequence _source;

    // The base class's own generator is never used.
    internal RandomStream(long seed = 0, int level = 0, long index = 0)
        : base(0) => Reset(seed, level, index);

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    public double NextUniform() => _source.NextUniform();

    /// <summary>A standard normal number.</summary>
    public double NextNormal() => Ziggurat.Next(ref _source);

    /// <summary>Fills the span as repeated calls of <see cref="NextUniform"/> would.</summary>
    public void FillUniform(Span<double> values) => _source.Fill(values);

    /// <summary>Fills the span as repeated calls of <see cref="NextNormal"/> would.</summary>
    public void FillNormal(Span<double> values)
    {
        foreach (ref double value in values)
        {
            value = NextNormal();
        }
    }

    /// <inheritdoc/>
    public override double NextDouble() => NextUniform();

    /// <inheritdoc/>
    public override float NextSingle() => (_source.NextBits() >> 40) * (1f / (1 << 24));

    /// <inheritdoc/>
    public override int Next() => Next(0, int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)NextInt64(maxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    /// <inheritdoc/>
    public override long NextInt64() => NextInt64(0, long.MaxValue);

    /// <inheritdoc/>
    public override long NextInt64(long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxValue);
        return NextInt64(0, maxValue);
    }

    /// <inheritdoc/>
    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        ulong range = (ulong)(maxValue - minValue);
        while (true)
        {
            // Lemire's method: rejecting the 2⁶⁴ mod range lowest remainders leaves every value equally likely.
            ulong value = Math.BigMul(_source.NextBits(), range, out ulong remainder);
            if (remainder >= range || remainder >= (0 - range) % range)
            {
                return minValue + (long)value;
            }
        }
    }

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        NextBytes(buffer.AsSpan());
    }

    /// <inheritdoc/>
    public override void NextBytes(Span<byte> buffer)
    {
        ulong bits = 0;
        for (int i = 0; i < buffer.Length; i++)
        {
            bits = i % sizeof(ulong) == 0 ? _source.NextBits() : bits >> 8;
            buffer[i] = (byte)bits;
        }
    }

    internal void Reset(long seed, int level, long index) =>
        _source = new CounterSequence(seed, CounterPurpose.Stream, level, index);

    /// <inheritdoc/>
    protected override double Sample() => NextUniform();
}
