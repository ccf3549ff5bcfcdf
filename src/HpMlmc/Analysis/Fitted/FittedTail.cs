using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>The distribution of a model, seen from above. A lower tail is the upper one of the negated model.</summary>
internal sealed class FittedTail
{
    // So many points of the cloud stand for all that lie at a threshold, or beyond it.
    private const int Delegates = 48;

    private readonly double[] _values;
    private readonly int[] _points;
    private readonly double[] _massFrom;

    public FittedTail(QuantityModel model, Cloud cloud, int sign, double[] values)
    {
        (Model, Cloud, Sign) = (model, cloud, sign);
        (_values, _points) = (Array.ConvertAll(values, value => sign * value), [.. Enumerable.Range(0, values.Length)]);
        Array.Sort(_values, _points);
        _massFrom = new double[values.Length + 1];
        for (int rank = values.Length - 1; rank >= 0; rank--)
        {
            _massFrom[rank] = _massFrom[rank + 1] + cloud.Weights[_points[rank]];
        }
    }

    public QuantityModel Model { get; }

    public Cloud Cloud { get; }

    public int Sign { get; }

    /// <summary>How the points were placed, if they are the base's solves and not a cloud of the model.</summary>
    public Guide? Guide { get; set; }

    /// <summary>A level's solves as foretold, and as solved. Those that are counted need no foretelling.</summary>
    public (double[] Foretold, double[] Solved) Carried(int level) =>
        level == 0 && Guide is not null ? (Model.Carried[0].Solved, Model.Carried[0].Solved) : Model.Carried[level];

    /// <summary>The normal score of each level's solves, by the values that were foretold for them.</summary>
    public double[][] Ranks =>
        field ??= [
            .. Model.Levels.Select(
                (_, level) => Array.ConvertAll(Carried(level).Foretold, value => Score(Sign * value))
            ),
        ];

    public double MassAbove(double value) => _massFrom[FirstAbove(value)];

    /// <summary>The weight of the point with the greatest value up to some value.</summary>
    public double WeightUpTo(double value) => Cloud.Weights[_points[Math.Max(0, FirstAbove(value) - 1)]];

    /// <summary>The least value with at most some probability above it.</summary>
    public double ValueAt(double mass) => _values[First(rank => _massFrom[rank + 1] <= mass, _values.Length - 1)];

    /// <summary>
    /// The normal score with as much probability above it as a value has, within what the cloud resolves.
    /// </summary>
    public double Score(double value) =>
        -NormalQuantile.At(
            Math.Clamp(MassAbove(value), _massFrom[^2], Math.Max(_massFrom[^2], 1 - (1.0 / _values.Length)))
        );

    /// <summary>
    /// The probability within a distance of a value. Below the cloud's spacing it goes with the density.
    /// </summary>
    public double MassWithin(double value, double distance)
    {
        (int first, int last) = Around(value);
        double span = Math.Max(distance, Math.Max(Math.Abs(value - _values[first]), Math.Abs(_values[last] - value)));
        return span > 0 && value < _values[^1] + distance
            ? (MassAbove(value - span) - MassAbove(value + span)) * (span > distance ? distance / span : 1)
            : 0;
    }

    /// <summary>The points beyond a value, each with its excess.</summary>
    public IEnumerable<(int Point, double Excess)> Beyond(double value) =>
        Enumerable
            .Range(FirstAbove(value), _values.Length - FirstAbove(value))
            .Select(rank => (_points[rank], _values[rank] - value));

    /// <summary>A few points that stand for all with about some value.</summary>
    public Delegation At(double value)
    {
        // Across a cliff, the points that are next in value may lie anywhere.
        if ((Guide is not null || Model.Atoms.Length > 0) && MassAbove(value) > 0)
        {
            return Top(MassAbove(value));
        }

        (int first, int last) = Around(value);
        int[] points = _points[first..(last + 1)];
        return new(this, points, [.. points.Select(point => Cloud.Weights[point])]);
    }

    /// <summary>A few points that stand for all within some probability of the top.</summary>
    public Delegation Top(double mass)
    {
        int[] points =
        [
            .. Enumerable
                .Range(0, Delegates)
                .Select(i =>
                    _points[First(rank => _massFrom[rank + 1] <= mass * (i + 0.5) / Delegates, _values.Length - 1)]
                ),
        ];
        return new(this, points, [.. points.Select(_ => 1.0)]);
    }

    private static int First(Func<int, bool> holds, int otherwise)
    {
        (int low, int high) = (0, otherwise);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private int FirstAbove(double value) => First(rank => _values[rank] > value, _values.Length);

    private (int First, int Last) Around(double value)
    {
        int first = Math.Clamp(FirstAbove(value) - (Delegates / 2), 0, _values.Length - Delegates);
        return (first, first + Delegates - 1);
    }

    /// <summary>Some points of the cloud, with weights in any unit.</summary>
    internal sealed class Delegation(FittedTail tail, int[] points, double[] weights)
    {
        private readonly PointTable _table = tail.Model.Study.Space.At([.. points.Select(tail.Cloud.Scores)]);

        /// <summary>How far each level moves the model at each point.</summary>
        public double[][] Moves => field ??= MovesOf([.. tail.Model.UpToEachLevel(_table)]);

        /// <summary>The same on average.</summary>
        public double[] Shifts => field ??= Array.ConvertAll(Moves, Mean);

        /// <summary>The probability that a solve at each point would stand for.</summary>
        public double[] WeightsOf(LocatedSolves solves) =>
            [.. _table.Scores.Select(scores => Math.Min(1, solves.WeightAt(scores)))];

        /// <summary>The same on average.</summary>
        public double WeightOf(LocatedSolves solves) => Mean(WeightsOf(solves));

        public double Mean(double[] values) => OrderedSum.Dot(values, weights) / weights.Sum();

        private double[][] MovesOf(double[][] upTo) =>
            [
                .. upTo.Select(
                    (own, level) =>
                        own.Zip(upTo[Math.Max(level - 1, 0)], (now, below) => tail.Sign * (now - below)).ToArray()
                ),
            ];
    }
}
