using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Table;

/// <summary>
/// A quantile. Its sampling error is that of the distribution function there, times the slope of the quantile function.
/// </summary>
internal sealed class QuantileStatistic : ITableStatistic
{
    // The slope is measured over this share of the tail: enough to average out noise, and little enough to be local.
    private const double SlopeSpan = 0.1;

    // A quantile that stays put within so many standard errors of the function lies on an atom, and has no scatter.
    private const double AtomErrors = 3;

    private readonly Statistic _statistic;
    private readonly QuantileBand _band;
    private readonly SumEstimate _estimate;
    private readonly Demand? _demand;

    public QuantileStatistic(QuantityTable table, Statistic statistic)
    {
        double probability = statistic.Argument;
        (_statistic, _band) = (statistic, new QuantileBand(table, probability, Math.Min(probability, 1 - probability)));
        (double quantile, double slope) = (_band.Value, Slope());

        // The bias is judged by how the quantile itself moves from level to level. The probability there would not
        // do, since it jumps by the same amount whenever an atom shifts, however little.
        _estimate = table.Estimate(
            new IndicatorSum(table.Quantity, quantile, upTo: 0, beyond: slope)
            {
                Increments = table.Increments(_band.OnLevel),
                ValueSize = table.ValueSize,
            }
        );
        _demand = table.Demand(statistic.Name, _estimate, statistic.Tolerance);
    }

    public IEnumerable<Demand> Demands => _band.With(_demand, _statistic.Name);

    public IEnumerable<StatisticEstimate> Estimates
    {
        get
        {
            // The interval also covers the inverse of the distribution function's band, which allows for a skewed tail
            // or a gap in the values.
            double band = TotalError.StandardErrors * _band.FunctionError;
            var linear = ConfidenceInterval.Around(_band.Value, _estimate.Error.Margin);
            double bias = _estimate.Error.BiasMargin;
            yield return _band.Guarded(
                _estimate.Publish(_statistic.Kind, _statistic.Name, _demand) with
                {
                    Value = _band.Value,
                    Interval = new(
                        Math.Min(linear.Lower, _band.Shifted(-band) - bias),
                        Math.Max(linear.Upper, _band.Shifted(band) + bias)
                    ),
                },
                Demands
            );
        }
    }

    /// <summary>
    /// The steepest of three slopes: across the function's error, and over a wider span on each side.
    /// </summary>
    private double Slope()
    {
        double near = AtomErrors * _band.FunctionError;
        double across = (_band.Shifted(near) - _band.Shifted(-near)) / (2 * near);
        double far = SlopeSpan * _band.Tail;
        return !(across > 0) ? 0
            : far < near ? across
            : Math.Max(across, Math.Max(_band.Shifted(far) - _band.Value, _band.Value - _band.Shifted(-far)) / far);
    }
}
