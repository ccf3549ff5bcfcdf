namespace HpMlmc.Statistics;

/// <summary>
/// Weighted low-discrepancy points at which a fit is integrated. Each place of a <see cref="CrossFit"/> has two
/// independent copies, whose difference shows the error.
/// </summary>
internal sealed class Cloud
{
    public const int Copies = 2 * CrossFit.Places;

    /// <summary>A cloud's scores take at most 32 MiB.</summary>
    public const int MostNumbers = 1 << 22;

    // Ten pairs show the variance only roughly. This is the square of Student's 95% point over the normal one.
    private const double FewPairs = 1.3;

    /// <summary>The size is that of each copy.</summary>
    public Cloud(InputSpace space, NormalMixture law, int size)
    {
        Size = size;
        Tables =
        [
            .. Enumerable
                .Range(0, Copies)
                .Select(copy => space.At([.. Enumerable.Range(0, size).Select(i => law.Probe(space.Seed, copy, i))])),
        ];
        Weights =
        [
            .. Tables
                .SelectMany(table => table.Scores)
                .Select(point => (law == space.Own ? 1 : 1 / law.Ratio(point)) / Copies / size),
        ];
    }

    /// <summary>Independent points with their weights, as one copy.</summary>
    public Cloud(PointTable points, double[] weights) => (Size, Tables, Weights) = (points.Count, [points], weights);

    public int Size { get; }

    /// <summary>The points of each copy. Copy i belongs to place i/2.</summary>
    public PointTable[] Tables { get; }

    /// <summary>The weight of each point, one copy after another.</summary>
    public double[] Weights { get; }

    public double[] Scores(int point) => Tables[point / Size].Scores[point % Size];

    /// <summary>The variance of the weighted sum of some values at a few points, and of zero at the others.</summary>
    public double VarianceOf(IEnumerable<(int Point, double Value)> values)
    {
        if (Tables.Length == 1)
        {
            return values.Sum(one => Math.Pow(Weights[one.Point] * one.Value, 2));
        }

        double[] sums = new double[Copies];
        foreach ((int point, double value) in values)
        {
            sums[point / Size] += Weights[point] * value;
        }

        return FewPairs * sums.Chunk(2).Sum(pair => (pair[0] - pair[1]) * (pair[0] - pair[1]));
    }
}
