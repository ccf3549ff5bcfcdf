namespace HpMlmc.Statistics;

// The stored form, little-endian: the count (int64), the length (int32), the order (int32: 2 or 4), the means, and,
// from two samples on, each sum of central powers in turn. Run directories hold it, so it must not change.
public sealed partial class FieldMoments
{
    internal void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(Length);
        writer.Write(_order);
        foreach (double value in _sums.AsSpan(0, StoredValues(Count, Length, _order)))
        {
            writer.Write(value);
        }
    }

    /// <exception cref="InvalidDataException">The header is not that of any moments.</exception>
    /// <exception cref="EndOfStreamException">The data are cut short.</exception>
    internal static FieldMoments Read(BinaryReader reader)
    {
        long count = reader.ReadInt64();
        int length = reader.ReadInt32();
        int order = reader.ReadInt32();
        if (count < 0 || length is < 0 or > MaxLength || order is not (2 or 4))
        {
            throw new InvalidDataException($"No moments have count {count}, length {length} and order {order}.");
        }

        int stored = StoredValues(count, length, order);
        Stream stream = reader.BaseStream;
        if (stream.CanSeek && (stream.Length - stream.Position) / sizeof(double) < stored)
        {
            throw new EndOfStreamException($"The data end before the {stored} values of their moments.");
        }

        var moments = new FieldMoments(length, order == 2) { Count = count };
        for (int i = 0; i < stored; i++)
        {
            moments._sums[i] = reader.ReadDouble();
        }

        return moments;
    }

    private static int StoredValues(long count, int length, int order) => count <= 1 ? length : order * length;
}
