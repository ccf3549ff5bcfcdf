using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>The part of a block that grows with the number of values: in memory or, if large, on disk.</summary>
/// <remarks>A method that returns sums may have changed these to make them, so keep only the result.</remarks>
internal abstract class ValueSums(FieldMoments correction, FieldMoments? pair, CrossMoments? cross)
{
    /// <summary>Up to here a block takes under 6 MB, and a run may hold a hundred of them.</summary>
    public const int MostHeldValues = 1 << 16;

    public FieldMoments Correction => correction;

    public FieldMoments? Pair => pair;

    public CrossMoments? Cross => cross;

    public static ValueSums Empty(int length, bool isPaired) =>
        length > MostHeldValues ? new ParkedSums(length, isPaired) : new HeldSums(length, isPaired);

    public static ValueSums Read(BinaryReader reader, bool hasCrossMoments)
    {
        var header = MomentHeader.Read(reader);
        return header.Length > MostHeldValues
            ? ParkedSums.Read(reader, header, hasCrossMoments)
            : HeldSums.Read(reader, header, hasCrossMoments);
    }

    public abstract void Write(BinaryWriter writer);

    /// <summary>The sums of one sample.</summary>
    public abstract ValueSums Reset(ReadOnlySpan<double> correction, ReadOnlySpan<double> pair);

    /// <summary>The sums of no sample.</summary>
    public abstract ValueSums Clear();

    public abstract ValueSums Merge(ValueSums right);

    /// <summary>The sums after merging others in turn. Unlike the other methods, it never changes these.</summary>
    public abstract ValueSums Plus(IEnumerable<ValueSums> others);
}
