using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>The work and the error of compared runs against their tolerance.</summary>
internal static class ToleranceCharts
{
    private const string Tolerance = "tolerance ε";

    public static IEnumerable<Block> Of(IReadOnlyList<Method> methods, WorkMeasure work)
    {
        ComparedRun[] all = [.. methods.SelectMany(method => method.WithTolerance)];
        if (all.Length == 0)
        {
            return [new Note("No run has a tolerance.")];
        }

        // Methods that end on the same level project nearly the same work, so one line, the cheapest, stands for all.
        Series monteCarlo = new(
            "plain Monte Carlo, projected",
            [
                .. all.Where(run => run.Result.Converged && work.MonteCarlo(run) > 0)
                    .GroupBy(
                        run => run.Estimate.Tolerance!.Value,
                        (tolerance, runs) =>
                            new Datum(tolerance, tolerance * tolerance * runs.Min(work.MonteCarlo)!.Value)
                    )
                    .OrderBy(point => point.X),
            ]
        )
        {
            Style = SeriesStyle.Hollow,
            Ink = -1,
        };
        Series limit = new(
            "tolerance",
            [.. all.Select(run => run.Estimate.Tolerance!.Value).Distinct().Order().Select(x => new Datum(x, x))]
        )
        {
            Style = SeriesStyle.Guide,
            Ink = -1,
        };

        IEnumerable<Series> Lines(Func<ComparedRun, double?> value) => methods.SelectMany(method => Of(method, value));
        List<Chart> charts =
        [
            new(
                "ε²·W",
                Tolerance,
                Scale.Log,
                Scale.Log,
                [.. Lines(run => run.Estimate.Tolerance * run.Estimate.Tolerance * work.Total(run)), monteCarlo]
            )
            {
                Caption = $"W is all work, in {work.Unit}. A flat line is work that grows as ε⁻².",
            },
            new("Estimated error", Tolerance, Scale.Log, Scale.Log, [.. Lines(run => run.Estimate.Error), limit])
            {
                Caption = "The statistical error plus the estimated bias.",
            },
        ];
        if (all.Any(run => run.TrueError is not null))
        {
            charts.Add(
                new("True error", Tolerance, Scale.Log, Scale.Log, [.. Lines(run => run.TrueError), limit])
                {
                    Caption = "The distance from the exact mean.",
                }
            );
        }

        return charts.Select(chart => chart with { Width = charts.Count == 2 ? FigureWidth.Half : FigureWidth.Third });
    }

    /// <summary>A run that missed its tolerance looks cheap, so it stays off its method's line.</summary>
    private static IEnumerable<Series> Of(Method method, Func<ComparedRun, double?> value)
    {
        Datum[] Points(bool converged) =>
            [
                .. method
                    .WithTolerance.Where(run => run.Estimate.Converged == converged && value(run) is not null)
                    .Select(run => new Datum(run.Estimate.Tolerance!.Value, value(run)!.Value))
                    .Reverse(),
            ];

        yield return new Series(method.Name, Points(converged: true)) { Ink = method.Ink };
        yield return new Series($"{method.Name}, not converged", Points(converged: false))
        {
            Ink = method.Ink,
            Style = SeriesStyle.Hollow,
        };
    }
}
