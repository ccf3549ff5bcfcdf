using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>How each level's sample count was chosen, iteration by iteration.</summary>
internal static class IterationCharts
{
    public static IEnumerable<Block> Of(IReadOnlyList<Iteration> history)
    {
        int levels = history.Select(iteration => iteration.Levels.Count).DefaultIfEmpty().Max();
        if (levels == 0)
        {
            yield break;
        }

        yield return new Note(
            "Each count is a level's total. Iteration 0 is the warm-up. Most later ones estimate the optimal count, "
                + "bound it from below, and choose between the two. Samples already taken are kept, so a chosen count "
                + "can exceed both."
        );
        foreach (int level in Enumerable.Range(0, levels))
        {
            Datum[] Counts(Func<LevelPlan, long?> count) =>
                [
                    .. history
                        .Select(
                            (iteration, index) =>
                                new Datum(
                                    index,
                                    iteration.Levels.ElementAtOrDefault(level) is { } plan
                                        ? count(plan) ?? double.NaN
                                        : double.NaN
                                )
                        )
                        .Where(point => !double.IsNaN(point.Y)),
                ];

            Series[] series =
            [
                new("chosen", Counts(plan => plan.Chosen)),
                new("estimated", Counts(plan => plan.Estimated)) { Style = SeriesStyle.Hollow, Ink = 1 },
                new("lower bound", Counts(plan => plan.LowerBound)) { Style = SeriesStyle.Hollow, Ink = 2 },
            ];
            yield return new Chart(
                $"Samples on level {Numbers.Count(level)}",
                "iteration",
                Scale.Whole,
                Scale.Whole,
                series
            )
            {
                Width = levels % 3 == 0 || levels < 3 ? FigureWidth.Third : FigureWidth.Quarter,
            };
        }
    }
}
