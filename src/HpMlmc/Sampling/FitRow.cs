namespace HpMlmc.Sampling;

/// <summary>
/// What is kept of a point that a polynomial is fitted to: its index, its fine values, and its coarse values if the
/// level below was solved.
/// </summary>
internal readonly struct FitRow(ReadOnlyMemory<double> numbers, int length)
{
    public long Index => (long)numbers.Span[0];

    public ReadOnlyMemory<double> Fine => numbers.Slice(1, length);

    /// <summary>The coarse values, or none.</summary>
    public ReadOnlyMemory<double> Coarse => numbers[(1 + length)..];

    public static int Width(SampleStream stream, int length) =>
        1 + (stream is { Level: > 0, IsAlone: false } ? 2 * length : length);

    /// <summary>Fills a row from a sample's fine values, followed by its coarse ones.</summary>
    public static void Write(long index, ReadOnlySpan<double> pair, Span<double> row)
    {
        row[0] = index;
        pair[..(row.Length - 1)].CopyTo(row[1..]);
    }

    public FitRow WithoutCoarse() => new(numbers[..(1 + length)], length);
}
