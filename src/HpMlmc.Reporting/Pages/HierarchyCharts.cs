using HpMlmc.Reporting.Content;
using HpMlmc.Results;

namespace HpMlmc.Reporting.Pages;

/// <summary>The levels of compared methods side by side.</summary>
internal static class HierarchyCharts
{
    private const string Accuracy = "h^(q+1)";

    public static IEnumerable<Block> Of(IReadOnlyList<Method> methods, WorkMeasure work)
    {
        // Quasi-Monte Carlo on the same hierarchy has the same corrections, and would only hide its plain twin.
        Method[] distinct =
        [
            .. methods.Where(method =>
                method.Deepest.Result.Sampling == SamplingMethod.MonteCarlo
                || !methods.Any(other => IsPlainTwin(other, method))
            ),
        ];

        Chart Chart(
            string title,
            string xTitle,
            Scale x,
            string caption,
            Func<Method, LevelSeries, IEnumerable<Series>> series
        ) =>
            new(
                title,
                xTitle,
                x,
                Scale.Log,
                [
                    .. distinct.SelectMany(method =>
                        series(method, new LevelSeries(method.Deepest.Estimate))
                            .Select(line => line with { Ink = method.Ink })
                    ),
                ]
            )
            {
                Caption = caption,
                Width = FigureWidth.Third,
            };

        IEnumerable<Datum> Work(Method method, Func<LevelSummary, double> x) =>
            method
                .Deepest.Estimate.Levels.Where(level => level.Samples > 0)
                .Select(level => new Datum(x(level), work.PerSample(level)));

        yield return Chart(
            "Mean of the correction",
            "level",
            Scale.Whole,
            "Its norm, ± one standard error.",
            (method, levels) => [new(method.Name, levels.Means(LevelSeries.Level, withBase: false))]
        );
        yield return Chart(
            "Variance of the correction",
            "level",
            Scale.Whole,
            "With its 95% confidence interval.",
            (method, levels) => [new(method.Name, levels.Variances(LevelSeries.Level, withBase: true))]
        );
        yield return Chart(
            "Work of a sample",
            "level",
            Scale.Whole,
            $"In {work.Unit}. A correction takes a fine and a coarse solve.",
            (method, _) => [new(method.Name, Work(method, LevelSeries.Level))]
        );
        yield return Chart(
            "Bias rate κ₁",
            Accuracy,
            Scale.Log,
            "The correction's mean, and the fit.",
            (method, levels) =>
                Fitted(
                    method,
                    rates => rates.BiasRate,
                    levels.Means(LevelSeries.Accuracy, withBase: false),
                    levels.MeanFit(LevelSeries.Accuracy)
                )
        );
        yield return Chart(
            "Variance rate κ₂",
            Accuracy,
            Scale.Log,
            "The correction's variance, and the fit.",
            (method, levels) =>
                Fitted(
                    method,
                    rates => rates.VarianceRate,
                    levels.Variances(LevelSeries.Accuracy, withBase: false),
                    levels.VarianceFit(LevelSeries.Accuracy)
                )
        );
        yield return Chart(
            "Work rate γ₁",
            "(q+1)/h",
            Scale.Log,
            "The work of a sample in each run's own unit, and the fit.",
            (method, levels) =>
                Fitted(
                    method,
                    rates => rates.WorkRate,
                    levels.Work(LevelSeries.Resolution),
                    levels.WorkFit(LevelSeries.Resolution)
                )
        );
    }

    public static IEnumerable<Block> Samples(IReadOnlyList<Method> methods)
    {
        // One tolerance has one colour in every chart.
        double?[] tolerances =
        [
            .. methods
                .SelectMany(method => method.WithTolerance)
                .Select(run => run.Estimate.Tolerance)
                .Distinct()
                .OrderDescending(),
        ];
        return methods
            .Where(method => method.WithTolerance.Any())
            .Select(method => new Chart(
                $"Samples of {method.Name}",
                "level",
                Scale.Whole,
                Scale.Log,
                [
                    .. method.WithTolerance.Select(run => new Series(
                        $"ε = {Numbers.Short(run.Estimate.Tolerance)}",
                        new LevelSeries(run.Estimate).Samples()
                    )
                    {
                        Ink = Array.IndexOf(tolerances, run.Estimate.Tolerance),
                    }),
                ]
            )
            {
                Width = FigureWidth.Third,
            });
    }

    private static bool IsPlainTwin(Method plain, Method other) =>
        plain.Deepest.Result.Sampling == SamplingMethod.MonteCarlo
        && plain.Deepest.Quantity == other.Deepest.Quantity
        && other.Deepest.Estimate.Levels.All(level =>
            level.Info != new LevelInfo()
            && level.Info == plain.Deepest.Estimate.Levels.ElementAtOrDefault(level.Level)?.Info
        );

    private static Series[] Fitted(
        Method method,
        Func<HierarchyDiagnostics, double?> rate,
        IEnumerable<Datum> measured,
        IEnumerable<Datum> fit
    ) =>
        [
            new($"{method.Name}: {Format.Rate(rate(method.Deepest.Estimate.Diagnostics))}", measured)
            {
                Style = SeriesStyle.Markers,
            },
            new($"{method.Name}, fit", fit) { Style = SeriesStyle.Guide, IsUnlisted = true },
        ];
}
