using HpMlmc.Reporting.Content;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Series = HpMlmc.Reporting.Content.Series;

namespace HpMlmc.Reporting.Drawing;

/// <summary>Draws a chart.</summary>
internal static class ChartDrawing
{
    private const int MostHints = 200;
    private const double TitleRoom = 17;

    public static Picture Draw(Chart chart)
    {
        bool CanShow(Datum point) => Axes.CanShow(chart.X, point.X) && Axes.CanShow(chart.Y, point.Y);

        (Series Series, Datum[] Points)[] lines =
        [
            .. chart
                .Series.Select(series => (series, Thinning.Thin(series.Points.Where(CanShow), chart.X)))
                .Where(line => line.Item2.Length > 0),
        ];
        string? remark = Omissions(chart.Series.SelectMany(series => series.Points).Where(point => !CanShow(point)));
        if (lines.Length == 0)
        {
            return new Picture(null, remark);
        }

        double width = Picture.Pixels(chart.Width);
        double height = chart.Width switch
        {
            FigureWidth.Quarter => 190,
            FigureWidth.Third => 240,
            _ => 290,
        };
        Datum[] all = [.. lines.SelectMany(line => line.Points)];
        bool isBand = lines.All(line => line.Series.Style == SeriesStyle.Band);
        var x = Axes.Over(
            chart.X,
            all.Min(point => point.X),
            all.Max(point => point.X),
            isBand ? 0 : 0.06,
            AxisPosition.Bottom,
            width - 50
        );
        var y = ValueAxis(
            chart.Y,
            [
                .. all,
                .. chart.Spans.Select(value => new Datum(0, value)).Where(point => Axes.CanShow(chart.Y, point.Y)),
            ],
            height - 45
        );
        if (chart.Mark is { } mark && mark.X >= x.Minimum && mark.X <= x.Maximum)
        {
            Datum[] ends = [new(mark.X, y.Minimum), new(mark.X, y.Maximum)];
            lines = [.. lines, (new(mark.Name, ends) { Style = SeriesStyle.Guide, Ink = 1 }, ends)];
        }

        var plot = Inks.NewPlot();
        plot.Padding = new OxyThickness(0, 6, 12, TitleRoom);
        plot.Axes.Add(x);
        plot.Axes.Add(y);
        foreach (
            var part in lines
                .SelectMany(line => Intervals(line.Series, line.Points, y))
                .Concat(lines.Select(line => Line(line.Series, line.Points)))
        )
        {
            plot.Series.Add(part);
        }

        var canvas = new SvgCanvas(width, height);
        canvas.Draw(plot);

        // OxyPlot would read ^{ and _{ in a user's axis name as markup.
        canvas.DrawText(
            new ScreenPoint(plot.PlotArea.Center.X, height),
            chart.XTitle,
            OxyColors.Black,
            "",
            Inks.FontSize,
            0,
            0,
            HorizontalAlignment.Center,
            VerticalAlignment.Bottom,
            null
        );
        foreach (
            (var series, var points) in lines.Where(line =>
                line.Series.Style != SeriesStyle.Guide && line.Points.Length <= MostHints
            )
        )
        {
            Array.ForEach(points, point =>
                canvas.Hint(
                    x.Transform(point.X, point.Y, y),
                    $"{series.Name} at {Numbers.Digits(point.X, 6)}: {Numbers.Digits(point.Y, 6)}"
                )
            );
        }

        return new Picture(canvas.ToSvg(chart.Title), remark)
        {
            Keys = chart is { Series.Count: 1, Mark: null }
                ? []
                :
                [
                    .. lines
                        .Where(line => !line.Series.IsUnlisted)
                        .Select(line => (Key(line.Series), line.Series.Name)),
                ],
        };
    }

    private static Axis ValueAxis(Scale scale, Datum[] points, double length)
    {
        (double least, double most) = (points.Min(point => point.Y), points.Max(point => point.Y));

        // An interval from a few samples can span many decades, and would squeeze the values flat.
        double[] ends =
        [
            .. points
                .SelectMany(point => new[] { point.Lower, point.Upper })
                .Where(end =>
                    Axes.CanShow(scale, end) && (scale != Scale.Log || (end > least / 30 && end < most * 100))
                ),
        ];
        (least, most) = (ends.Append(least).Min(), ends.Append(most).Max());
        return Axes.Over(
            scale,
            scale == Scale.Whole ? Math.Min(least, 0) : least,
            most,
            0.06,
            AxisPosition.Left,
            length
        );
    }

    /// <summary>An interval that passes the axis, or has no end, runs to the edge of the plot.</summary>
    private static IEnumerable<OxyPlot.Series.Series> Intervals(Series series, Datum[] points, Axis y)
    {
        DataPoint At(double x, double end) => new(x, Math.Clamp(end, y.Minimum, y.Maximum));

        Datum[] known = [.. points.Where(point => point.Lower <= point.Upper)];
        if (known.Length == 0)
        {
            yield break;
        }

        if (series.Style == SeriesStyle.Band)
        {
            var band = new AreaSeries
            {
                Fill = OxyColor.FromAColor(64, Inks.Color(series.Ink)),
                StrokeThickness = 0,
                MinimumSegmentLength = 0.1,
            };
            band.Points.AddRange(known.Select(point => At(point.X, point.Upper)));
            band.Points2.AddRange(known.Select(point => At(point.X, point.Lower)));
            yield return band;
        }
        else
        {
            var bars = new LineSeries
            {
                Color = OxyColor.FromAColor(110, Inks.Color(series.Ink)),
                StrokeThickness = 3.5,
            };
            bars.Points.AddRange(
                known.SelectMany(point =>
                    new[] { At(point.X, point.Lower), At(point.X, point.Upper), DataPoint.Undefined }
                )
            );
            yield return bars;
        }
    }

    private static LineSeries Line(Series series, IEnumerable<Datum> points)
    {
        var color = Inks.Color(series.Ink);
        var line = new LineSeries
        {
            Color = color,
            StrokeThickness = series.Style == SeriesStyle.Joined ? 1.8 : 1.3,
            LineStyle = series.Style switch
            {
                SeriesStyle.Markers or SeriesStyle.Dots => LineStyle.None,
                SeriesStyle.Hollow or SeriesStyle.Guide => LineStyle.Dash,
                _ => LineStyle.Solid,
            },
            MarkerType = series.Style is SeriesStyle.Guide or SeriesStyle.Band
                ? MarkerType.None
                : Inks.Marker(series.Ink),
            MarkerSize = Inks.Marker(series.Ink) switch
            {
                MarkerType.Square => 2.8,
                MarkerType.Diamond => 3.4,
                _ => 3.2,
            },
            MarkerFill = series.Style switch
            {
                SeriesStyle.Hollow => OxyColors.Transparent,
                SeriesStyle.Dots => OxyColor.FromAColor(150, color),
                _ => color,
            },
            MarkerStroke = color,
            MarkerStrokeThickness = series.Style == SeriesStyle.Dots ? 0 : 1.3,
            MinimumSegmentLength = 0.1,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        return line;
    }

    private static string Key(Series series)
    {
        var line = Line(series, []);
        var canvas = new SvgCanvas(20, 12);
        if (line.LineStyle != LineStyle.None)
        {
            canvas.DrawLine(
                [new(0, 6), new(20, 6)],
                line.Color,
                line.StrokeThickness,
                EdgeRenderingMode.Automatic,
                line.LineStyle.GetDashArray(),
                LineJoin.Round
            );
        }

        canvas.DrawMarker(
            new ScreenPoint(10, 6),
            line.MarkerType,
            null,
            line.MarkerSize,
            line.MarkerFill,
            line.MarkerStroke,
            line.MarkerStrokeThickness,
            EdgeRenderingMode.Automatic
        );
        return canvas.ToSvg("");
    }

    private static string? Omissions(IEnumerable<Datum> hidden)
    {
        string[] counts =
        [
            .. hidden
                .CountBy(point =>
                    !double.IsFinite(point.Y) ? "unknown"
                    : point.Y == 0 ? "equal to 0"
                    : point.Y < 0 ? "below 0"
                    : "off the axes"
                )
                .Select(kind => $"{Numbers.Count(kind.Value, "value")} {kind.Key}"),
        ];
        return counts.Length == 0 ? null : $"Not drawn: {string.Join(", ", counts)}.";
    }
}
