namespace HpMlmc.Sampling;

/// <summary>
/// Merges one worker's consecutive samples of a level into blocks, as a binary counter carries, with no allocation per
/// sample.
/// </summary>
internal sealed class BlockBuilder(int level, int valueCount)
{
    // Consecutive samples make blocks that first grow and then shrink, so at most two for each bit of an index.
    private readonly SampleBlock?[] _stack = new SampleBlock?[2 * 64];

    private int _depth;

    /// <summary>The block to reset to the next sample, before <see cref="Push"/>.</summary>
    public SampleBlock Next => _stack[_depth] ??= new SampleBlock(level, valueCount);

    /// <summary>Takes the table's row of the sample that is pushed next.</summary>
    public RowBuffer Rows { get; } = new();

    /// <summary>Takes its kept solve.</summary>
    public RowBuffer Solves { get; } = new();

    public void Push()
    {
        // The sample counts before any merge, which may fail, so that the blocks always match the kept rows.
        _depth++;
        while (_depth > 1 && _stack[_depth - 2]!.IsLeftSiblingOf(_stack[_depth - 1]!))
        {
            _stack[_depth - 2]!.Merge(_stack[_depth - 1]!);
            _depth--;
        }
    }

    /// <summary>Hands the blocks over, and starts afresh.</summary>
    public void FlushTo(SampleLedger ledger, SampleStream stream)
    {
        // The ledger may throw, and must not be offered the same blocks again.
        (int count, _depth) = (_depth, 0);
        Rows.Close();
        Solves.Close();
        for (int i = 0; i < count; i++)
        {
            (var block, _stack[i]) = (_stack[i]!, null);
            (block.Rows, block.Solves) = (Rows.TakeBefore(block.End), Solves.TakeBefore(block.End));

            ledger.Add(stream, block);
        }
    }
}
