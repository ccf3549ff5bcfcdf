using OxyPlot;

namespace HpMlmc.Reporting.Drawing;

/// <summary>
/// The report's colours and markers. Series differ in both, for readers who cannot tell the colours apart.
/// </summary>
internal static class Inks
{
    public const double FontSize = 11;

    public static readonly OxyColor Grid = OxyColor.Parse("#e8ebef");
    public static readonly OxyColor Frame = OxyColor.Parse("#b6bec9");
    public static readonly OxyColor Noise = OxyColor.Parse("#7b838e");

    private static readonly OxyColor Grey = OxyColor.Parse("#6b7480");
    private static readonly OxyColor[] Colors =
    [
        .. new[] { "#1c64b4", "#dd6b12", "#16926b", "#57b0e8", "#c9a000", "#b5499b", "#5b3fb0" }.Select(OxyColor.Parse),
    ];

    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond];

    public static OxyColor Color(int ink) => ink < 0 ? Grey : Colors[ink % Colors.Length];

    public static MarkerType Marker(int ink) => ink < 0 ? MarkerType.Triangle : Markers[ink % Markers.Length];

    public static PlotModel NewPlot() =>
        new()
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            PlotAreaBorderColor = Frame,
            Padding = new OxyThickness(0),
        };
}
