namespace HpMlmc.UmBridge.Protocol;

/// <summary>Deals a sample's random inputs out to the model's input vectors, whose sizes may vary by level.</summary>
/// <remarks>
/// Each vector owns a block of the inputs, as long as the vector is on any level, and a level takes the start of each
/// block. So an entry is the same random variable on every level, without which the corrections would not be small.
/// </remarks>
internal sealed class InputLayout(IReadOnlyList<LevelShape> levels)
{
    public int[] Blocks { get; } =
    [
        .. Enumerable
            .Range(0, levels.Max(level => level.Inputs.Length))
            .Select(vector => levels.Max(level => level.Inputs.ElementAtOrDefault(vector))),
    ];

    /// <summary>The level's input vectors, or null if the number of values does not fit.</summary>
    public double[][]? Deal(int level, ReadOnlySpan<double> values)
    {
        int[] sizes = levels[level].Inputs;

        // A level that takes all the inputs takes them in order, however the other levels divide them.
        int[] blocks = Total(sizes) == values.Length ? sizes : Blocks;
        if (Total(blocks) != values.Length)
        {
            return null;
        }

        double[][] vectors = new double[sizes.Length][];
        for (int vector = 0, start = 0; vector < sizes.Length; start += blocks[vector++])
        {
            vectors[vector] = values.Slice(start, sizes[vector]).ToArray();
        }

        return vectors;
    }

    private static long Total(int[] sizes) => sizes.Sum(size => (long)size);
}
