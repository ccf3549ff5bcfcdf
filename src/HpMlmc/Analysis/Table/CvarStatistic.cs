namespace HpMlmc.Analysis.Table;

/// <summary>
/// The mean beyond a quantile: t + E[(Q − t)⁺]/(1 − p) at the quantile t. That is least there, so an error in t
/// hardly counts, and it holds for atoms too.
/// </summary>
internal sealed class CvarStatistic : ITableStatistic
{
    private readonly Statistic _statistic;
    private readonly QuantileBand _band;
    private readonly SumEstimate _estimate;
    private readonly Demand? _demand;

    public CvarStatistic(QuantityTable table, Statistic statistic)
    {
        (_statistic, _band) = (statistic, new QuantileBand(table, statistic.Argument));
        (double quantile, double tail) = (_band.Value, 1 - statistic.Argument);
        _estimate = table.Estimate(new TableSum(table.OfValue(value => quantile + (Math.Max(value - quantile, 0) / tail))));
        _demand = table.Demand(statistic.Name, _estimate, statistic.Tolerance);
    }

    public IEnumerable<Demand> Demands => _band.With(_demand, _statistic.Name);

    public IEnumerable<StatisticEstimate> Estimates =>
        [_band.Guarded(_estimate.Publish(_statistic.Kind, _statistic.Name, _demand), Demands)];
}
