using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Table;

/// <summary>How far finer levels may still move and stretch a quantity's distribution.</summary>
/// <remarks>
/// If no level so far comes near a threshold, the indicator's corrections are all zero, and the probability looks
/// settled although finer levels may reach it. The corrections to the quantity's mean and variance still show that it
/// is moving. Their bias gives a distance, and the probability within that distance of the threshold may yet cross it.
/// </remarks>
internal sealed class ThresholdCrossingBias
{
    private readonly QuantityTable _table;
    private readonly SumEstimate _centre;
    private readonly SumEstimate _spread;
    private readonly double _deviation;

    public ThresholdCrossingBias(QuantityTable table)
    {
        (_table, _centre) = (table, table.Estimate(new FunctionSum(table.OfValue(value => value))));
        double centre = _centre.Value;
        _spread = table.Estimate(new FunctionSum(table.OfValue(value => (value - centre) * (value - centre))));
        _deviation = Math.Sqrt(Math.Max(_spread.Value, _spread.Error.Statistical));
    }

    /// <summary>
    /// The bounds on the bias of the mean and of the variance under which the probability that may still cross a
    /// threshold is within the bias that its tolerance allows.
    /// </summary>
    public IEnumerable<AccuracyTarget> Targets(double threshold, AccuracyTarget probability)
    {
        double room = _table.Sorted.Room(threshold, probability.Aim.Bias);
        var parts = Parts(threshold);
        return double.IsFinite(room) && room > 0
            ? parts.Select(part => probability.OnBiasOf(part.Sum, room / parts.Length / part.Lever))
            : [];
    }

    /// <summary>Widens a probability's bias and interval to allow for what may still cross its threshold.</summary>
    public StatisticEstimate Widen(StatisticEstimate estimate, double threshold, AccuracyTarget? target, bool isMet)
    {
        double Crossing(Func<ErrorModel.TotalError, double> bias) =>
            _table.Sorted.MassWithin(threshold, Parts(threshold).Sum(part => part.Lever * bias(part.Sum.Error)));

        double crossing = Crossing(error => error.Bias.Size ?? double.PositiveInfinity);
        double margin =
            Crossing(error => error.BiasMargin) + (ErrorModel.TotalError.StandardErrors * estimate.StatisticalError);

        // If the targets are met, the crossing exceeds the allowed bias only by the noise of single fine samples.
        return estimate with
        {
            BiasEstimate = estimate.BiasEstimate is { } own
                ? Math.Max(own, isMet ? Math.Min(crossing, target!.Aim.Bias) : crossing)
                : null,
            Interval = new(
                Math.Min(estimate.Interval.Lower, estimate.Value - margin),
                Math.Max(estimate.Interval.Upper, estimate.Value + margin)
            ),
            Converged = estimate.Converged && isMet,
        };
    }

    /// <summary>
    /// The mean and the variance, each with the distance by which a unit of its bias moves the distribution at a
    /// threshold. A change δ of the variance moves a value that is k deviations from the mean by k·δ/(2σ).
    /// </summary>
    private (SumEstimate Sum, double Lever)[] Parts(double threshold)
    {
        double deviations = Math.Min(Math.Abs(threshold - _centre.Value) / _deviation, Tuning.BeyondChance);
        double lever = deviations / (2 * _deviation);
        return lever > 0 && double.IsFinite(lever) ? [(_centre, 1), (_spread, lever)] : [(_centre, 1)];
    }
}
