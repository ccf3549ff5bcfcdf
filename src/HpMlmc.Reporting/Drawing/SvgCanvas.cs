using System.Text;
using HpMlmc.Reporting.Content;
using OxyPlot;

namespace HpMlmc.Reporting.Drawing;

/// <summary>
/// Takes OxyPlot's drawing as inline SVG. OxyPlot's own exporter gives every plot the same clip ids, which collide in
/// one page, and places text by the widths of a font that the reader may not have. Here the browser aligns the text,
/// and nothing needs clipping.
/// </summary>
internal sealed class SvgCanvas(double width, double height) : RenderContextBase
{
    private readonly StringBuilder _svg = new();
    private int _clips;

    public override int ClipCount => _clips;

    public override void PushClip(OxyRect clippingRectangle) => _clips++;

    public override void PopClip() => _clips--;

    public void Draw(PlotModel model)
    {
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(this, new OxyRect(0, 0, width, height));

        // OxyPlot would draw the exception in place of the plot.
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"A plot could not be drawn: {failure.Message}", failure);
        }
    }

    /// <summary>Shows a text while the pointer is near a point.</summary>
    public void Hint(ScreenPoint point, string text) =>
        Add(
            $"<circle cx='{point.X:0.#}' cy='{point.Y:0.#}' r='7' fill='transparent'><title>",
            $"{Html.Escape(text)}</title></circle>"
        );

    public string ToSvg(string label) =>
        Invariant(
            $"<svg viewBox='0 0 {width:0.#} {height:0.#}' role='img' aria-label='{Html.Escape(label)}'>{_svg}</svg>"
        );

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Add($"<polyline points='{Points(points)}' fill='none'{Stroke(stroke, thickness, dashArray)}/>");

    public override void DrawLineSegments(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) =>
        Add(
            $"<path d='{string.Concat(points.Chunk(2).Select(ends => $"M{Points(ends)}"))}' ",
            $"fill='none'{Stroke(stroke, thickness, dashArray)}/>"
        );

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Add($"<polygon points='{Points(points)}' fill='{Paint(fill)}'{Stroke(stroke, thickness, dashArray)}/>");

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Add(
            $"<circle cx='{rect.Center.X:0.#}' cy='{rect.Center.Y:0.#}' r='{rect.Width / 2:0.#}' ",
            $"fill='{Paint(fill)}'{Stroke(stroke, thickness, null)}/>"
        );

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        string anchor = horizontalAlignment switch
        {
            HorizontalAlignment.Left => "start",
            HorizontalAlignment.Right => "end",
            _ => "middle",
        };
        double drop =
            fontSize
            * verticalAlignment switch
            {
                VerticalAlignment.Top => 0.9,
                VerticalAlignment.Middle => 0.35,
                _ => -0.25,
            };
        string turn = rotate == 0 ? "" : Invariant($" transform='rotate({rotate:0.#} {p.X:0.#} {p.Y:0.#})'");
        Add($"<text x='{p.X:0.#}' y='{p.Y + drop:0.#}' text-anchor='{anchor}'{turn}>{Html.Escape(text)}</text>");
    }

    /// <summary>Wide enough for the digits of any common font, with no font at hand.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.62 * fontSize * text.Length, 1.2 * fontSize);

    public override void DrawImage(
        OxyImage source,
        double srcX,
        double srcY,
        double srcWidth,
        double srcHeight,
        double destX,
        double destY,
        double destWidth,
        double destHeight,
        double opacity,
        bool interpolate
    ) =>
        Add(
            $"<image x='{destX:0.#}' y='{destY:0.#}' width='{destWidth:0.#}' height='{destHeight:0.#}' ",
            $"preserveAspectRatio='none' ",
            $"href='data:image/png;base64,{Convert.ToBase64String(source.GetData())}'/>"
        );

    private static string Points(IEnumerable<ScreenPoint> points) =>
        string.Join(' ', points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")));

    private static string Paint(OxyColor color) =>
        color.IsInvisible()
            ? "none"
            : $"#{color.R:x2}{color.G:x2}{color.B:x2}{(color.A == byte.MaxValue ? "" : $"{color.A:x2}")}";

    private static string Stroke(OxyColor color, double thickness, double[]? dashes) =>
        color.IsInvisible() || thickness <= 0
            ? ""
            : Invariant($" stroke='{Paint(color)}' ")
                + Invariant($"stroke-width='{thickness:0.##}'{(dashes is null ? "" : " stroke-dasharray='5 3.5'")}");

    private void Add(params FormattableString[] parts) => _svg.AppendJoin("", parts.Select(Invariant));
}
