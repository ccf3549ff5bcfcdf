using System.Runtime.InteropServices;

namespace HpMlmc.Statistics;

// The stored form, little-endian: a header, the means, and, from two samples on, each sum of central powers in turn.
// Run directories hold it, so it must not change.
public sealed partial class FieldMoments
{
    private readonly SumReader? _elsewhere;

    /// <summary>A view, which cannot be changed, of sums that are kept elsewhere.</summary>
    internal FieldMoments(MomentHeader header, SumReader sums) =>
        (Count, Length, _order, _sums, _elsewhere) = (header.Count, header.Length, header.Order, [], sums);

    internal MomentHeader Header => new(Count, Length, _order);

    /// <summary>The means and then each sum, for filling in together with <see cref="Assume"/>.</summary>
    internal Span<double> Raw => _sums;

    internal static FieldMoments Read(BinaryReader reader) => Read(reader, MomentHeader.Read(reader));

    /// <exception cref="EndOfStreamException">The data are cut short.</exception>
    internal static FieldMoments Read(BinaryReader reader, MomentHeader header)
    {
        var stream = reader.BaseStream;
        if (stream.CanSeek && (stream.Length - stream.Position) / sizeof(double) < header.StoredValues)
        {
            throw new EndOfStreamException($"The data end before the {header.StoredValues} values of their moments.");
        }

        var moments = new FieldMoments(header.Length, header.Order == 2) { Count = header.Count };
        stream.ReadExactly(MemoryMarshal.AsBytes(moments.Raw[..header.StoredValues]));
        return moments;
    }

    internal void Write(BinaryWriter writer)
    {
        Header.Write(writer);
        writer.Write(MemoryMarshal.AsBytes(Sums(0, Header.StoredValues)));
    }

    /// <summary>Takes the sums as they stand to be those of so many samples.</summary>
    internal void Assume(long count) => Count = count;

    private ReadOnlySpan<double> Sums(int start, int length) =>
        _elsewhere is null ? _sums.AsSpan(start, length) : _elsewhere(start, length);
}
