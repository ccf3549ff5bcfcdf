using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>
/// The balanced part of each of a level's randomisations. After a whole iteration that is all of their samples.
/// </summary>
internal sealed class ReplicateSet
{
    // Student's t has a variance from four on.
    private const int Fewest = 4;

    private readonly SampleBlock[] _blocks;

    private ReplicateSet(SampleBlock[] blocks) => _blocks = blocks;

    public IReadOnlyList<SampleBlock> Blocks => _blocks;

    public int Count => _blocks.Length;

    /// <summary>The points of each replicate, or the fewest if an iteration was cut short.</summary>
    public long Points => _blocks[^1].Length;

    /// <summary>The replicates of a level, or null if there are too few to tell their error.</summary>
    public static ReplicateSet? Of(SampleLedger ledger, int level)
    {
        // A stream's first block is its longest run of 2^m points. Any points after it would spoil the balance.
        SampleBlock[] longestFirst =
        [
            .. ledger
                .Streams.Where(stream => stream.Level == level && !stream.IsPlain)
                .Select(stream => ledger.Blocks(stream)[0])
                .Where(block => block is { Start: 0, Count: > 0 })
                .OrderByDescending(block => block.Length),
        ];
        if (longestFirst.Length < Fewest)
        {
            return null;
        }

        // All count the same, so those that have only just begun are left out.
        int count = Enumerable
            .Range(Fewest, longestFirst.Length - Fewest + 1)
            .MaxBy(first => (first - 3.0) * longestFirst[first - 1].Length);
        return new ReplicateSet(longestFirst[..count]);
    }
}
