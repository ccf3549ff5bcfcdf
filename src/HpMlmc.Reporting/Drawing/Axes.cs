using System.Globalization;
using HpMlmc.Reporting.Content;
using HpMlmc.Results;
using OxyPlot;
using OxyPlot.Axes;

namespace HpMlmc.Reporting.Drawing;

/// <summary>Axes whose range and labels stay readable for any finite data.</summary>
internal static class Axes
{
    // Past these, OxyPlot's differences and powers overflow or underflow.
    private const double Largest = 1e290;
    private const double Smallest = 1e-290;

    public static bool CanShow(Scale scale, double value) =>
        Math.Abs(value) <= Largest && (scale != Scale.Log || value >= Smallest);

    /// <summary>An axis over a range, widened on each side by a share of it.</summary>
    public static Axis Over(Scale scale, double least, double most, double margin, AxisPosition position, double length)
    {
        if (scale == Scale.Log)
        {
            double decades = Math.Log10(most) - Math.Log10(least);
            double factor = Math.Pow(10, Math.Clamp(decades * margin, (0.7 - decades) / 2, 5));
            var axis = new DecadeAxis((int)(length / (position == AxisPosition.Bottom ? 48 : 24)));
            return Style(axis, least / factor, most * factor, position);
        }

        (least, most) = Widen(least, most);
        double room = Math.Max((most - least) * margin, scale == Scale.Whole && most - least < 10 ? 0.25 : 0);
        return Linear(
            new LinearAxis { MinimumMajorStep = scale == Scale.Whole ? 1 : 0 },
            least - room,
            most + room,
            position
        );
    }

    public static T Linear<T>(T axis, double least, double most, AxisPosition position)
        where T : LinearAxis
    {
        string Label(double value, double step) =>
            Math.Abs(value) < step / 2 ? "0"
            : axis.MinimumMajorStep == 1 && most < 1e7 ? Numbers.Count((long)Math.Round(value))
            : Numbers.Digits(value, 1 + Format.Exponent(value * 1.001) - Format.Exponent(step * 1.001));

        int longest = Math.Max(Label(least, (most - least) / 5).Length, Label(most, (most - least) / 5).Length);
        axis.IntervalLength = position == AxisPosition.Bottom ? Math.Max(50, 20 + (8 * longest)) : 28;
        axis.LabelFormatter = value => Label(value, axis.ActualMajorStep);
        return Style(axis, least, most, position);
    }

    /// <summary>Opens a range too narrow for its ticks to differ.</summary>
    public static (double Least, double Most) Widen(double least, double most)
    {
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double room =
            size < Smallest ? 1
            : most - least > 1e-13 * size ? 0
            : 0.05 * size;
        return (least - room, most + room);
    }

    private static T Style<T>(T axis, double least, double most, AxisPosition position)
        where T : Axis
    {
        (axis.Minimum, axis.Maximum, axis.Position) = (least, most, position);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Inks.Grid);
        (axis.TicklineColor, axis.MajorTickSize, axis.MinorTickSize) = (Inks.Frame, 3, 0);
        return axis;
    }

    /// <summary>Labels powers of ten, and 2 and 5 times them where the range is short.</summary>
    private sealed class DecadeAxis(int mostLabels) : LogarithmicAxis
    {
        private bool IsShort => Decades * 3 <= Math.Max(mostLabels, 5);

        private double Decades => Math.Log10(Maximum) - Math.Log10(Minimum);

        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            int first = Format.Exponent(Minimum);
            int stride = (int)Math.Ceiling(Decades / Math.Max(mostLabels, 2));
            int[] multiples = IsShort ? [1, 2, 5] : [1];
            majorLabelValues = majorTickValues = [
                .. Enumerable
                    .Range(first, Format.Exponent(Maximum) - first + 1)
                    .Where(power => power % stride == 0)
                    .SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)))
                    .Where(value => value >= Minimum && value <= Maximum),
            ];
            minorTickValues = [];
        }

        protected override string FormatValueOverride(double x) =>
            IsShort || (Minimum > 1e-4 && Maximum < 1e4)
                ? Numbers.Digits(x, 1)
                : "10"
                    + string.Concat(
                        Format
                            .Exponent(x * 1.001)
                            .ToString(CultureInfo.InvariantCulture)
                            .Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0'])
                    );
    }
}
