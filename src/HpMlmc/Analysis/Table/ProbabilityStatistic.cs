using HpMlmc.Models;

namespace HpMlmc.Analysis.Table;

/// <summary>The probability of lying on one side of a threshold: the mean of its indicator.</summary>
internal sealed class ProbabilityStatistic : ITableStatistic
{
    private readonly QuantityTable _table;
    private readonly StatisticKind _kind;
    private readonly string _name;
    private readonly double _threshold;
    private readonly SumEstimate _estimate;
    private readonly AccuracyTarget? _target;

    /// <summary>The kind tells the side. A point of the distribution function includes the threshold.</summary>
    public ProbabilityStatistic(QuantityTable table, StatisticKind kind, string name, double at, Tolerance? tolerance)
    {
        (_table, _kind, _name, _threshold) = (table, kind, name, at);
        double last = kind == StatisticKind.ProbabilityBelow ? Math.BitDecrement(at) : at;
        _estimate = table.Estimate(kind == StatisticKind.ProbabilityAbove ? table.Above(at) : table.UpTo(last));
        _target = table.Target(name, _estimate, tolerance);
    }

    public IEnumerable<AccuracyTarget> Targets => _target is null ? [] : [_target, .. OnCrossing];

    public IEnumerable<StatisticEstimate> Estimates =>
        [
            WithSkipped(_table.Crossing.Widen(_estimate.Publish(_kind, _name, _target), _threshold, _target, IsSettled))
                .Within(0, 1),
        ];

    private bool IsSettled => _target is not null && OnCrossing.All(one => one.IsMet);

    private AccuracyTarget[] OnCrossing => field ??= [.. _table.Crossing.Targets(_threshold, _target!)];

    // A skipped sample may have had any indicator, on either of its levels.
    private StatisticEstimate WithSkipped(StatisticEstimate figure) =>
        figure.IsProbability && _table.SkippedShare is > 0 and var share
            ? figure with
            {
                IntervalWithSkipped = new(figure.Interval.Lower - share, figure.Interval.Upper + share),
            }
            : figure;
}
