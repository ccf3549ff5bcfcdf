using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>Sums in memory, which change in place.</summary>
internal sealed class HeldSums : ValueSums
{
    public HeldSums(int length, bool isPaired)
        : this(new FieldMoments(length), isPaired ? new(2 * length, true) : null, isPaired ? new(length) : null) { }

    private HeldSums(FieldMoments correction, FieldMoments? pair, CrossMoments? cross)
        : base(correction, pair, cross) { }

    public static HeldSums Read(BinaryReader reader, MomentHeader header, bool hasCrossMoments)
    {
        var correction = FieldMoments.Read(reader, header);
        var pair = reader.ReadBoolean() ? FieldMoments.Read(reader) : null;
        CrossMoments? cross = pair is null ? null : new(header.Length);
        if (hasCrossMoments)
        {
            cross?.Read(reader, header.Count);
        }
        else
        {
            cross?.Impute(correction, pair!);
        }

        return new HeldSums(correction, pair, cross);
    }

    public override void Write(BinaryWriter writer)
    {
        Correction.Write(writer);
        writer.Write(Pair is not null);
        Pair?.Write(writer);
        Cross?.Write(writer, Correction.Count);
    }

    public override ValueSums Reset(ReadOnlySpan<double> correction, ReadOnlySpan<double> pair)
    {
        Correction.Reset(correction);
        Pair?.Reset(pair);
        Cross?.Clear();
        return this;
    }

    public override ValueSums Clear()
    {
        Correction.Clear();
        Pair?.Clear();
        Cross?.Clear();
        return this;
    }

    public override ValueSums Merge(ValueSums right)
    {
        Cross?.Merge(Correction, Pair!, (HeldSums)right);
        Correction.Merge(right.Correction);
        Pair?.Merge(right.Pair!);
        return this;
    }

    public override ValueSums Plus(IEnumerable<ValueSums> others) =>
        others.Aggregate<ValueSums, ValueSums>(
            new HeldSums(Correction.Clone(), Pair?.Clone(), Cross?.Clone()),
            (total, next) => total.Merge(next)
        );
}
