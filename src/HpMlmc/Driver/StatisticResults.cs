using HpMlmc.Analysis;
using HpMlmc.Analysis.Table;
using HpMlmc.Models;

namespace HpMlmc.Driver;

/// <summary>The part of a quantity's result that is not about its mean.</summary>
internal static class StatisticResults
{
    public static StatisticEstimate Variance(QuantityState quantity, bool isKnown)
    {
        if (!isKnown)
        {
            return StatisticEstimate.Unknown(StatisticKind.Variance, Statistic.VarianceName);
        }

        // Only the interval is cut at zero, so that a negative value shows.
        var variance = Spread(quantity, StatisticKind.Variance, Statistic.VarianceName);
        return variance with { Interval = variance.Within(0, double.PositiveInfinity).Interval };
    }

    public static StatisticEstimate Deviation(QuantityState quantity, bool isKnown)
    {
        if (!isKnown)
        {
            return StatisticEstimate.Unknown(StatisticKind.StandardDeviation, Statistic.DeviationName);
        }

        var variance = Spread(quantity, StatisticKind.StandardDeviation, Statistic.DeviationName)
            .Within(0, double.PositiveInfinity);
        (double slope, bool isSingle) = (quantity.DeviationSlope, quantity.Variance.Values.Length == 1);
        return variance with
        {
            Value = isSingle ? Math.Sqrt(variance.Value) : quantity.DeviationNorm,
            StatisticalError = slope * variance.StatisticalError,
            BiasEstimate = slope * variance.BiasEstimate,
            Tolerance = slope * variance.Tolerance,
            Interval = isSingle
                ? new(Math.Sqrt(variance.Interval.Lower), Math.Sqrt(variance.Interval.Upper))
                : ConfidenceInterval.Around(quantity.DeviationNorm, slope * quantity.Variance.Error.Margin, least: 0),
        };
    }

    public static StatisticEstimate[] OnTable(QuantityState quantity)
    {
        (Statistic Asked, StatisticEstimate Estimate)[] all =
        [
            .. quantity.OnTable.SelectMany(request =>
                quantity.Table.Figures(request.Analysis.Value).Select(estimate => (request.Statistic, estimate))
            ),
        ];

        // Whether the first figure can never exceed the second. Sampling noise must not break such an order.
        static bool Bounds(Statistic lower, Statistic upper) =>
            (lower.Kind, upper.Kind) switch
            {
                (StatisticKind.ProbabilityAbove, StatisticKind.ProbabilityAbove) => lower.Argument >= upper.Argument,
                (StatisticKind.ProbabilityBelow, StatisticKind.ProbabilityBelow) => lower.Argument <= upper.Argument,
                (StatisticKind.Quantile, StatisticKind.Quantile) => lower.Argument <= upper.Argument,
                (StatisticKind.Quantile or StatisticKind.Cvar, StatisticKind.Cvar) => lower.Argument <= upper.Argument,
                _ => false,
            };

        return
        [
            .. all.Select(one =>
                all.Where(other => Bounds(other.Asked, one.Asked))
                    .Aggregate(one.Estimate, (estimate, lower) => estimate.AtLeast(lower.Estimate.Value))
            ),
        ];
    }

    /// <summary>
    /// The distribution function, which comes with any risk figure. It takes many passes over the samples, so while a
    /// run goes on it is computed only if it was asked for by name.
    /// </summary>
    public static DistributionEstimate? Distribution(QuantityState quantity, bool isFinal)
    {
        bool Wants(Statistic asked) => asked.Kind == StatisticKind.Distribution || (isFinal && asked.IsRisk);
        if (!quantity.OnTable.Any(request => Wants(request.Statistic)) || quantity.Table.IsWithheld)
        {
            return null;
        }

        // A function with a tolerance has been analysed for the plan already, so that analysis is reused.
        var tightest = (DistributionStatistic?)
            quantity
                .OnTable.Where(request =>
                    request.Statistic is { Kind: StatisticKind.Distribution, Tolerance: not null }
                )
                .OrderBy(request => request.Statistic.Tolerance!.Value)
                .Select(request => request.Analysis.Value)
                .FirstOrDefault();
        return (tightest ?? new DistributionStatistic(quantity.Table, null)).Publish();
    }

    /// <summary>The variance, with the tightest demand of one kind on it.</summary>
    private static StatisticEstimate Spread(QuantityState quantity, StatisticKind kind, string name) =>
        quantity.Variance.Publish(
            kind,
            name,
            quantity
                .OfSpread.Where(request => request.Statistic.Kind == kind)
                .Select(request => request.Demand)
                .MinBy(one => one.Tolerance)
        );
}
