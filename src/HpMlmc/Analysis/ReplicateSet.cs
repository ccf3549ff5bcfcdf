using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>
/// The balanced part of each of a level's randomisations. After a whole iteration that is all of their samples.
/// </summary>
internal sealed class ReplicateSet
{
    // The mean of R replicates follows Student's t with R − 1 degrees of freedom, which has a variance only from R = 4
    // on.
    private const int Fewest = 4;

    private readonly SampleBlock[] _blocks;
    private readonly Func<SampleBlock, SampleBlock> _view;

    private ReplicateSet(SampleBlock[] blocks, Func<SampleBlock, SampleBlock> view) =>
        (_blocks, _view) = (blocks, view);

    public IEnumerable<SampleBlock> Blocks => _blocks.Select(_view);

    public int Count => _blocks.Length;

    /// <summary>The points of each replicate, or the fewest if an iteration was cut short.</summary>
    public long Points => _blocks[^1].Length;

    /// <summary>The same replicates through a view, which is applied to one at a time to save memory.</summary>
    public ReplicateSet Select(Func<SampleBlock, SampleBlock> view) => new(_blocks, view);

    /// <summary>The replicates of a level, or null if there are too few to tell their error.</summary>
    public static ReplicateSet? Of(SampleLedger ledger, IEnumerable<SampleStream> streams)
    {
        // A stream's first block is its longest run of 2^m points. Any points after it would spoil the balance.
        SampleBlock[] longestFirst =
        [
            .. streams
                .Where(stream => stream.IsReplicate)
                .Select(stream => ledger.Blocks(stream)[0])
                .Where(block => block is { Start: 0, Count: > 0 })
                .OrderByDescending(block => block.Length),
        ];
        if (longestFirst.Length < Fewest)
        {
            return null;
        }

        // All replicates get the same weight, so those that have only just begun would add noise. This takes the count
        // R with the most (R − 3)·points, which is the least variance of Student's t.
        int count = Enumerable
            .Range(Fewest, longestFirst.Length - Fewest + 1)
            .MaxBy(first => (first - 3.0) * longestFirst[first - 1].Length);
        return new ReplicateSet(longestFirst[..count], block => block);
    }
}
