namespace HpMlmc.Sampling;

/// <summary>Merges one worker's consecutive samples of a level into blocks, as a binary counter carries, with no allocation per sample.</summary>
internal sealed class BlockBuilder(int level, int valueCount)
{
    // A block for each bit of an index, and one more for the sample being added.
    private readonly SampleBlock?[] stack = new SampleBlock?[2 * 64];
    private int depth;

    /// <summary>The block to reset to the next sample, before <see cref="Push"/>.</summary>
    public SampleBlock Next => stack[depth] ??= new SampleBlock(level, valueCount);

    public void Push()
    {
        while (depth > 0 && stack[depth - 1]!.IsLeftSiblingOf(stack[depth]!))
        {
            stack[depth - 1]!.Merge(stack[depth]!);
            depth--;
        }

        depth++;
    }

    /// <summary>Hands the blocks over, and starts afresh.</summary>
    public void FlushTo(SampleLedger ledger, SampleStream stream)
    {
        for (int i = 0; i < depth; i++)
        {
            ledger.Add(stream, stack[i]!);
            stack[i] = null;
        }

        depth = 0;
    }
}
