using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Drawing;

/// <summary>The colour scale of a map whose values are noisy, and the places whose colour cannot be trusted.</summary>
internal sealed class MapNoise
{
    // A value is noise if sampling leaves more than this share of the colour scale open to it.
    private const double MostOpenShare = 0.5;

    // Among a field's many values some are three standard errors off by chance, but hardly one this many.
    private const double SureErrors = 4;

    private readonly Map _map;
    private readonly double _openRange;

    /// <param name="map">The map.</param>
    /// <param name="shown">The indices of the values that can be drawn.</param>
    public MapNoise(Map map, IEnumerable<int> shown)
    {
        _map = map;
        (Least, Most) = (shown.Min(i => map.Values[i]), shown.Max(i => map.Values[i]));
        if (map.Range is not { } range)
        {
            return;
        }

        // A spike of noise must not set the scale, so it runs between the values that are most surely low and high.
        double low = map.Values[shown.MinBy(i => range(i, SureErrors).Upper)];
        double high = map.Values[shown.MaxBy(i => (range(i, SureErrors).Lower, map.Values[i]))];
        (Least, Most) = low < high ? (low, high) : (Least, Most);
        (double from, double to) = Axes.Widen(Least, Most);
        _openRange = MostOpenShare * (to - from);

        double share = shown.Where(IsNoise).Sum(i => map.Space.Weights[i]) / map.Space.Weights.Sum();
        Remark =
            share > 0
                ? $"Grey marks the {Numbers.Digits(100 * share, 2)}% of the domain where the colour may be sampling "
                    + "noise: two standard errors either way span over half the scale."
                : null;
    }

    public double Least { get; }

    public double Most { get; }

    public string? Remark { get; }

    public bool IsNoise(int index) =>
        _map.Range?.Invoke(index, Map.Errors) is var (lower, upper) && upper - lower > _openRange;
}
