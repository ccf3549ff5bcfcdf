using HpMlmc.Reporting.Content;
using HpMlmc.Results;

namespace HpMlmc.Reporting.Pages;

/// <summary>What the fitted model says of a quantity, and how well it predicts the solves.</summary>
internal static class FitBlocks
{
    // A pair with a smaller share of the variance is negligible, as an input with a smaller one has no effect drawn.
    private const double LeastPair = 0.01;

    public static IEnumerable<Block> Of(FittedModel? model, QuantityEstimate quantity) =>
        model?.Stored.Quantities.FirstOrDefault(one => one.Name == quantity.Name) is { } fit
            ? [.. Effects(fit), .. Checks(fit), .. Pairs(fit)]
            : [];

    private static IEnumerable<Block> Effects(QuantityFit fit)
    {
        if (fit.Effects.SelectMany(effect => effect.Means).ToArray() is not [_, ..] means)
        {
            yield break;
        }

        yield return new Note(
            $"Each plot holds one input at a value, and shows the mean of {fit.Name} over all the others, as the "
                + "fitted model has it. The vertical scale is shared, and inputs that matter little or depend on "
                + "others have no plot."
        );
        foreach (var effect in fit.Effects)
        {
            var points = effect.Values.Zip(effect.Means, (value, mean) => new Datum(value, mean));
            yield return new Chart(
                $"Mean effect of {effect.Input}",
                effect.Input,
                effect.IsDiscrete && effect.Values.All(double.IsInteger) ? Scale.Whole : Scale.Linear,
                Scale.Linear,
                [new("mean", points) { Style = effect.IsDiscrete ? SeriesStyle.Markers : SeriesStyle.Band }]
            )
            {
                Quantity = fit.Name,
                Caption = $"Alone it causes about {Numbers.Percent(effect.Share)} of the variance.",
                Width = fit.Effects.Length % 3 == 0 || fit.Effects.Length < 3 ? FigureWidth.Third : FigureWidth.Quarter,
                Spans = [means.Min(), means.Max()],
            };
        }
    }

    private static IEnumerable<Block> Checks(QuantityFit fit)
    {
        if (fit.Checks.SelectMany(check => check.Solved).Where(double.IsFinite).ToArray() is not [_, ..] solved)
        {
            yield break;
        }

        static Series Level(FitCheck check) =>
            new(
                Invariant($"level {check.Level}"),
                check.Solved.Zip(check.Predicted, (x, y) => new Datum(x, y)).OrderBy(point => point.X)
            )
            {
                Style = SeriesStyle.Dots,
                Ink = check.Level,
            };

        Datum[] diagonal = [new(solved.Min(), solved.Min()), new(solved.Max(), solved.Max())];
        yield return new Note(
            "The fitted model is a formula that stands in for the solver. Real solves correct each answer, so a poor "
                + "fit costs more solves, and the stated errors allow for it."
        );
        yield return new Chart(
            "Predicted against solved",
            $"solved {fit.Name}",
            Scale.Linear,
            Scale.Linear,
            [.. fit.Checks.Select(Level), new("predicted = solved", diagonal) { Style = SeriesStyle.Guide, Ink = -1 }]
        )
        {
            Quantity = fit.Name,
            Caption =
                "Each point is a solve, at the height that a fit made without it predicts. The closer the points lie "
                + "to the diagonal, the better the fit."
                + (fit.Checks.Length > 1 ? " Coarse solves are shifted by what the finer levels add in the fit." : ""),
            Width = FigureWidth.Half,
        };
    }

    private static IEnumerable<Block> Pairs(QuantityFit fit)
    {
        StatisticEstimate[] pairs = [.. fit.Pairs.Where(one => one.Value >= Math.Max(LeastPair, one.StatisticalError))];
        if (pairs.Length == 0)
        {
            yield break;
        }

        var table = new Table(
            "The share of the variance that two inputs cause together and neither alone: the effect of one depends on "
                + $"the value of the other. Pairs below {Numbers.Percent(LeastPair)}, or within their noise, are left "
                + "out.",
            ["inputs that act together", "Sobol′ index ± error", "95% interval"],
            pairs.Select(one => new[] { one.Name, StatisticText.Value(one), StatisticText.Interval(one) }),
            [0]
        )
        {
            Width = FigureWidth.Half,
        };
        yield return new StatisticTable(fit.Name, pairs, table) { Title = "Sobol′ indices of pairs" };
    }
}
