using System.Globalization;
using HpMlmc.Reporting.Content;
using OxyPlot;

namespace HpMlmc.Reporting.Drawing;

/// <summary>Draws indices as bars from 0 to 1, between their inputs' names and their values.</summary>
internal static class BarDrawing
{
    private const int MostInputs = 24;
    private const int MostLetters = 36;
    private const int Ticks = 10;
    private const double BarHeight = 16;
    private const double GroupHeight = (2 * BarHeight) + 12;
    private const double Gap = 10;
    private const double ValueRoom = 130;
    private const double AxisRoom = 20;

    public static Picture Draw(Bars bars)
    {
        InputIndices[] inputs = [.. bars.Inputs.Where(input => !double.IsNaN(input.Total.Value)).Take(MostInputs)];
        if (inputs.Length == 0)
        {
            return new Picture(null, "The variance cannot be told from zero, so its shares are unknown.");
        }

        (double width, double bottom) = (Picture.Pixels(bars.Width), inputs.Length * GroupHeight);
        var canvas = new SvgCanvas(width, bottom + AxisRoom);
        double left = (2 * Gap) + inputs.Max(input => canvas.MeasureText(Label(input), "", Inks.FontSize, 0).Width);
        double X(double share) => left + (share * (width - left - ValueRoom));

        void Line(OxyColor color, double thickness, params ScreenPoint[] points) =>
            canvas.DrawLineSegments(points, color, thickness, EdgeRenderingMode.Automatic, null, LineJoin.Round);

        void Text(double x, double y, string text, HorizontalAlignment side) =>
            canvas.DrawText(
                new(x, y),
                text,
                OxyColors.Black,
                "",
                Inks.FontSize,
                0,
                0,
                side,
                VerticalAlignment.Middle,
                null
            );

        foreach (double tick in Enumerable.Range(0, Ticks + 1).Select(step => step / (double)Ticks))
        {
            Line(tick == 0 ? Inks.Frame : Inks.Grid, 1, new(X(tick), 0), new(X(tick), bottom));
            Text(X(tick), bottom + (AxisRoom / 2), Numbers.Digits(tick, 1), HorizontalAlignment.Center);
        }

        foreach ((int row, var input) in inputs.Index())
        {
            double middle = (row + 0.5) * GroupHeight;
            Text(left - Gap, middle, Label(input), HorizontalAlignment.Right);
            foreach ((int ink, var index) in new[] { input.First, input.Total }.Index())
            {
                double y = middle + ((ink - 0.5) * BarHeight);
                (double lower, double upper) = StatisticText.Range(index);
                Bar(canvas, X(0), X(index.Value), y, ink);
                Line(OxyColors.Black, 1.2, new(X(lower), y), new(X(upper), y));
                foreach (double end in (double[])[X(lower), X(upper)])
                {
                    Line(OxyColors.Black, 1.2, new(end, y - (BarHeight / 4)), new(end, y + (BarHeight / 4)));
                }

                Text(X(1) + Gap, y, StatisticText.Value(index), HorizontalAlignment.Left);
                canvas.Hint(new(X(index.Value), y), $"{index.Name}: {StatisticText.Interval(index)}");
            }
        }

        int hidden = bars.Inputs.Count - inputs.Length;
        string? remark = hidden > 0 ? $"Not drawn: the {Numbers.Count(hidden, "input")} of least weight." : null;
        return new Picture(canvas.ToSvg(bars.Title), remark)
        {
            Keys = [(Key(0), "first order (upper bar)"), (Key(1), "total (lower bar)")],
        };
    }

    private static string Label(InputIndices input) =>
        new StringInfo(input.Name) is { LengthInTextElements: > MostLetters } name
            ? $"{name.SubstringByTextElements(0, MostLetters - 1)}…"
            : input.Name;

    private static void Bar(SvgCanvas canvas, double from, double to, double y, int ink) =>
        canvas.DrawRectangle(
            new OxyRect(from, y - (BarHeight / 2) + 1, to - from, BarHeight - 2),
            OxyColor.FromAColor(170, Inks.Color(ink)),
            OxyColors.Undefined,
            0,
            EdgeRenderingMode.Automatic
        );

    private static string Key(int ink)
    {
        var canvas = new SvgCanvas(20, 12);
        Bar(canvas, 0, 20, 6, ink);
        return canvas.ToSvg("");
    }
}
