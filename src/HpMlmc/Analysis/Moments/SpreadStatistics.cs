using HpMlmc.Models;

namespace HpMlmc.Analysis.Moments;

/// <summary>The variance and the standard deviation of a quantity, which every result has.</summary>
internal sealed class SpreadStatistics(QuantityState quantity, IEnumerable<Statistic> asked)
{
    public IEnumerable<AccuracyTarget> Targets => Asked.SelectMany(targets => targets);

    private SumEstimate Variance => quantity.Variance;

    private ILookup<StatisticKind, AccuracyTarget> Asked =>
        field ??= asked.Where(one => !one.NeedsRows).ToLookup(one => one.Kind, TargetOf);

    /// <summary>
    /// The error of the standard deviation over that of the variance: 1/(2σ) for one number, and ‖σ‖/(2‖σ²‖) for
    /// several. A variance below its own error counts as that error, since the root is steep near zero.
    /// </summary>
    private double Slope
    {
        get
        {
            double variance = Math.Max(Variance.Norm, Variance.Error.Statistical);
            double shape = Variance.Values.Length > 1 && Deviation > 0 ? Deviation / Math.Sqrt(Variance.Norm) : 1;
            return variance is > 0 and < double.PositiveInfinity ? shape / (2 * Math.Sqrt(variance)) : 1;
        }
    }

    /// <summary>The norm of the standard deviation, with negative variances taken as zero.</summary>
    private double Deviation =>
        quantity.Space.Norm([.. Variance.Values.Select(variance => Math.Sqrt(Math.Max(variance, 0)))]);

    /// <summary>
    /// Adds both to a result. Only the variance's interval is cut at zero, so that a negative value shows.
    /// </summary>
    public QuantityEstimate Publish(QuantityEstimate estimate)
    {
        var variance = Figure(StatisticKind.Variance, Statistic.VarianceName);
        var square = Figure(StatisticKind.StandardDeviation, Statistic.DeviationName)
            .Within(0, double.PositiveInfinity);
        return estimate with
        {
            VarianceEstimate = variance with { Interval = variance.Within(0, double.PositiveInfinity).Interval },
            StandardDeviationEstimate = quantity.HasVariance ? Root(square, Variance.Values.Length == 1) : square,
        };
    }

    private StatisticEstimate Root(StatisticEstimate square, bool isSingle) =>
        square with
        {
            Value = isSingle ? Math.Sqrt(square.Value) : Deviation,
            StatisticalError = Slope * square.StatisticalError,
            BiasEstimate = Slope * square.BiasEstimate,
            Tolerance = Slope * square.Tolerance,
            Interval = isSingle
                ? new(Math.Sqrt(square.Interval.Lower), Math.Sqrt(square.Interval.Upper))
                : ConfidenceInterval.Around(Deviation, Slope * Variance.Error.Margin, least: 0),
        };

    /// <summary>The variance, with the tightest target of one kind on it.</summary>
    private StatisticEstimate Figure(StatisticKind kind, string name) =>
        quantity.HasVariance
            ? Variance.Publish(kind, name, Asked[kind].MinBy(target => target.Tolerance))
            : StatisticEstimate.Unknown(kind, name);

    // A tolerance on the deviation is met through the one on the variance that it stands for. A relative one doubles.
    private AccuracyTarget TargetOf(Statistic statistic) =>
        quantity.Target(
            statistic.Name,
            Variance,
            statistic.Kind == StatisticKind.Variance ? statistic.Tolerance
                : statistic.Tolerance!.IsRelative ? Tolerance.Relative(2 * statistic.Tolerance.Value)
                : statistic.Tolerance.Value / Slope
        );
}
