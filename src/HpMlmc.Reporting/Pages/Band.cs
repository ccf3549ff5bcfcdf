using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>
/// The ranges drawn around a quantity's means. They stop at zero if its space says that it is never negative.
/// </summary>
internal sealed class Band(QuantityEstimate quantity)
{
    private readonly double _least = quantity.Space.IsNonNegative ? 0 : double.NegativeInfinity;

    public Datum Around(double x, double mean, double reach) =>
        new(x, mean, Math.Max(mean - reach, _least), Math.Max(mean + reach, _least));

    /// <summary>The mean of one of the quantity's entries, with its statistical error.</summary>
    public Datum AroundEntry(int entry, double x, double reach) =>
        Around(x, quantity.Means[entry], reach) with
        {
            StatisticalError =
                entry < quantity.StatisticalErrors.Length ? quantity.StatisticalErrors[entry] : double.NaN,
        };

    /// <summary>The sentence that a caption gains if the range of any of these points was cut.</summary>
    public string Remark(IEnumerable<Datum> points) =>
        points.Any(point => point is { Lower: 0, Upper: > 0 } && _least == 0)
            ? " The lower end is cut at zero, since the quantity is never negative."
            : "";
}
