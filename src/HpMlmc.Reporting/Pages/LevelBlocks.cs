using HpMlmc.Reporting.Content;
using HpMlmc.Results;

namespace HpMlmc.Reporting.Pages;

/// <summary>The charts, table and diagnostics of one quantity's levels.</summary>
internal static class LevelBlocks
{
    public static IEnumerable<Block> Of(QuantityEstimate quantity, string workUnit) =>
        !quantity.Levels.Any(level => level.Samples > 0)
            ? [new Note("No level has a finished sample.")]
            :
            [
                .. Charts(quantity, workUnit),
                TableOf(quantity.Levels),
                .. ResultText
                    .Methods(quantity.Levels)
                    .Select(line => new Note($"{char.ToUpperInvariant(line[0])}{line[1..]}.")),
                .. Findings(quantity.Diagnostics),
            ];

    private static IEnumerable<Block> Charts(QuantityEstimate quantity, string workUnit)
    {
        Chart ByLevel(string title, string caption, params Series[] series) =>
            new(title, "level", Scale.Whole, Scale.Log, series) { Quantity = quantity.Name, Caption = caption };
        static Series Measured(IEnumerable<Datum> points) => new("measured", points) { IsUnlisted = true };
        static Series Fitted(string symbol, double? rate, IEnumerable<Datum> points) =>
            new($"fit, {symbol} = {Format.Rate(rate)}", points) { Style = SeriesStyle.Guide, Ink = 1 };

        var levels = new LevelSeries(quantity);
        var rates = quantity.Diagnostics;
        yield return ByLevel(
            "Variance of the correction",
            "With its 95% confidence interval.",
            Measured(levels.Variances(LevelSeries.Level, withBase: true)),
            Fitted("κ₂", rates.VarianceRate, levels.VarianceFit(LevelSeries.Level))
        );
        yield return ByLevel(
            "Mean of the correction",
            "Its norm, ± one standard error.",
            Measured(levels.Means(LevelSeries.Level, withBase: true)),
            Fitted("κ₁", rates.BiasRate, levels.MeanFit(LevelSeries.Level))
        );
        yield return ByLevel(
            "Work of a sample",
            $"In {workUnit}. A correction takes a fine and a coarse solve.",
            Measured(levels.Work(LevelSeries.Level)),
            Fitted("γ₁", rates.WorkRate, levels.WorkFit(LevelSeries.Level))
        );
        yield return ByLevel("Samples", "Finished on each level.", Measured(levels.Samples()));
    }

    private static Table TableOf(IReadOnlyList<LevelSummary> levels)
    {
        static string If(bool known, double value) => known ? Numbers.Short(value) : "–";

        double work = levels.Sum(level => level.Samples * level.WorkPerSample);
        (string Header, bool Shown, Func<LevelSummary, string> Cell)[] columns =
        [
            ("level", true, level =>
                level.Info.Description is { } text
                    ? $"{Numbers.Count(level.Level)}: {text}"
                    : Numbers.Count(level.Level)
            ),
            ("samples", true, level => Numbers.Count(level.Samples) + (level.IsLeftOut ? " (left out)" : "")),
            ("fit points", levels.Any(level => level.FitPoints > 0), level =>
                level.FitPoints > 0 ? Numbers.Count(level.FitPoints) : "–"
            ),
            ("skipped", levels.Any(level => level.SkippedSamples > 0), level => Numbers.Count(level.SkippedSamples)),
            ("replicates", levels.Any(level => level.Replicates > 0), level =>
                level.Replicates > 0 ? Numbers.Count(level.Replicates) : "–"
            ),
            (levels.Any(level => level.Mean is not null) ? "mean" : "‖mean‖", true, level =>
                If(level.Samples > 0, level.Mean ?? level.MeanNorm)
            ),
            ("standard error", true, level => If(level.Samples > 1, level.StandardError)),
            ("variance", true, level => If(level.Samples > 1, level.Variance)),
            ("95% interval", true, level =>
                level.Samples > 1 ? $"{Numbers.Short(level.VarianceLowerBound)} to {Upper(level)}" : "–"
            ),
            ("kurtosis", true, level => If(level.Samples > 3 && level.Variance > 0, level.Kurtosis)),
            ("work a sample", true, level => If(level.Samples > 0, level.WorkPerSample)),
            ("share of work", work > 0, level => Invariant($"{100 * level.Samples * level.WorkPerSample / work:0.0}%")),
        ];
        var shown = columns.Where(column => column.Shown).ToArray();
        return new Table(
            null,
            [.. shown.Select(column => column.Header)],
            levels.Select(level => shown.Select(column => column.Cell(level)).ToArray()),
            [0]
        );
    }

    private static string Upper(LevelSummary level) =>
        double.IsPositiveInfinity(level.VarianceUpperBound) ? "∞" : Numbers.Short(level.VarianceUpperBound);

    private static IEnumerable<Block> Findings(HierarchyDiagnostics found)
    {
        string?[] sentences =
        [
            found.Complexity switch
            {
                null => "The levels are too few, or vary too little, to tell how the work grows with the tolerance.",
                ComplexityCase.Optimal =>
                    "Variance falls faster than work grows, so with plain sampling the total work grows as ε⁻².",
                ComplexityCase.Borderline =>
                    "Variance falls as fast as work grows, so with plain sampling the total work grows as ε⁻²·log²ε.",
                _ => "Work grows faster than variance falls, so with plain sampling the total work grows "
                    + (
                        found.WorkExponent is null
                            ? "faster than ε⁻²."
                            : $"as ε to the power −{Format.Rate(found.WorkExponent)}."
                    ),
            },
            found.LevelsNeeded is { } levels ? $"The fitted bias needs {Numbers.Count(levels, "level")}." : null,
            found.Saving is { } saving
                ? $"Plain Monte Carlo on the finest level would take {Numbers.Short(saving)} times the work for as "
                    + "good a mean."
                : null,
        ];
        yield return new Note(string.Join(' ', sentences.OfType<string>()));
    }
}
