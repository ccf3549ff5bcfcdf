using HpMlmc.Reporting.Content;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace HpMlmc.Reporting.Drawing;

/// <summary>Draws a field as an image between axes, so that its size in the page does not grow with the mesh.</summary>
internal static class MapDrawing
{
    // The last two indices of the image's palette are left for noise, and for where there is no value.
    private const int Shades = 254;
    private const byte Grey = Shades;
    private const byte Blank = Shades + 1;
    private const int StripePeriod = 8;
    private const int StripeWidth = 5;
    private const double MostHeight = 330;
    private const double MostAspect = 8;
    private const int PixelsPerUnit = 2;

    // Stepped maps of small counts, such as the degrees of each level, share the scale from 1 to this. A colour then
    // means the same on all of them.
    private const double MostCount = 10;

    private static readonly OxyThickness Margins = new(62, 8, 88, 40);

    public static Picture Draw(Map map)
    {
        static bool CanShow(double value) => Axes.CanShow(Scale.Linear, value);

        if (!map.Values.Any(CanShow) || !map.Space.X1.Concat(map.Space.X2).Concat(map.Space.Cells).All(CanShow))
        {
            return new Picture(null, "The values are unknown or off the axes.");
        }

        var shape = new FieldShape(map.Space, map.Region);
        double figureWidth = Picture.Pixels(map.Width);
        double aspect = Math.Clamp(shape.Width / shape.Height, 1 / MostAspect, MostAspect);
        double width = Math.Round(Math.Min(figureWidth - Margins.Left - Margins.Right, MostHeight * aspect));
        double height = Math.Round(width / aspect);
        var noise = new MapNoise(map, Enumerable.Range(0, map.Values.Length).Where(i => CanShow(map.Values[i])));
        bool counts =
            map.IsStepped && map.Values.All(value => double.IsInteger(value) && value is >= 1 and <= MostCount);
        var colors = counts
            ? ColorAxis(1, MostCount, isSpread: false)
            : ColorAxis(noise.Least, noise.Most, map.IsSpread);
        var raster = new Raster(PixelsPerUnit * (int)width, PixelsPerUnit * (int)height);
        shape.Paint(raster, map.IsStepped ? null : map.Values);

        double Place(double value) => (value - colors.Minimum) / (colors.Maximum - colors.Minimum);
        bool IsOnStripe(int pixel) => ((pixel % raster.Width) + (pixel / raster.Width)) % StripePeriod < StripeWidth;

        // Noise shows its colour between stripes, unless it is off the scale, where it would be the brightest spot.
        byte Shade(int index, int pixel) =>
            index < 0 || !CanShow(map.Values[index]) ? Blank
            : noise.IsNoise(index) && (IsOnStripe(pixel) || Place(map.Values[index]) is < 0 or > 1) ? Grey
            : (byte)
                Math.Clamp(
                    Place(double.IsFinite(raster.Values[pixel]) ? raster.Values[pixel] : map.Values[index]) * Shades,
                    0,
                    Shades - 1
                );

        byte[] image = Png.Encode(
            raster.Width,
            [.. raster.Owners.Select(Shade)],
            [.. colors.Palette.Colors, Inks.Noise, OxyColors.Transparent]
        );

        double slack = (figureWidth - Margins.Left - Margins.Right - width) / 2;
        var plot = Inks.NewPlot();
        plot.PlotMargins = new OxyThickness(Margins.Left + slack, Margins.Top, Margins.Right + slack, Margins.Bottom);
        plot.Axes.Add(
            Axes.Linear(new LinearAxis { Title = "x₁" }, shape.Left, shape.Left + shape.Width, AxisPosition.Bottom)
        );
        plot.Axes.Add(
            Axes.Linear(new LinearAxis { Title = "x₂" }, shape.Bottom, shape.Bottom + shape.Height, AxisPosition.Left)
        );
        plot.Axes.Add(colors);
        plot.Annotations.Add(Filling(image));
        foreach (var axis in plot.Axes)
        {
            axis.MajorGridlineStyle = LineStyle.None;
        }

        var canvas = new SvgCanvas(figureWidth, height + Margins.Top + Margins.Bottom);
        canvas.Draw(plot);
        string?[] remarks =
        [
            noise.Remark,
            shape.IsPart ? "This is a part of the domain." : null,
            map.Space.Cells.IsEmpty ? "The field has no cells, so each place shows a point near it." : null,
            aspect != shape.Width / shape.Height ? "The axes are not to the same scale." : null,
        ];
        return new Picture(canvas.ToSvg(map.Title), string.Join(' ', remarks.OfType<string>()));
    }

    private static LinearColorAxis ColorAxis(double least, double most, bool isSpread)
    {
        // White marks the change of sign of a field that is well on both sides of zero.
        bool diverges = Math.Min(-least, most) > 0.2 * (most - least);
        (least, most) = diverges ? (-Math.Max(-least, most), Math.Max(-least, most)) : Axes.Widen(least, most);
        var axis = new LinearColorAxis
        {
            Palette =
                isSpread ? OxyPalettes.Magma(Shades)
                : diverges
                    ? OxyPalette.Interpolate(
                        Shades,
                        [.. new[] { "#12407a", "#5b9bd0", "#f4f4f2", "#e58560", "#8a1423" }.Select(OxyColor.Parse)]
                    )
                : OxyPalettes.Viridis(Shades),
            RenderAsImage = true,
            AxisDistance = 10,
        };
        Axes.Linear(axis, isSpread ? Math.Max(least, 0) : least, most, AxisPosition.Right);
        axis.MajorTickSize = 12;
        return axis;
    }

    private static ImageAnnotation Filling(byte[] image) =>
        new()
        {
            ImageSource = new OxyImage(image),
            X = new PlotLength(0.5, PlotLengthUnit.RelativeToPlotArea),
            Y = new PlotLength(0.5, PlotLengthUnit.RelativeToPlotArea),
            Width = new PlotLength(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new PlotLength(1, PlotLengthUnit.RelativeToPlotArea),
        };
}
