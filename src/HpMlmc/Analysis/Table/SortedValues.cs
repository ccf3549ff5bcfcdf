namespace HpMlmc.Analysis.Table;

/// <summary>The multilevel distribution function of a scalar quantity, from which its quantiles follow.</summary>
/// <remarks>
/// Each fine value is a step up and each coarse value a step down, by the weight of its sample. An atom is a single
/// value that the quantity takes with a positive probability, such as an option's payoff of 0.
/// </remarks>
internal sealed class SortedValues
{
    // Summing millions of weights leaves an error of about this much, which must not move a quantile off its step.
    private const double Rounding = 1e-10;

    private static readonly int[] Sides = [-1, 1];

    private readonly IReadOnlyList<GroupState> _levels;
    private readonly double[] _values;
    private readonly List<Source> _kinds = [];

    // For each value, its place among those kinds.
    private readonly byte[] _sources;

    public SortedValues(IReadOnlyList<GroupState> levels, int quantity)
    {
        _levels = levels;
        int count = (int)levels.Sum(level => (level.Layout.Level > 0 ? 2 : 1) * CountOf(level));
        (_values, _sources, count) = (new double[count], new byte[count], 0);
        foreach (var level in levels)
        {
            (int width, int column) = (level.Row!.Width, level.Row.Values(quantity)!.Value);
            Range[] sides = level.Layout.Level > 0 ? [level.Row.Fine, level.Row.Coarse] : [level.Row.Fine];
            foreach ((int design, var set) in level.Sets)
            {
                int source = _kinds.Count;
                _kinds.AddRange(
                    sides.Select((_, side) => new Source(level.Layout.Level, design, CountOf(set), side > 0))
                );
                foreach (var piece in set.Weights.Keys.SelectMany(block => block.Rows.Pieces))
                {
                    var numbers = piece.Numbers.Span;
                    for (int row = column; row < numbers.Length; row += width)
                    {
                        for (int side = 0; side < sides.Length; side++)
                        {
                            _values[count] = numbers[row + sides[side].Start.Value];
                            _sources[count++] = checked((byte)(source + side));
                        }
                    }
                }
            }
        }

        BucketSort.Sort(_values, _sources);
    }

    /// <summary>The weights of each level's designs with which all its samples count alike.</summary>
    public IReadOnlyList<double[]> EqualShares => field ??= [.. _levels.Select(EqualSharesOf)];

    /// <summary>Whether a value was met more often than as the fine and the coarse value of one sample.</summary>
    public bool IsAtom(double value) => CountUpTo(value) - CountUpTo(Math.BitDecrement(value)) > 2;

    /// <summary>
    /// A quantile, or the least or greatest value for a probability past 0 or 1. Noise can make the function cross
    /// the probability several times. The quantile is then the first crossing, plus the length of each later stretch
    /// on which the function is below the probability. Quantiles found in this way are always in order.
    /// </summary>
    /// <param name="probability">The probability.</param>
    /// <param name="shares">
    /// The weight of each design on each level. Levels beyond the end of the list are left out.
    /// </param>
    public double Quantile(double probability, IReadOnlyList<double[]> shares)
    {
        double[] steps = Steps(shares);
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

    /// <summary>The mean of what lies beyond a value, E[(Q − t)⁺], by the levels that have a share.</summary>
    public double Excess(double value, IReadOnlyList<double[]> shares)
    {
        (double[] steps, double sum) = (Steps(shares), 0);
        for (int i = _values.Length - 1; i >= 0 && _values[i] > value; i--)
        {
            sum += steps[_sources[i]] * (_values[i] - value);
        }

        return sum;
    }

    /// <summary>How far the distribution can move either way before some probability crosses a threshold.</summary>
    public double Room(double threshold, double probability) =>
        Sides.Min(direction =>
        {
            (double room, double reached, double crossed) = (0, 0, 0);

            // Noise can make the sum fall again, so the search goes on until it is clearly past the probability.
            double pastNoise = (2 * probability) + Steps(EqualShares).DefaultIfEmpty().Max();
            var steps = Outward(threshold, direction).TakeWhile(_ => crossed <= pastNoise);
            foreach ((double distance, double mass) in steps)
            {
                room += crossed <= probability ? distance - reached : 0;
                (reached, crossed) = (distance, mass);
            }

            return crossed <= probability ? double.PositiveInfinity : room;
        });

    /// <summary>
    /// The share of all values within a distance above a threshold or below it, whichever is more. Exact zeros do not
    /// count, since they come from a clamp or an indicator, and were not rounded.
    /// </summary>
    public double ShareNear(double threshold, double distance)
    {
        int zeros = CountUpTo(0) - CountUpTo(-double.Epsilon);
        int UpTo(double value) => CountUpTo(value) - (value >= 0 ? zeros : 0);

        int upTo = UpTo(threshold);
        return Math.Max(UpTo(threshold + distance) - upTo, upTo - UpTo(threshold - distance)) / (double)_values.Length;
    }

    /// <summary>The most probability that crosses a threshold if the distribution moves by some distance.</summary>
    public double MassWithin(double threshold, double distance) =>
        Sides
            .Select(side => Outward(threshold, side).TakeWhile(step => step.Distance < distance).LastOrDefault())
            .Max(last => Math.Max(0, last.Mass));

    /// <summary>
    /// The distance of each value on one side of a threshold, and the probability up to it. An atom that level 0 shares
    /// with a finer level does not move, and is left out.
    /// </summary>
    private IEnumerable<(double Distance, double Mass)> Outward(double threshold, int direction)
    {
        double[] steps = Steps(EqualShares);
        int above = CountUpTo(threshold);
        double mass = 0;
        int i = direction > 0 ? above : above - 1;
        while ((uint)i < _values.Length)
        {
            (double value, double step, bool onCoarsest, bool onFiner) = (_values[i], 0, false, false);
            for (; (uint)i < _values.Length && _values[i] == value; i += direction)
            {
                step += steps[_sources[i]];
                onCoarsest |= _kinds[_sources[i]].Level == 0;
                onFiner |= _kinds[_sources[i]] is { Level: > 0, IsCoarse: false };
            }

            mass += onCoarsest && onFiner ? 0 : step;
            yield return (Math.Abs(value - threshold), mass);
        }
    }

    private int CountUpTo(double value) => ~_values.AsSpan().BinarySearch(new JustAbove(value));

    /// <summary>The step of a value from each source.</summary>
    private double[] Steps(IReadOnlyList<double[]> shares) =>
        [
            .. _kinds.Select(kind =>
                (kind.IsCoarse ? -1 : 1)
                * (shares.ElementAtOrDefault(kind.Level)?.ElementAtOrDefault(kind.Design) ?? 0)
                / Math.Max(kind.Samples, 1)
            ),
        ];

    private static double[] EqualSharesOf(GroupState level)
    {
        var sets = Enumerable.Range(0, level.Counts.DesignCount).Select(level.Sets.GetValueOrDefault);
        return [.. sets.Select(set => (double)CountOf(set) / CountOf(level))];
    }

    private static long CountOf(GroupState level) => level.Sets.Values.Sum(CountOf);

    private static long CountOf(ISampleSet? set) => set?.Weights.Keys.Sum(block => block.Count) ?? 0;

    private readonly record struct Source(int Level, int Design, long Samples, bool IsCoarse);

    private readonly record struct JustAbove(double Threshold) : IComparable<double>
    {
        public int CompareTo(double other) => Threshold >= other ? 1 : -1;
    }
}
