using System.Text;
using HpMlmc.Designs.Fit;
using HpMlmc.ErrorModel;
using HpMlmc.Models;

namespace HpMlmc.Results;

/// <summary>The printed form of a result.</summary>
internal static class ResultText
{
    private const int MostListedValues = 8;

    public static string Of(MlmcResult result)
    {
        var text = new StringBuilder();
        if (result.Progress is { } progress)
        {
            text.AppendJoin(Environment.NewLine, ProgressText.Lines(progress)).AppendLine().AppendLine();
            if (progress.Estimate is null)
            {
                return text.Append($"Not converged ({result.StopReason}). There is no estimate yet.").ToString();
            }
        }

        foreach (var quantity in result.Quantities)
        {
            text.AppendLine(Of(quantity, result.WorkUnit)).AppendLine();
        }

        string time = result.WorkUnit == WorkUnits.Seconds ? "" : $", {Format.CoreTime(result.CoreSeconds)}";
        text.AppendLine(
            $"Work: {Format.Number(result.TotalWork)} {result.WorkUnit}{time}, in {result.History.Count} "
                + $"iteration{(result.History.Count == 1 ? "" : "s")}"
        );
        if (result.UnseenShare is { } share and < 1)
        {
            text.AppendLine(
                $"Unseen: a feature with a probability under {Format.Number(share)} may lie between the solves"
            );
        }

        foreach (var warning in result.Warnings)
        {
            text.AppendLine($"Warning: {warning.Message}");
        }

        return text.Append(result.Converged ? "Converged. " : $"Not converged ({result.StopReason}). ")
            .Append(result.Message)
            .ToString();
    }

    public static string Of(QuantityEstimate quantity, string workUnit) =>
        string.Join(
            Environment.NewLine,
            [
                Headline(quantity),
                Errors(quantity),
                .. Spread(quantity),
                .. Statistics(quantity),
                "",
                .. Table(quantity.Levels, workUnit),
                .. Methods(quantity.Levels).Select(line => $"  {line}"),
                .. Diagnostics(quantity),
            ]
        );

    public static string Of(StatisticEstimate statistic) =>
        double.IsNaN(statistic.Value) ? $"{statistic.Name} unknown"
        : statistic.IsOnlyABound
            ? $"{statistic.Name}: at most {Format.Number(statistic.Interval.Upper)} with 95% "
                + $"confidence{ToleranceOf(statistic.Tolerance)}"
        : $"{statistic.Name}{(statistic.Kind is StatisticKind.Variance or StatisticKind.StandardDeviation ? "" : ":")} "
            + $"{Format.Value(statistic.Value, statistic.StatisticalError)} "
            + (
                statistic.BiasEstimate is null
                    ? $"with statistical error {Format.Number(statistic.StatisticalError)} and unknown bias"
                    : Uncertainty(statistic.Error, statistic.Interval)
            )
            + ToleranceOf(statistic.Tolerance);

    private static string Uncertainty(double error, ConfidenceInterval interval) =>
        !double.IsFinite(error) ? "with unknown error"
        : double.IsFinite(interval.Upper) ? $"± {Format.Number(error)}, 95% interval {interval}"
        : $"± {Format.Number(error)}";

    private static string ToleranceOf(double? tolerance) =>
        tolerance is { } value ? $", tolerance {Format.Number(value)}" : "";

    private static string List(IEnumerable<string> values) =>
        values.ToArray() is [var only] ? only : $"({string.Join(", ", values)})";

    private static string Headline(QuantityEstimate quantity)
    {
        if (quantity.Means.Length != quantity.Space.Length)
        {
            return $"{quantity.Name}: no estimate";
        }

        string name = quantity.TruthLevel is { } level ? Invariant($"{quantity.Name} on level {level}") : quantity.Name;
        string means =
            quantity.Means.Length <= MostListedValues
                ? $"{name} = {List(quantity.Means.Select(mean => Format.Value(mean, quantity.StatisticalError)))}"
                : $"{name}: {quantity.Means.Length} values, norm of the mean "
                    + Format.Value(quantity.Space.Norm(quantity.Means.AsSpan()), quantity.StatisticalError);
        return quantity.Means.Length == 1
            ? $"{means} {Uncertainty(quantity.Error, quantity.Interval)}"
            : $"{means} {Uncertainty(quantity.Error, ConfidenceInterval.Around(0, null))}"
                + (quantity.Margin is { } margin ? $", 95% interval ± {Format.Number(margin)} in the norm" : "");
    }

    private static string Errors(QuantityEstimate quantity)
    {
        string bias = quantity switch
        {
            { TruthLevel: { } level, BiasEstimate: not null } => Invariant(
                $"no bias, since level {level} is declared the truth"
            ),
            { BiasEstimate: { } size, BiasDecay: { } decay } =>
                $"bias {Format.Number(size)} ({(quantity.BiasDecayIsStated ? "stated" : "observed")} decay "
                    + $"{Format.Number(decay)} a level)",
            { BiasEstimate: { } size } => $"bias {Format.Number(size)}",
            _ => "bias unknown",
        };
        return $"  statistical error {Format.Number(quantity.StatisticalError)}, "
            + $"{bias}{ToleranceOf(quantity.Tolerance)}";
    }

    private static IEnumerable<string> Spread(QuantityEstimate quantity)
    {
        if (quantity.Variances.Length != quantity.Space.Length)
        {
            yield break;
        }

        string norm = quantity.Means.Length > 1 ? "norm of the " : "";
        if (
            quantity is { VarianceEstimate: { } variance }
            && (quantity.VarianceIsUnresolved || variance.Tolerance is not null)
        )
        {
            yield return "  "
                + $"{norm}{variance}{(quantity.VarianceIsUnresolved ? ", which cannot be told from zero" : "")}";
        }

        if (quantity.VarianceIsUnresolved)
        {
            yield break;
        }

        yield return quantity.StandardDeviationEstimate is { } deviation
            ? $"  {norm}{deviation}"
            : $"  {norm}standard deviation {Format.Number(quantity.Space.Norm(quantity.StandardDeviations.AsSpan()))}";
        if (quantity.Means.Length is > 1 and <= MostListedValues)
        {
            yield return $"  standard deviations {List(quantity.StandardDeviations.Select(Format.Number))}";
        }
    }

    private static IEnumerable<string> Statistics(QuantityEstimate quantity) =>
        [
            .. quantity.Statistics.SelectMany(statistic =>
                Details(statistic).Select(line => $"    {line}").Prepend($"  {statistic}")
            ),
            .. quantity
                .Statistics.Select(statistic => statistic.Fallback)
                .OfType<string>()
                .Distinct()
                .Select(reason => $"  answered without a fit: {reason}"),
            .. quantity.Distribution is { Tolerance: not null } function
                ?
                [
                    "  distribution function "
                        + Uncertainty(function.Error, ConfidenceInterval.Around(0, null))
                        + ToleranceOf(function.Tolerance),
                ]
                : Array.Empty<string>(),
        ];

    /// <summary>What skipped solves could change, and where a small probability comes from.</summary>
    private static IEnumerable<string> Details(StatisticEstimate statistic)
    {
        if (statistic.IntervalWithSkipped is { } wide)
        {
            yield return $"whatever the skipped solves would have given: {wide}";
        }

        if (statistic.Tail is null)
        {
            yield break;
        }

        yield return Invariant(
            $"reliability index {statistic.ReliabilityIndex:F3}, 95% interval {statistic.ReliabilityInterval}"
        );
        foreach (var region in statistic.Regions.Take(MostListedValues))
        {
            var inputs = region
                .Importance.OrderByDescending(input => input.Value)
                .Where(input => input.Value >= 0.005)
                .Take(MostListedValues / 2);
            string Value(string input) =>
                region.Point.TryGetValue(input, out double value) ? Invariant($" = {value:g4}") : "";
            string Input(KeyValuePair<string, double> input) =>
                Invariant($"{input.Key}{Value(input.Key)} (importance {input.Value:F2})");
            yield return Invariant(
                $"{100 * region.Share:F0}% of it lies near {string.Join(", ", inputs.Select(Input))}"
            );
        }

        yield return "a small island far from every solve, or one that the coarser levels lack, cannot be ruled out";
    }

    private static IEnumerable<string> Table(IReadOnlyList<LevelSummary> levels, string workUnit)
    {
        string[][] rows =
        [
            [
                "level",
                "samples",
                levels.Any(level => level.Mean is not null) ? "mean" : "|mean|",
                "variance",
                "kurtosis",
                $"{(workUnit == "" ? "work" : workUnit)}/sample",
            ],
            .. levels.Select(level =>
                new[]
                {
                    Invariant($"{level.Level}"),
                    Invariant($"{level.Samples}{Method(level)}"),
                    level.Samples > 0 ? Format.Number(level.Mean ?? level.MeanNorm) : "-",
                    level.Samples > 1 ? Format.Number(level.Variance) : "-",
                    level.Samples > 3 && level.Variance > 0 ? Format.Number(level.Kurtosis) : "-",
                    level.Samples > 0 ? Format.Number(level.WorkPerSample) : "-",
                }
            ),
        ];
        return rows.Select(
            (row, r) =>
                string.Concat(row.Select((cell, c) => cell.PadLeft(2 + rows.Max(other => other[c].Length))))
                + (r > 0 && levels[r - 1].Info.Description is { } description ? $"  {description}" : "")
        );
    }

    /// <summary>The weights that automatic sampling has given, and why it has fallen back where it has.</summary>
    public static IEnumerable<string> Methods(IReadOnlyList<LevelSummary> levels) =>
        [
            .. levels
                .Where(level => level.Weight != 1)
                .Select(level => Invariant($"level {level.Level} has the weight {Format.Number(level.Weight)}")),
            .. levels
                .Where(level => level.UnkeptSamples > 0)
                .Select(level =>
                    Invariant($"level {level.Level} keeps only the sums of {level.UnkeptSamples} of its samples")
                ),
            .. levels
                .Where(level => level.Fallback is not null)
                .GroupBy(level => level.Fallback, level => level.Level)
                .Select(same =>
                    $"not fitted on level{(same.Count() > 1 ? "s" : "")} {string.Join(", ", same)}: {same.Key}"
                ),
        ];

    private static string Method(LevelSummary level) =>
        level switch
        {
            { IsLeftOut: true } => " (left out)",
            { FitPoints: > 0, Replicates: > 0 } => Invariant(
                $" ({level.FitPoints} fitted, {level.Replicates} replicates)"
            ),
            { FitPoints: > 0 } => Invariant($" ({level.FitPoints} fitted)"),
            { Replicates: > 0 } => Invariant($" ({level.Replicates} replicates)"),
            _ => "",
        };

    private static IEnumerable<string> Diagnostics(QuantityEstimate quantity)
    {
        var found = quantity.Diagnostics;
        if (found.WorkRate is not null)
        {
            yield return "";
            yield return $"  rates: bias κ₁ = {Format.Rate(found.BiasRate)}, "
                + $"variance κ₂ = {Format.Rate(found.VarianceRate)}, work γ₁ = {Format.Rate(found.WorkRate)}";
        }

        if (found.Complexity is { } complexity)
        {
            yield return "  complexity: "
                + complexity switch
                {
                    ComplexityCase.Optimal => "variance falls faster than work grows, so the total grows as ε^-2",
                    ComplexityCase.Borderline =>
                        "variance falls as fast as work grows, so the total grows as ε^-2 log²ε",
                    _ => "work grows faster than variance falls, so the total grows "
                        + (
                            found.WorkExponent is null ? "faster than ε^-2" : $"as ε^-{Format.Rate(found.WorkExponent)}"
                        ),
                };
        }

        if (found.LevelsNeeded is { } levels)
        {
            yield return $"  levels that the fitted bias needs: {levels}";
        }

        if (found.Saving is { } saving)
        {
            yield return $"  plain Monte Carlo on the finest level would take {Format.Number(saving)} times the work";
        }
    }
}
