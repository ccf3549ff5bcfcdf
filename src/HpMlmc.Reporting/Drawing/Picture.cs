using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Drawing;

/// <summary>A drawn figure.</summary>
/// <param name="Svg">The drawing, or null if there is nothing to draw.</param>
/// <param name="Remark">What the drawing leaves out or distorts.</param>
internal sealed record Picture(string? Svg, string? Remark)
{
    /// <summary>The legend: a small drawing and a name for each series.</summary>
    public IReadOnlyList<(string Svg, string Name)> Keys { get; init; } = [];

    /// <summary>The width in pixels at which a figure is drawn, which a wide window shows unscaled.</summary>
    public static double Pixels(FigureWidth width) => (97 * (int)width) - 42;
}
