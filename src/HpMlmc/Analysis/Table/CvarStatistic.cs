namespace HpMlmc.Analysis.Table;

/// <summary>
/// The mean beyond a quantile: t + E[(Q − t)⁺]/(1 − p) at the quantile t. As a function of t this has its minimum at
/// the quantile, so an error in t hardly changes it. It also holds if Q takes the value t with some probability.
/// </summary>
internal sealed class CvarStatistic : ITableStatistic
{
    private readonly Statistic _statistic;
    private readonly QuantileBand _band;
    private readonly SumEstimate _estimate;
    private readonly AccuracyTarget? _target;

    public CvarStatistic(QuantityTable table, Statistic statistic)
    {
        double tail = 1 - statistic.Argument;
        (_statistic, _band) = (statistic, new QuantileBand(table, statistic.Argument, tail));
        double quantile = _band.Value;
        var sum = new FunctionSum(table.OfValue(value => quantile + (Math.Max(value - quantile, 0) / tail)))
        {
            ValueSize = table.ValueSize,
        };
        var shares = table.EstimateOnFinest(sum).Shares;

        // Coarse levels may not reach the finest one's quantile, so the bias uses each level's own quantile.
        sum.Increments = table.Increments(level =>
            _band.OnLevel(level) is var own ? own + (table.Sorted.Excess(own, [.. shares.Take(level + 1)]) / tail) : 0
        );
        _estimate = table.Estimate(sum);
        _target = table.Target(statistic.Name, _estimate, statistic.Tolerance);
    }

    public IEnumerable<AccuracyTarget> Targets => _band.With(_target, _statistic.Name);

    public IEnumerable<StatisticEstimate> Estimates =>
        [_band.Guarded(_estimate.Publish(_statistic.Kind, _statistic.Name, _target), Targets)];
}
