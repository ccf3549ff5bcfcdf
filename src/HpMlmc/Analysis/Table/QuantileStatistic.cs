using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Table;

/// <summary>A quantile. Its error is that of the distribution function, times the quantile function's slope.</summary>
internal sealed class QuantileStatistic : ITableStatistic
{
    private readonly Statistic _statistic;
    private readonly QuantileBand _band;
    private readonly SumEstimate _estimate;
    private readonly AccuracyTarget? _target;

    public QuantileStatistic(QuantityTable table, Statistic statistic)
    {
        double probability = statistic.Argument;
        (_statistic, _band) = (statistic, new QuantileBand(table, probability, Math.Min(probability, 1 - probability)));
        (double quantile, double slope) = (_band.Value, Slope());

        // The bias is judged by how the quantile itself moves from level to level. The probability there would not
        // do, since it jumps by the same amount whenever an atom shifts, however little.
        var sum = new IndicatorSum(table.Quantity, quantile, upTo: 0, beyond: slope) { ValueSize = table.ValueSize };
        sum.Increments = table.Increments(_band.OnLevel);
        _estimate = table.Estimate(sum);
        _target = table.Target(statistic.Name, _estimate, statistic.Tolerance);
    }

    public IEnumerable<AccuracyTarget> Targets => _band.With(_target, _statistic.Name);

    public IEnumerable<StatisticEstimate> Estimates
    {
        get
        {
            // The interval also covers the inverse of the distribution function's band, which allows for a skewed tail
            // or a gap in the values.
            double band = TotalError.StandardErrors * _band.FunctionError;
            var linear = ConfidenceInterval.Around(_band.Value, _estimate.Error.Margin);
            double bias = _estimate.Error.BiasMargin;
            double lower = Math.Min(linear.Lower, _band.Shifted(-band) - bias);
            double upper = Math.Max(linear.Upper, _band.Shifted(band) + bias);
            var figure = _estimate.Publish(_statistic.Kind, _statistic.Name, _target);
            yield return _band.Guarded(figure with { Value = _band.Value, Interval = new(lower, upper) }, Targets);
        }
    }

    /// <summary>The slope across all that chance could shift the function by. On an atom it is zero.</summary>
    private double Slope()
    {
        double span = Tuning.BeyondChance * _band.FunctionError;
        return (_band.Shifted(span) - _band.Shifted(-span)) / (2 * span) is > 0 and var slope ? slope : 0;
    }
}
