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
    private readonly Demand? _demand;

    /// <param name="table">The samples.</param>
    /// <param name="kind">The side. A point of the distribution function includes the threshold.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="threshold">The threshold.</param>
    /// <param name="tolerance">The tolerance, if there is one.</param>
    public ProbabilityStatistic(
        QuantityTable table,
        StatisticKind kind,
        string name,
        double threshold,
        Tolerance? tolerance
    )
    {
        (_table, _kind, _name, _threshold) = (table, kind, name, threshold);
        _estimate = table.Estimate(
            kind switch
            {
                StatisticKind.ProbabilityAbove => table.Above(threshold),
                StatisticKind.ProbabilityBelow => table.UpTo(Math.BitDecrement(threshold)),
                _ => table.UpTo(threshold),
            }
        );
        _demand = table.Demand(name, _estimate, tolerance);
    }

    public IEnumerable<Demand> Demands => _demand is null ? [] : [_demand, .. OnDrift];

    public IEnumerable<StatisticEstimate> Estimates =>
        [
            _table
                .Drift.Widen(
                    _estimate.Publish(_kind, _name, _demand),
                    _threshold,
                    _demand,
                    _demand is not null && OnDrift.All(one => one.IsMet)
                )
                .Within(0, 1),
        ];

    private Demand[] OnDrift => field ??= [.. _table.Drift.Demands(_threshold, _demand!)];
}
