namespace HpMlmc.Analysis.Table;

/// <summary>The multilevel distribution function of a scalar quantity, from which its quantiles follow.</summary>
/// <remarks>Each fine value is a step up and each coarse value a step down, by the weight of its sample.</remarks>
internal sealed class SortedValues
{
    // A value's source is its level, whether it belongs to a replicate, and whether it is coarse.
    private const int SourcesPerLevel = 4;
    private const int OfReplicate = 2;
    private const int Coarse = 1;

    // Summing millions of weights leaves an error of about this much, which must not move a quantile off its step.
    private const double Rounding = 1e-10;

    private readonly IReadOnlyList<LevelState> _levels;
    private readonly double[] _values;
    private readonly byte[] _sources;

    public SortedValues(IReadOnlyList<LevelState> levels, int quantity)
    {
        _levels = levels;
        int count = (int)levels.Sum(level => (level.Layout.Level > 0 ? 2 : 1) * (PlainCount(level) + ReplicateCount(level)));
        (_values, _sources, count) = (new double[count], new byte[count], 0);
        foreach (LevelState level in levels)
        {
            (int width, int column) = (level.Row!.Width, level.Row.Values(quantity)!.Value);
            foreach (Sampling.SampleBlock? block in (level.Replicates?.Blocks ?? []).Prepend(level.Plain))
            {
                int source = (SourcesPerLevel * level.Layout.Level) + (block == level.Plain ? 0 : OfReplicate);
                foreach (ReadOnlyMemory<double> row in block?.Rows.Each(width) ?? [])
                {
                    (_values[count], _sources[count++]) = (row.Span[level.Row.Fine][column], (byte)source);
                    if (level.Layout.Level > 0)
                    {
                        (_values[count], _sources[count++]) = (row.Span[level.Row.Coarse][column], (byte)(source + Coarse));
                    }
                }
            }
        }

        Array.Sort(_values, _sources);
    }

    /// <summary>The share of each level's samples that are plain, with which all of them count alike.</summary>
    public IReadOnlyList<double> EqualShares =>
        [.. _levels.Select(level => PlainCount(level) / (double)(PlainCount(level) + ReplicateCount(level)))];

    /// <summary>Whether a value was met more often than as the fine and the coarse value of one sample.</summary>
    public bool IsAtom(double value) => _values.AsSpan().Count(value) > 2;

    /// <summary>
    /// A quantile, or the least or greatest value for a probability past 0 or 1. Noise can make the function fall
    /// again, so the quantile is the length on which it is below the probability. That never crosses another one.
    /// </summary>
    /// <param name="probability">The probability.</param>
    /// <param name="plainShares">The weight of the plain samples on each level to sum, which may leave out the finest.</param>
    public double Quantile(double probability, IReadOnlyList<double> plainShares)
    {
        double[] steps = new double[SourcesPerLevel * _levels.Count];
        for (int l = 0; l < plainShares.Count; l++)
        {
            int at = SourcesPerLevel * l;
            steps[at] = plainShares[l] / Math.Max(PlainCount(_levels[l]), 1);
            steps[at + OfReplicate] = (1 - plainShares[l]) / Math.Max(ReplicateCount(_levels[l]), 1);
            (steps[at + Coarse], steps[at + OfReplicate + Coarse]) = (-steps[at], -steps[at + OfReplicate]);
        }

        (double function, double first, double later) = (0, double.NaN, 0);
        for (int i = 0; i + 1 < _values.Length; i++)
        {
            function += steps[_sources[i]];
            if (function < probability - Rounding)
            {
                later += double.IsNaN(first) ? 0 : _values[i + 1] - _values[i];
            }
            else if (double.IsNaN(first) && _values[i + 1] > _values[i])
            {
                first = _values[i];
            }
        }

        return double.IsNaN(first) ? _values.LastOrDefault(double.NaN) : first + later;
    }

    private static long PlainCount(LevelState level) => level.Plain?.Count ?? 0;

    private static long ReplicateCount(LevelState level) => level.Replicates?.Blocks.Sum(block => block.Count) ?? 0;
}
