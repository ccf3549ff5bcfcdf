namespace HpMlmc.Analysis.Table;

/// <summary>How far finer levels may still move and stretch a quantity's distribution.</summary>
/// <remarks>
/// An indicator's corrections are zero until the distribution reaches its threshold, so they cannot tell a probability
/// that has settled from one that is yet to come. The quantity's own corrections can.
/// </remarks>
internal sealed class Drift
{
    // Far out, a distribution's tail no longer moves in proportion to its spread.
    private const double MostDeviations = 4;

    private readonly QuantityTable _table;
    private readonly SumEstimate _centre;
    private readonly SumEstimate _spread;
    private readonly double _deviation;

    public Drift(QuantityTable table)
    {
        // Outliers are cut off, since a probability is defined even where the mean is not.
        (double least, double most) = table.Sorted.UsualRange();
        double Usual(double value) => Math.Min(Math.Max(value, least), most);

        (_table, _centre) = (table, table.Estimate(new FunctionSum(table.OfValue(Usual))));
        double centre = _centre.Value;
        _spread = table.Estimate(
            new FunctionSum(table.OfValue(value => (Usual(value) - centre) * (Usual(value) - centre)))
        );
        _deviation = Math.Sqrt(Math.Max(_spread.Value, _spread.Error.Statistical));
    }

    /// <summary>The demands that keep what may still cross a threshold within a probability's share of bias.</summary>
    public IEnumerable<Demand> Demands(double threshold, Demand probability)
    {
        double room = _table.Sorted.Room(threshold, probability.Aim.Bias);
        var parts = Parts(threshold);
        return double.IsFinite(room) && room > 0
            ? parts.Select(part => probability.OnBiasOf(part.Sum, room / parts.Length / part.Lever))
            : [];
    }

    /// <summary>
    /// A probability's estimate, with a bias and an interval of at least what may still cross its threshold.
    /// </summary>
    public StatisticEstimate Widen(StatisticEstimate estimate, double threshold, Demand? demand, bool isMet)
    {
        double Crossing(Func<ErrorModel.TotalError, double> bias) =>
            _table.Sorted.MassWithin(threshold, Parts(threshold).Sum(part => part.Lever * bias(part.Sum.Error)));

        double crossing = Crossing(error => error.Bias.Size ?? double.PositiveInfinity);
        double margin =
            Crossing(error => error.BiasMargin) + (ErrorModel.TotalError.StandardErrors * estimate.StatisticalError);

        // Once the demands are met, any more than their share is the noise of one fine sample.
        return estimate with
        {
            BiasEstimate = estimate.BiasEstimate is { } own
                ? Math.Max(own, isMet ? Math.Min(crossing, demand!.Aim.Bias) : crossing)
                : null,
            Interval = new(
                Math.Min(estimate.Interval.Lower, estimate.Value - margin),
                Math.Max(estimate.Interval.Upper, estimate.Value + margin)
            ),
            Converged = estimate.Converged && isMet,
        };
    }

    /// <summary>Each sum, with how far a unit of its bias moves the distribution at a threshold.</summary>
    private (SumEstimate Sum, double Lever)[] Parts(double threshold) =>
        Math.Min(Math.Abs(threshold - _centre.Value) / _deviation, MostDeviations) / (2 * _deviation)
            is > 0
                and < double.PositiveInfinity
                and var lever
            ? [(_centre, 1), (_spread, lever)]
            : [(_centre, 1)];
}
