using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>The moments of consecutive samples of one stream.</summary>
/// <remarks>
/// Merging moments is not associative, so samples are merged only as the nodes of one fixed binary tree over their
/// indices: a block has 2^k samples and starts at a multiple of that. Its bits then depend on nothing but the samples,
/// however they were shared among threads, jobs and restarts.
/// </remarks>
internal sealed class SampleBlock
{
    private const int WorkColumn = 0;
    private const int SecondsColumn = 1;
    private const int ReportedColumn = 2;

    // The bits of the byte that says what a stored block has.
    private const int HasFirst = 1;
    private const int HasRows = 2;
    private const int HasDigestParts = 4;
    private const int HasSolves = 8;

    private readonly FieldMoments _costs;
    private ValueSums _sums;

    public SampleBlock(int level, int valueCount)
        : this(ValueSums.Empty(valueCount, isPaired: level > 0), new FieldMoments(3, true)) { }

    private SampleBlock(ValueSums sums, FieldMoments costs) => (_sums, _costs) = (sums, costs);

    public long Start { get; private set; }

    /// <summary>How many indices the block covers, skipped samples included.</summary>
    public long Length { get; private set; }

    public long End => Start + Length;

    public long Count => Correction.Count;

    public long Skipped => Length - Count;

    /// <summary>Fine minus coarse.</summary>
    public FieldMoments Correction => _sums.Correction;

    /// <summary>
    /// The fine values followed by the coarse ones, to second order. On level 0 the correction is the fine value.
    /// </summary>
    public FieldMoments? Pair => _sums.Pair;

    /// <summary>What the error of the variance needs beside <see cref="Pair"/>, above level 0.</summary>
    public CrossMoments? Cross => _sums.Cross;

    /// <summary>The moments of the fine values, followed above level 0 by those of the coarse ones.</summary>
    public FieldMoments Values => Pair ?? Correction;

    /// <summary>The time of the quickest sample, which unlike the mean is free of start-up costs.</summary>
    public double FastestSeconds { get; private set; } = double.PositiveInfinity;

    /// <summary>A digest of the fine values of the stream's first sample, if the block holds it.</summary>
    public SampleDigest? First { get; set; }

    /// <summary>
    /// The samples' rows of the table, if the run has one. It is set before the block enters a ledger.
    /// </summary>
    public SampleRows Rows { get; set; } = SampleRows.None;

    /// <summary>The solves that are kept, each as a <see cref="ValueRow"/>. It is set at the same time.</summary>
    public SampleRows Solves { get; set; } = SampleRows.None;

    /// <summary>Whether the moments are on disk. Each look at them then reads anew, so keep it out of loops.</summary>
    public bool IsParked => _sums is ParkedSums;

    public bool HasReportedWork => _costs.Mean[ReportedColumn] == 1;

    public double MeanSeconds => _costs.Mean[SecondsColumn];

    public BlockOutline Outline => new(Start, Length, Count, MeanSeconds);

    /// <summary>Reads a block as the run directories of a format hold it.</summary>
    public static SampleBlock Read(BinaryReader reader, int format)
    {
        (long start, long length, double fastest) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadDouble());
        int parts = reader.ReadByte();
        var first = (parts & HasFirst) != 0 ? SampleDigest.Read(reader, (parts & HasDigestParts) != 0) : null;
        var sums = ValueSums.Read(reader, hasCrossMoments: format > 1);
        SampleRows ReadRows(int part) =>
            (parts & part) == 0 ? SampleRows.None
            : format > 2 ? SampleRows.Read(reader)
            : SampleRows.ReadUniform(reader, sums.Correction.Count);
        return new SampleBlock(sums, FieldMoments.Read(reader))
        {
            Start = start,
            Length = length,
            FastestSeconds = fastest,
            First = first,
            Rows = ReadRows(HasRows),
            Solves = ReadRows(HasSolves),
        };
    }

    /// <summary>Passes over what <see cref="Read"/> would read, at a cost that does not grow with the values.</summary>
    public static BlockOutline ReadOutline(BinaryReader reader, int format)
    {
        (long start, long length, _) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadDouble());
        int parts = reader.ReadByte();
        _ = (parts & HasFirst) != 0 ? SampleDigest.Read(reader, (parts & HasDigestParts) != 0) : null;
        reader.SkipSums(hasCrossMoments: format > 1);
        var costs = MomentHeader.Read(reader);
        reader.SkipDoubles(SecondsColumn);
        double seconds = reader.ReadDouble();
        reader.SkipDoubles(costs.StoredValues - SecondsColumn - 1);
        for (int left = int.PopCount(parts & (HasRows | HasSolves)); left > 0; left--)
        {
            SampleRows.Skip(reader, isUniform: format < 3);
        }

        return new(start, length, costs.Count, seconds);
    }

    /// <summary>A block that stands for nothing but some rows of a table, and spans so many indices.</summary>
    public static SampleBlock Of(SampleRows rows, long start, long length)
    {
        var block = new SampleBlock(level: 0, valueCount: 1)
        {
            Start = start,
            Length = length,
            Rows = rows,
        };
        block.Correction.Assume(rows.Count);
        return block;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Start);
        writer.Write(Length);
        writer.Write(FastestSeconds);
        int digest = First is null ? 0 : HasFirst | (First.Parts is null ? 0 : HasDigestParts);
        int rows = (Rows == SampleRows.None ? 0 : HasRows) | (Solves == SampleRows.None ? 0 : HasSolves);
        writer.Write((byte)(digest | rows));
        First?.Write(writer);

        _sums.Write(writer);
        _costs.Write(writer);
        foreach (var kept in new[] { Rows, Solves }.Where(kept => kept != SampleRows.None))
        {
            kept.Write(writer);
        }
    }

    /// <summary>The mean and standard deviation of a sample's reported work or measured time.</summary>
    public (double Mean, double Deviation) Cost(bool reported)
    {
        int column = reported ? WorkColumn : SecondsColumn;
        return (_costs.Mean[column], Math.Sqrt(_costs.Variance(column, [1.0])));
    }

    /// <summary>Becomes the block of one finished sample. Its work is NaN if none was reported.</summary>
    public void Reset(
        long index,
        ReadOnlySpan<double> correction,
        ReadOnlySpan<double> pair,
        double work,
        double seconds
    )
    {
        (Start, Length, FastestSeconds, First) = (index, 1, seconds, null);
        _sums = _sums.Reset(correction, pair);
        bool reported = !double.IsNaN(work);
        _costs.Reset([reported ? work : 0, seconds, reported ? 1 : 0]);
    }

    /// <summary>Becomes the block of one sample that failed and is left out.</summary>
    public void ResetSkipped(long index)
    {
        (Start, Length, FastestSeconds, First) = (index, 1, double.PositiveInfinity, null);
        _sums = _sums.Clear();
        _costs.Clear();
    }

    /// <summary>Whether this block and <paramref name="right"/> are the two halves of a node of the tree.</summary>
    public bool IsLeftSiblingOf(SampleBlock right) =>
        Length == right.Length && End == right.Start && (Start & Length) == 0;

    public void Merge(SampleBlock right)
    {
        _sums = _sums.Merge(right._sums);
        MergeAllButSums(right);
    }

    /// <summary>
    /// All samples of some blocks, merged in the order given, or null if there are no blocks. The result must not be
    /// changed.
    /// </summary>
    public static SampleBlock? Total(IReadOnlyList<SampleBlock> blocks)
    {
        if (blocks.Count <= 1)
        {
            return blocks.FirstOrDefault();
        }

        var first = blocks[0];
        var total = new SampleBlock(first._sums.Plus(blocks.Skip(1).Select(block => block._sums)), first._costs.Clone())
        {
            Start = first.Start,
            Length = first.Length,
            FastestSeconds = first.FastestSeconds,
            First = first.First,
            Rows = SampleRows.Join(blocks.Select(block => block.Rows)),
            Solves = SampleRows.Join(blocks.Select(block => block.Solves)),
        };
        foreach (var block in blocks.Skip(1))
        {
            total.MergeAllButSums(block);
        }

        return total;
    }

    /// <summary>The same samples with other moments. The result must not be changed.</summary>
    public SampleBlock With(ValueSums sums) =>
        new(sums, _costs)
        {
            Start = Start,
            Length = Length,
            FastestSeconds = FastestSeconds,
        };

    private void MergeAllButSums(SampleBlock right)
    {
        Length += right.Length;
        FastestSeconds = Math.Min(FastestSeconds, right.FastestSeconds);
        _costs.Merge(right._costs);
    }
}
