using HpMlmc.Models;
using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>The tail in which a small probability or a far quantile lies, and the inputs that lead there.</summary>
internal static class TailBlocks
{
    private const string Island = "A small island far from every solve cannot be ruled out.";

    public static IEnumerable<Block> Of(QuantityEstimate quantity) =>
        quantity
            .Statistics.Where(one => StatisticText.HasReliability(one) || one.Kind == StatisticKind.Quantile)
            .Where(one => one.Tail is [_, _, ..])
            .DistinctBy(one => one.Name)
            .SelectMany(one => (Block[])[Curve(quantity.Name, one), .. RegionTable.Of(quantity.Name, one), Limit(one)]);

    private static Note Limit(StatisticEstimate statistic) =>
        new(
            statistic.Regions.Count > 0
                ? $"The {statistic.Name} rests on the regions that the search has found. {Island}"
                : $"The search found no most likely point for the {statistic.Name}, so no region is listed. {Island}"
        );

    private static Chart Curve(string quantity, StatisticEstimate statistic)
    {
        // The tail runs from the median outwards.
        var tail = statistic.Tail!;
        string side = tail[^1].Threshold > tail[0].Threshold ? "above" : "below";
        Datum[] points =
        [
            .. tail.OrderBy(point => point.Threshold)
                .Select(point => new Datum(
                    point.Threshold,
                    point.Probability,
                    point.Interval.Lower,
                    point.Interval.Upper
                )),
        ];
        return new Chart(
            $"Tail around the {statistic.Name}",
            quantity,
            Scale.Linear,
            Scale.Log,
            [new("probability", points) { Style = SeriesStyle.Band }]
        )
        {
            Quantity = quantity,
            Caption =
                $"The probability that {quantity} is {side} each value. The band is the 95% interval of the sampling "
                + "alone, without the bias."
                + (
                    points.Any(point => point is { Lower: 0, Y: > 0 })
                        ? " Where it meets the axis, it may reach 0."
                        : ""
                ),
            Width = FigureWidth.Half,
            Mark = statistic.IsProbability
                ? new("threshold", statistic.Argument!.Value)
                : new("quantile", statistic.Value),
        };
    }
}
