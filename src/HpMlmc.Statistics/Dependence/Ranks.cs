namespace HpMlmc.Statistics;

/// <summary>
/// The rank of a marginal's value, from 0 to 1, as a step function of the probability at which it is drawn. Tied values
/// fill one step and share its middle as their rank. Elsewhere the steps are too small to matter.
/// </summary>
internal sealed class Ranks
{
    // Ties narrower than two steps are missed, and all of them together change a correlation by less than 1e-5.
    private const int Steps = 1024;

    private readonly List<double> _edges = [0];
    private readonly double _deviation;
    private double[]? _expansion;

    public Ranks(Marginal marginal)
    {
        static double Knot(int i) => UnitInterval.Clamp((double)i / Steps);
        double[] values = [.. Enumerable.Range(0, Steps + 1).Select(i => marginal.Quantile(Knot(i)))];
        for (int first = 0, last = 0; first <= Steps; first = ++last)
        {
            double value = values[first];
            while (last < Steps && values[last + 1] == value)
            {
                last++;
            }

            HasTies |= last > first;
            if (last > first && first > 0)
            {
                _edges.Add(Bisection.First(u => marginal.Quantile(u) >= value, Knot(first - 1), Knot(first)));
            }

            if (last > 0 && last < Steps)
            {
                _edges.Add(
                    last == first
                        ? Knot(last)
                        : Bisection.First(u => marginal.Quantile(u) > value, Knot(last), Knot(last + 1))
                );
            }
        }

        _edges = [.. _edges.Append(1).Distinct()];
        _deviation = Math.Sqrt((1 - _edges.Zip(_edges.Skip(1), (from, to) => Math.Pow(to - from, 3)).Sum()) / 12);
    }

    public bool HasTies { get; }

    public bool IsConstant => _edges.Count == 2;

    /// <summary>
    /// The standardised rank of a normal's quantile in the orthonormal Hermite polynomials, from degree 1.
    /// </summary>
    public double[] Expansion => _expansion ??= Expand();

    /// <summary>
    /// The correlation of two ranks that are drawn at the same probability, or else at opposite ones.
    /// </summary>
    public double ExtremeCorrelation(Ranks other, bool isOpposite)
    {
        var others = isOpposite ? [.. other._edges.Select(edge => 1 - edge).Reverse()] : other._edges;
        double sum = 0;
        int i = 1,
            j = 1;
        while (i < _edges.Count && j < others.Count)
        {
            double overlap = Math.Min(_edges[i], others[j]) - Math.Max(_edges[i - 1], others[j - 1]);
            sum += overlap * (_edges[i - 1] + _edges[i] - 1) * (others[j - 1] + others[j] - 1) / 4;
            (i, j) = _edges[i] < others[j] ? (i + 1, j) : (i, j + 1);
        }

        return (isOpposite ? -sum : sum) / (_deviation * other._deviation);
    }

    private double[] Expand() =>
        HermiteSeries.Of([
            .. Enumerable
                .Range(1, _edges.Count - 2)
                .Select(i => (NormalQuantile.At(_edges[i]), (_edges[i + 1] - _edges[i - 1]) / 2 / _deviation)),
        ]);
}
