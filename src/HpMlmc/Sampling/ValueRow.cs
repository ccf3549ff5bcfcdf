using HpMlmc.Models;

namespace HpMlmc.Sampling;

/// <summary>A sample with all its values: its index, its fine values, and its coarse ones if it has any.</summary>
internal readonly struct ValueRow(ReadOnlyMemory<double> numbers, int length)
{
    public long Index => (long)numbers.Span[0];

    public ReadOnlyMemory<double> Fine => numbers.Slice(1, length);

    /// <summary>The coarse values, or none.</summary>
    public ReadOnlyMemory<double> Coarse => numbers[(1 + length)..];

    public static int Width(Group group, int length) => 1 + (group.Coarse is null ? length : 2 * length);

    /// <summary>The rows of a block whose design keeps them.</summary>
    public static ValueRow[] All(Group group, SampleBlock block) =>
        [
            .. block
                .Rows.Each(Width(group, block.Correction.Length))
                .Select(row => new ValueRow(row, block.Correction.Length)),
        ];

    /// <summary>Fills a row from a sample's fine values, followed by its coarse ones.</summary>
    public static void Write(long index, ReadOnlySpan<double> pair, Span<double> row)
    {
        row[0] = index;
        pair[..(row.Length - 1)].CopyTo(row[1..]);
    }

    public ValueRow WithoutCoarse() => new(numbers[..(1 + length)], length);
}
