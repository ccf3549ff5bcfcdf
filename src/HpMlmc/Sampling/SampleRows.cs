using System.Runtime.InteropServices;
using HpMlmc.Options;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Sampling;

/// <summary>Whole rows of one width. Each starts with its sample's index.</summary>
internal readonly record struct RowPiece(ReadOnlyMemory<double> Numbers, int Width)
{
    public int Count => Numbers.Length / Width;

    public IEnumerable<ReadOnlyMemory<double>> Each()
    {
        for (int start = 0; start < Numbers.Length; start += Width)
        {
            yield return Numbers.Slice(start, Width);
        }
    }
}

/// <summary>
/// The rows that a block keeps of its samples, in order. Blocks share the memory, which never changes.
/// </summary>
/// <remarks>A later call may keep more of each sample, so the rows of one block can differ in width.</remarks>
internal sealed class SampleRows(IReadOnlyList<RowPiece> pieces)
{
    public static SampleRows None { get; } = new([]);

    public IReadOnlyList<RowPiece> Pieces => pieces;

    public long Count => pieces.Sum(piece => (long)piece.Count);

    public static SampleRows Join(IEnumerable<SampleRows> parts) =>
        parts.SelectMany(part => part.Pieces).ToArray() is [_, ..] all ? new(all) : None;

    public static SampleRows Read(BinaryReader reader) =>
        new([.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadPiece(reader))]);

    /// <summary>Reads rows as format 2 has them: one for each of so many samples.</summary>
    public static SampleRows ReadUniform(BinaryReader reader, long samples) =>
        ReadNumbers(reader) is [_, ..] numbers ? new([new(numbers, (int)(numbers.Length / samples))]) : None;

    /// <summary>Passes over what <see cref="Read"/> or <see cref="ReadUniform"/> would read.</summary>
    public static void Skip(BinaryReader reader, bool isUniform)
    {
        for (int pieces = isUniform ? 1 : reader.ReadInt32(); pieces > 0; pieces--)
        {
            _ = isUniform ? 0 : reader.ReadInt32();
            reader.SkipDoubles(reader.ReadInt64());
        }
    }

    /// <summary>
    /// Pieces of one width are written as one, so the file does not depend on how samples were shared.
    /// </summary>
    public void Write(BinaryWriter writer)
    {
        var runs = pieces.GroupBy(piece => piece.Width).ToArray();
        writer.Write(runs.Length);
        foreach (var run in runs)
        {
            writer.Write(run.Key);
            writer.Write(run.Sum(piece => (long)piece.Numbers.Length));
            foreach (var piece in run)
            {
                writer.Write(MemoryMarshal.AsBytes(piece.Numbers.Span));
            }
        }
    }

    public IEnumerable<ReadOnlyMemory<double>> Each() => pieces.SelectMany(piece => piece.Each());

    private static RowPiece ReadPiece(BinaryReader reader)
    {
        (int width, double[] numbers) = (reader.ReadInt32(), ReadNumbers(reader));
        return width > 0 && numbers.Length % width == 0
            ? new(numbers, width)
            : throw new InvalidDataException("its rows of samples have an impossible width");
    }

    private static double[] ReadNumbers(BinaryReader reader)
    {
        long count = reader.ReadInt64();
        double[] numbers = count is >= 0 and <= TableShape.MostNumbers
            ? new double[count]
            : throw new InvalidDataException("its table of samples has an impossible size");
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }
}
