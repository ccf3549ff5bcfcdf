using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using HpMlmc.Reporting.Content;
using HpMlmc.Reporting.Pages;

namespace HpMlmc.Reporting.Output;

/// <summary>Writes a page's answers and plotted numbers as one long table.</summary>
internal static partial class CsvFile
{
    public static void Write(Page page, string path)
    {
        // Without the byte order mark, Excel reads UTF-8 as a local code page.
        using StreamWriter file = TextFile.Create(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        file.Write("quantity,plot,series,x,y,value,lower,upper\n");

        void Rows(string? quantity, string plot, string series, IEnumerable<double[]> rows)
        {
            string names = $"{Text(quantity ?? "")},{Text(plot)},{Text(series)}";
            foreach (double[] row in rows)
            {
                file.Write($"{names},{string.Join(',', row.Select(Number))}\n");
            }
        }

        const double None = double.NaN;
        foreach (Block block in page.Sections.SelectMany(section => section.Blocks))
        {
            switch (block)
            {
                case Answer { Quantity: var quantity }:
                    foreach ((string name, double? value) in Figures(quantity))
                    {
                        Rows(quantity.Name, "Answer", name, [[None, None, value ?? None, None, None]]);
                    }

                    break;
                case Chart chart:
                    foreach (Series series in chart.Series)
                    {
                        Rows(chart.Quantity, chart.Title, series.Name, series.Points.Select(point => new[] { point.X, None, point.Y, point.Lower, point.Upper }));
                    }

                    break;
                case Map map:
                    Rows(map.Quantity, map.Title, "field", map.Values.Select((value, i) => new[] { map.Space.X1[i], map.Space.X2[i], value, None, None }));
                    break;
            }
        }
    }

    private static (string Name, double? Value)[] Figures(QuantityEstimate quantity) =>
    [
        (quantity.Space.Length == 1 ? "mean" : "norm of the mean", Verdict.Size(quantity)),
        (quantity.Space.Length == 1 ? "standard deviation" : "norm of the standard deviation", Verdict.Spread(quantity)),
        ("error", quantity.Error),
        ("statistical error", quantity.StatisticalError),
        ("bias", quantity.BiasEstimate),
        ("tolerance", quantity.Tolerance),
        ("converged", quantity.Converged ? 1 : 0),
        ("bias rate", quantity.Diagnostics.BiasRate),
        ("variance rate", quantity.Diagnostics.VarianceRate),
        ("work rate", quantity.Diagnostics.WorkRate),
        ("95% interval from", quantity.Interval.Lower),
        ("95% interval to", quantity.Interval.Upper),
        ("error of the standard deviation", quantity.DeviationEstimate?.Error),
    ];

    private static string Number(double value) => double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);

    private static string Text(string text) => $"\"{FormulaStart().Replace(text, "$1'").Replace("\"", "\"\"")}\"";

    /// <summary>
    /// Where a spreadsheet could start a formula. One that splits at semicolons or tabs, as in much of Europe, ignores our quotes
    /// and starts a cell after each of those too.
    /// </summary>
    [GeneratedRegex("""(^|[;\t\r\n])(?=[\s"\p{C}]*[-=+@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
