using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Sampling;

/// <summary>Every finished sample of a run, as the largest complete blocks of each stream. It is thread-safe.</summary>
/// <remarks>
/// A block in the ledger never changes, so one that has been read can be written out while sampling goes on.
/// </remarks>
internal sealed class SampleLedger
{
    private readonly Dictionary<SampleStream, List<SampleBlock>> _streams = [];
    private readonly Dictionary<int, long> _versions = [];
    private readonly Lock _gate = new();

    /// <summary>The streams that have samples, by level, group, design and copy.</summary>
    public IReadOnlyList<SampleStream> Streams
    {
        get
        {
            lock (_gate)
            {
                return
                [
                    .. _streams.Keys.OrderBy(stream => (stream.Level, stream.Group.Rank, stream.Design, stream.Copy)),
                ];
            }
        }
    }

    /// <summary>Takes over a block. Samples that the ledger already has count once.</summary>
    public void Add(SampleStream stream, SampleBlock block)
    {
        // Large blocks merge slowly and may fail to, so the halves stay in the ledger until the whole replaces them.
        while (Insert(stream, block) is { } halves)
        {
            block = SampleBlock.Total(halves)!;
        }
    }

    /// <summary>Forgets every sample, and gives back the disk that large blocks took.</summary>
    public void Release()
    {
        bool hasParked = Streams.SelectMany(Blocks).Any(block => block.IsParked);
        lock (_gate)
        {
            _streams.Clear();
        }

        if (hasParked)
        {
            Sweeper.Sweep();
        }
    }

    /// <summary>A number that changes whenever a level gains samples.</summary>
    public long Version(int level)
    {
        lock (_gate)
        {
            return _versions.GetValueOrDefault(level);
        }
    }

    /// <summary>A stream's blocks in the order of their indices.</summary>
    public IReadOnlyList<SampleBlock> Blocks(SampleStream stream)
    {
        lock (_gate)
        {
            return _streams.TryGetValue(stream, out var blocks) ? [.. blocks] : [];
        }
    }

    public IEnumerable<SampleStream> StreamsOf(Group group) => Streams.Where(stream => stream.Group == group);

    /// <summary>The blocks of all a level's streams.</summary>
    public IEnumerable<SampleBlock> Blocks(int level) =>
        Streams.Where(stream => stream.Level == level).SelectMany(Blocks);

    /// <summary>One more than a stream's highest finished index.</summary>
    public long Extent(SampleStream stream) => Blocks(stream) is [.., var last] ? last.End : 0;

    /// <summary>The parts of a range that are not finished.</summary>
    public IEnumerable<SampleRange> Gaps(SampleRange range) =>
        range.Without(Blocks(range.Stream).Select(block => range with { Start = block.Start, End = block.End }));

    /// <summary>Puts a block in its place, and gives it with its sibling if the two can now be merged.</summary>
    private SampleBlock[]? Insert(SampleStream stream, SampleBlock block)
    {
        lock (_gate)
        {
            if (!_streams.TryGetValue(stream, out var blocks))
            {
                _streams[stream] = blocks = [];
            }

            // Two nodes of the tree are either apart, or one holds the other.
            if (blocks.Exists(held => held.Start <= block.Start && block.End <= held.End))
            {
                return null;
            }

            blocks.RemoveAll(held => block.Start <= held.Start && held.End <= block.End);
            int at = blocks.FindLastIndex(held => held.Start < block.Start) + 1;
            blocks.Insert(at, block);
            _versions[stream.Level] = _versions.GetValueOrDefault(stream.Level) + 1;
            return at > 0 && blocks[at - 1].IsLeftSiblingOf(block) ? [blocks[at - 1], block]
                : at + 1 < blocks.Count && block.IsLeftSiblingOf(blocks[at + 1]) ? [block, blocks[at + 1]]
                : null;
        }
    }
}
