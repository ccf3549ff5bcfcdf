using HpMlmc.Models;

namespace HpMlmc.Analysis.Table;

/// <summary>The probability of passing a threshold: the mean of its indicator.</summary>
internal sealed class ProbabilityStatistic : ITableStatistic
{
    private readonly Statistic _statistic;
    private readonly SumEstimate _estimate;
    private readonly Demand? _demand;

    public ProbabilityStatistic(QuantityTable table, Statistic statistic)
    {
        (_statistic, double threshold) = (statistic, statistic.Argument);
        _estimate = table.Estimate(statistic.Kind == StatisticKind.ProbabilityAbove
            ? table.Indicator(value => value > threshold)
            : table.Indicator(value => value < threshold));
        _demand = table.Demand(statistic.Name, _estimate, statistic.Tolerance);
    }

    public IEnumerable<Demand> Demands => _demand is null ? [] : [_demand];

    public IEnumerable<StatisticEstimate> Estimates => [_estimate.Publish(_statistic.Kind, _statistic.Name, _demand).Within(0, 1)];
}
