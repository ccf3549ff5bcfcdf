using System.Runtime.InteropServices;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>Sums in a scratch file, which never change once they are made.</summary>
/// <remarks>
/// The file has rows of one double for each value, in the stored order: four rows of the correction, then four of the
/// pair and three of the cross moments. Values do not mix, so sums are merged a tile of columns at a time by the code
/// of <see cref="HeldSums"/>, and have the bits that they would have in memory.
/// </remarks>
internal sealed class ParkedSums : ValueSums
{
    private const int PairRow = 4;
    private const int CrossRow = 8;

    // Two tiles fit the processor's cache, and a row of one is worth a call to the system.
    private const int TileLength = 1 << 13;

    private readonly ScratchFile _file;

    public ParkedSums(int length, bool isPaired)
        : this(new ScratchFile(), 0, length, isPaired) { }

    private ParkedSums(ScratchFile file, long count, int length, bool isPaired)
        : base(
            new FieldMoments(new MomentHeader(count, length, 4), Reader(file, 0)),
            isPaired ? new FieldMoments(new MomentHeader(count, 2 * length, 2), Reader(file, PairRow * length)) : null,
            isPaired ? new CrossMoments(length, Reader(file, CrossRow * length)) : null
        ) => _file = file;

    private int Length => Correction.Length;

    private bool IsPaired => Pair is not null;

    private int Rows => IsPaired ? CrossRow + CrossMoments.SumsPerValue : PairRow;

    private int StoredCrossValues => IsPaired && Correction.Count > 1 ? CrossMoments.SumsPerValue * Length : 0;

    public static ParkedSums Read(BinaryReader reader, MomentHeader header, bool hasCrossMoments)
    {
        var file = new ScratchFile();
        CopyIn(reader, file, 0, header.StoredValues);
        var sums = new ParkedSums(file, header.Count, header.Length, isPaired: reader.ReadBoolean());
        if (sums.IsPaired)
        {
            CopyIn(reader, file, PairRow * header.Length, MomentHeader.Read(reader).StoredValues);
            if (hasCrossMoments)
            {
                CopyIn(reader, file, CrossRow * header.Length, sums.StoredCrossValues);
            }
            else
            {
                sums.ImputeCross();
            }
        }

        return sums;
    }

    public override void Write(BinaryWriter writer)
    {
        Correction.Header.Write(writer);
        CopyOut(writer, 0, Correction.Header.StoredValues);
        writer.Write(IsPaired);
        if (Pair is not null)
        {
            Pair.Header.Write(writer);
            CopyOut(writer, PairRow * Length, Pair.Header.StoredValues);
            CopyOut(writer, CrossRow * Length, StoredCrossValues);
        }
    }

    public override ValueSums Reset(ReadOnlySpan<double> correction, ReadOnlySpan<double> pair)
    {
        var file = new ScratchFile();
        file.Write(0, correction);
        if (IsPaired)
        {
            file.Write(PairRow * Length, pair);
        }

        return new ParkedSums(file, 1, Length, IsPaired);
    }

    public override ValueSums Clear() => new ParkedSums(Length, IsPaired);

    public override ValueSums Merge(ValueSums right) => Plus([right]);

    public override ValueSums Plus(IEnumerable<ValueSums> others)
    {
        ParkedSums[] parts = [.. others.Cast<ParkedSums>()];
        long count = Correction.Count + parts.Sum(part => part.Correction.Count);
        var sums = new ParkedSums(new ScratchFile(), count, Length, IsPaired);
        (HeldSums total, HeldSums next) = (new(TileLength, IsPaired), new(TileLength, IsPaired));
        for (int column = 0; column < Length; column += TileLength)
        {
            Load(total, column);
            foreach (var part in parts)
            {
                part.Load(next, column);
                total.Merge(next);
            }

            sums.Store(total, column, firstRow: 0);
        }

        return sums;
    }

    private static SumReader Reader(ScratchFile file, int origin) =>
        (start, length) =>
        {
            Sweeper.Note((long)length * sizeof(double));
            double[] values = GC.AllocateUninitializedArray<double>(length);
            file.Read(origin + start, values);
            return values;
        };

    private static void CopyIn(BinaryReader reader, ScratchFile file, int start, int count)
    {
        double[] buffer = new double[TileLength];
        for (int done = 0; done < count; done += TileLength)
        {
            var piece = buffer.AsSpan(0, Math.Min(TileLength, count - done));
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(piece));
            file.Write(start + done, piece);
        }
    }

    private void CopyOut(BinaryWriter writer, int start, int count)
    {
        double[] buffer = new double[TileLength];
        for (int done = 0; done < count; done += TileLength)
        {
            var piece = buffer.AsSpan(0, Math.Min(TileLength, count - done));
            _file.Read(start + done, piece);
            writer.Write(MemoryMarshal.AsBytes(piece));
        }
    }

    private void ImputeCross()
    {
        var tile = new HeldSums(TileLength, isPaired: true);
        for (int column = 0; column < Length; column += TileLength)
        {
            Load(tile, column);
            tile.Cross!.Impute(tile.Correction, tile.Pair!);
            Store(tile, column, CrossRow);
        }
    }

    private void Load(HeldSums tile, int column)
    {
        tile.Correction.Assume(Correction.Count);
        tile.Pair?.Assume(Correction.Count);
        for (int row = 0; row < Rows; row++)
        {
            _file.Read((row * Length) + column, RowOf(tile, row, column));
        }
    }

    private void Store(HeldSums tile, int column, int firstRow)
    {
        for (int row = firstRow; row < Rows; row++)
        {
            _file.Write((row * Length) + column, RowOf(tile, row, column));
        }
    }

    /// <summary>The part of a tile's row that stands for values. The last tile has columns to spare.</summary>
    private Span<double> RowOf(HeldSums tile, int row, int column)
    {
        var sums =
            row < PairRow ? tile.Correction.Raw
            : row < CrossRow ? tile.Pair!.Raw
            : tile.Cross!.Raw;
        return sums.Slice(row % PairRow * TileLength, Math.Min(TileLength, Length - column));
    }
}
