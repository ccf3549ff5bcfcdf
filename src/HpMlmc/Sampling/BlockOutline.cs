namespace HpMlmc.Sampling;

/// <summary>Which samples a block has and how long they took, without their values.</summary>
/// <param name="Start">The first index.</param>
/// <param name="Length">How many indices it covers, skipped samples included.</param>
/// <param name="Count">The samples that were not skipped.</param>
/// <param name="MeanSeconds">The mean time of those, summed over threads.</param>
internal readonly record struct BlockOutline(long Start, long Length, long Count, double MeanSeconds)
{
    public long End => Start + Length;

    public double CoreSeconds => Count > 0 ? Count * MeanSeconds : 0;
}
