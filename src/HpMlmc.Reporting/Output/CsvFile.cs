using System.Text;
using HpMlmc.Reporting.Content;
using HpMlmc.Reporting.Pages;

namespace HpMlmc.Reporting.Output;

/// <summary>Writes a page's answers and plotted numbers as one long table.</summary>
internal static class CsvFile
{
    private const double None = double.NaN;

    public static void Write(Page page, string path)
    {
        // Without the byte order mark, Excel reads UTF-8 as a local code page.
        using var file = TextFile.Create(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        file.Write("quantity,plot,series,x,y,value,lower,upper,statistical_error\n");

        void Rows(string? quantity, string plot, string series, IEnumerable<double[]> rows)
        {
            string names = $"{Csv.Text(quantity ?? "")},{Csv.Text(plot)},{Csv.Text(series)}";
            foreach (double[] row in rows)
            {
                file.Write($"{names},{string.Join(',', row.Select(Csv.Number))}\n");
            }
        }

        void Row(string? quantity, string plot, string series, double? value, ConfidenceInterval? range = null) =>
            Rows(
                quantity,
                plot,
                series,
                [
                    [None, None, value ?? None, range?.Lower ?? None, range?.Upper ?? None, None],
                ]
            );

        void Statistics(string? quantity, string plot, IEnumerable<StatisticEstimate> statistics)
        {
            foreach (var one in statistics)
            {
                Row(quantity, plot, one.Name, one.IsOnlyABound ? null : one.Value, one.Interval);
                foreach ((string name, double? value) in Figures(one))
                {
                    Row(quantity, plot, $"{one.Name}: {name}", value);
                }

                if (
                    StatisticText.HasReliability(one)
                    && one is { ReliabilityIndex: { } index, ReliabilityInterval: { } range }
                )
                {
                    Row(quantity, plot, $"{one.Name}: reliability index", index, range);
                }

                if (one.IntervalWithSkipped is { } wide)
                {
                    Row(quantity, plot, $"{one.Name}: with skipped solves", null, wide);
                }
            }
        }

        foreach (var block in page.Sections.SelectMany(section => section.Blocks))
        {
            switch (block)
            {
                case Answer { Quantity: var quantity }:
                    foreach ((string name, double? value) in Figures(quantity))
                    {
                        Row(quantity.Name, "Answer", name, value);
                    }

                    break;
                case Chart chart:
                    foreach (var series in chart.Series)
                    {
                        Rows(
                            chart.Quantity,
                            chart.Title,
                            series.Name,
                            series.Points.Select(point =>
                                new[] { point.X, None, point.Y, point.Lower, point.Upper, point.StatisticalError }
                            )
                        );
                    }

                    if (chart.Mark is { } mark)
                    {
                        Rows(
                            chart.Quantity,
                            chart.Title,
                            mark.Name,
                            [
                                [mark.X, None, None, None, None, None],
                            ]
                        );
                    }

                    break;
                case NumberTable table:
                    foreach ((string name, double value) in table.Figures)
                    {
                        Row(table.Quantity, table.Title, name, value);
                    }

                    break;
                case StatisticTable table:
                    Statistics(table.Quantity, table.Title, table.Statistics);
                    break;
                case Bars bars:
                    Statistics(
                        bars.Quantity,
                        bars.Title,
                        bars.Inputs.SelectMany(input => new[] { input.First, input.Total })
                    );
                    break;
                case Map map:
                    Rows(
                        map.Quantity,
                        map.Title,
                        "field",
                        map.Values.Select(
                            (value, i) =>
                            {
                                (double lower, double upper) = map.Range?.Invoke(i, Map.Errors) ?? new(None, None);
                                double error = i < map.StatisticalErrors.Length ? map.StatisticalErrors[i] : None;
                                return new[] { map.Space.X1[i], map.Space.X2[i], value, lower, upper, error };
                            }
                        )
                    );
                    break;
            }
        }
    }

    private static (string Name, double? Value)[] Figures(StatisticEstimate statistic) =>
        [
            ("error", statistic.Error),
            ("statistical error", statistic.StatisticalError),
            ("bias", statistic.BiasEstimate),
            ("tolerance", statistic.Tolerance),
        ];

    private static (string Name, double? Value)[] Figures(QuantityEstimate quantity) =>
        [
            (quantity.Space.Length == 1 ? "mean" : "norm of the mean", Verdict.Size(quantity)),
            (
                quantity.Space.Length == 1 ? "standard deviation" : "norm of the standard deviation",
                Verdict.Spread(quantity)
            ),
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
            ("error of the standard deviation", quantity.StandardDeviationEstimate?.Error),
        ];
}
