using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>The moments of consecutive samples of one stream.</summary>
/// <remarks>
/// Merging moments is not associative, so samples are merged only as the nodes of one fixed binary tree over their indices:
/// a block has 2^k samples and starts at a multiple of that. Its bits then depend on nothing but the samples, however
/// they were shared among threads, jobs and restarts.
/// </remarks>
internal sealed class SampleBlock
{
    private const int WorkColumn = 0;
    private const int SecondsColumn = 1;
    private const int ReportedColumn = 2;

    private readonly FieldMoments _costs;

    public SampleBlock(int level, int valueCount)
        : this(
            new FieldMoments(valueCount),
            level > 0 ? new FieldMoments(2 * valueCount, true) : null,
            level > 0 ? new CrossMoments(valueCount) : null,
            new FieldMoments(3, true))
    {
    }

    private SampleBlock(FieldMoments correction, FieldMoments? pair, CrossMoments? cross, FieldMoments costs) =>
        (Correction, Pair, Cross, _costs) = (correction, pair, cross, costs);

    public long Start { get; private set; }

    /// <summary>How many indices the block covers, skipped samples included.</summary>
    public long Length { get; private set; }

    public long End => Start + Length;

    public long Count => Correction.Count;

    public long Skipped => Length - Count;

    /// <summary>Fine minus coarse.</summary>
    public FieldMoments Correction { get; }

    /// <summary>The fine values followed by the coarse ones, to second order. On level 0 the correction is the fine value.</summary>
    public FieldMoments? Pair { get; }

    /// <summary>What the error of the variance needs beside <see cref="Pair"/>, above level 0.</summary>
    public CrossMoments? Cross { get; }

    /// <summary>The moments of the fine values, followed above level 0 by those of the coarse ones.</summary>
    public FieldMoments Values => Pair ?? Correction;

    /// <summary>The time of the quickest sample, which unlike the mean is free of start-up costs.</summary>
    public double FastestSeconds { get; private set; } = double.PositiveInfinity;

    /// <summary>A digest of the fine values of the stream's first sample, if the block holds it.</summary>
    public SampleDigest? First { get; private set; }

    public bool HasReportedWork => _costs.Mean[ReportedColumn] == 1;

    public double MeanSeconds => _costs.Mean[SecondsColumn];

    public static SampleBlock Read(BinaryReader reader, bool hasCrossMoments)
    {
        (long start, long length, double fastest) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadDouble());
        SampleDigest? first = reader.ReadBoolean() ? new SampleDigest(reader.ReadDouble(), reader.ReadDouble()) : null;
        FieldMoments correction = FieldMoments.Read(reader);
        FieldMoments? pair = reader.ReadBoolean() ? FieldMoments.Read(reader) : null;
        CrossMoments? cross = pair is null ? null
            : hasCrossMoments ? CrossMoments.Read(reader, correction.Count, correction.Length)
            : CrossMoments.Imputed(correction, pair);
        return new SampleBlock(correction, pair, cross, FieldMoments.Read(reader))
        {
            Start = start,
            Length = length,
            FastestSeconds = fastest,
            First = first,
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Start);
        writer.Write(Length);
        writer.Write(FastestSeconds);
        writer.Write(First is not null);
        if (First is { } first)
        {
            writer.Write(first.Projection);
            writer.Write(first.Size);
        }

        Correction.Write(writer);
        writer.Write(Pair is not null);
        Pair?.Write(writer);
        Cross?.Write(writer, Count);
        _costs.Write(writer);
    }

    /// <summary>The mean and standard deviation of a sample's reported work or measured time.</summary>
    public (double Mean, double Deviation) Cost(bool reported)
    {
        int column = reported ? WorkColumn : SecondsColumn;
        return (_costs.Mean[column], Math.Sqrt(_costs.Variance(column, [1.0])));
    }

    /// <summary>Becomes the block of one finished sample. Its work is NaN if none was reported.</summary>
    public void Reset(long index, ReadOnlySpan<double> correction, ReadOnlySpan<double> pair, double work, double seconds)
    {
        (Start, Length, FastestSeconds) = (index, 1, seconds);
        First = index == 0 ? SampleDigest.Of(pair[..correction.Length]) : null;
        Correction.Reset(correction);
        Pair?.Reset(pair);
        Cross?.Clear();
        bool reported = !double.IsNaN(work);
        _costs.Reset([reported ? work : 0, seconds, reported ? 1 : 0]);
    }

    /// <summary>Becomes the block of one sample that failed and is left out.</summary>
    public void ResetSkipped(long index)
    {
        (Start, Length, FastestSeconds, First) = (index, 1, double.PositiveInfinity, null);
        Correction.Clear();
        Pair?.Clear();
        Cross?.Clear();
        _costs.Clear();
    }

    /// <summary>Whether this block and <paramref name="right"/> are the two halves of a node of the tree.</summary>
    public bool IsLeftSiblingOf(SampleBlock right) => Length == right.Length && End == right.Start && (Start & Length) == 0;

    public void Merge(SampleBlock right)
    {
        Length += right.Length;
        FastestSeconds = Math.Min(FastestSeconds, right.FastestSeconds);
        Cross?.Merge(Correction, Pair!, right);
        Correction.Merge(right.Correction);
        Pair?.Merge(right.Pair!);
        _costs.Merge(right._costs);
    }

    public SampleBlock Clone() => new(Correction.Clone(), Pair?.Clone(), Cross?.Clone(), _costs.Clone())
    {
        Start = Start,
        Length = Length,
        FastestSeconds = FastestSeconds,
        First = First,
    };

    /// <summary>All samples of some blocks, merged in the order given, or null if there are no blocks. The result must not be changed.</summary>
    public static SampleBlock? Total(IReadOnlyList<SampleBlock> blocks)
    {
        if (blocks.Count <= 1)
        {
            return blocks.FirstOrDefault();
        }

        SampleBlock total = blocks[0].Clone();
        foreach (SampleBlock block in blocks.Skip(1))
        {
            total.Merge(block);
        }

        return total;
    }
}
