using System.Runtime.InteropServices;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>
/// The rows that a block keeps of its samples, in order. Blocks share the memory, which never changes.
/// </summary>
/// <param name="pieces">Runs of whole rows.</param>
internal sealed class SampleRows(IReadOnlyList<ReadOnlyMemory<double>> pieces)
{
    public static SampleRows None { get; } = new([]);

    public IReadOnlyList<ReadOnlyMemory<double>> Pieces => pieces;

    public static SampleRows Join(IEnumerable<SampleRows> parts) =>
        parts.SelectMany(part => part.Pieces).ToArray() is [_, ..] all ? new(all) : None;

    public static SampleRows Read(BinaryReader reader)
    {
        long count = reader.ReadInt64();
        double[] numbers = count is >= 0 and <= TableShape.MostNumbers
            ? new double[count]
            : throw new InvalidDataException("its table of samples has an impossible size");
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return new([numbers]);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(pieces.Sum(piece => (long)piece.Length));
        foreach (var piece in pieces)
        {
            writer.Write(MemoryMarshal.AsBytes(piece.Span));
        }
    }

    public IEnumerable<ReadOnlyMemory<double>> Each(int width)
    {
        foreach (var piece in pieces)
        {
            for (int start = 0; start < piece.Length; start += width)
            {
                yield return piece.Slice(start, width);
            }
        }
    }
}
