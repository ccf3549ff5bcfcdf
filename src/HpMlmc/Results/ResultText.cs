using System.Text;
using HpMlmc.Analysis;

namespace HpMlmc.Results;

/// <summary>The printed form of a result.</summary>
internal static class ResultText
{
    private const int MostListedValues = 8;

    public static string Of(MlmcResult result)
    {
        var text = new StringBuilder();
        foreach (QuantityEstimate quantity in result.Quantities)
        {
            text.AppendLine(Of(quantity, result.WorkUnit)).AppendLine();
        }

        string time = result.WorkUnit == "seconds" ? "" : $", {Format.CoreTime(result.CoreSeconds)}";
        text.AppendLine($"Work: {Format.Number(result.TotalWork)} {result.WorkUnit}{time}, in {result.History.Count} iteration{(result.History.Count == 1 ? "" : "s")}");
        foreach (MlmcWarning warning in result.Warnings)
        {
            text.AppendLine($"Warning: {warning.Message}");
        }

        return text.Append(result.Converged ? "Converged. " : $"Not converged ({result.StopReason}). ").Append(result.Message).ToString();
    }

    public static string Of(QuantityEstimate quantity, string workUnit) =>
        string.Join(Environment.NewLine, [Headline(quantity), Errors(quantity), "", .. Table(quantity.Levels, workUnit), .. Diagnostics(quantity)]);

    private static string Headline(QuantityEstimate quantity)
    {
        string error = double.IsFinite(quantity.Error) ? $"± {Format.Number(quantity.Error)}" : "with unknown error";
        if (quantity.Means.Length != quantity.Space.Length)
        {
            return $"{quantity.Name}: no estimate";
        }

        if (quantity.Means.Length <= MostListedValues)
        {
            string List(IEnumerable<string> values) => quantity.Means.Length == 1 ? values.Single() : $"({string.Join(", ", values)})";
            return $"{quantity.Name} = {List(quantity.Means.Select(mean => Format.Value(mean, quantity.StatisticalError)))} {error}, "
                + $"standard deviation {List(quantity.StandardDeviations.Select(Format.Number))}";
        }

        return $"{quantity.Name}: {quantity.Means.Length} values, norm of the mean "
            + $"{Format.Value(quantity.Space.Norm(quantity.Means.AsSpan()), quantity.StatisticalError)} {error}, "
            + $"norm of the standard deviation {Format.Number(quantity.Space.Norm(quantity.StandardDeviations.AsSpan()))}";
    }

    private static string Errors(QuantityEstimate quantity)
    {
        string bias = quantity is { BiasEstimate: { } size, BiasDecay: { } decay }
            ? $"{Format.Number(size)} ({(quantity.BiasDecayIsStated ? "stated" : "observed")} decay {Format.Number(decay)} a level)"
            : "unknown";
        string tolerance = quantity.Tolerance is { } value ? $", tolerance {Format.Number(value)}" : "";
        return $"  statistical error {Format.Number(quantity.StatisticalError)}, bias {bias}{tolerance}";
    }

    private static IEnumerable<string> Table(IReadOnlyList<LevelSummary> levels, string workUnit)
    {
        string[][] rows =
        [
            ["level", "samples", levels.Any(level => level.Mean is not null) ? "mean" : "|mean|", "variance", "kurtosis",
                $"{(workUnit == "" ? "work" : workUnit)}/sample"],
            .. levels.Select(level => new[]
            {
                Invariant($"{level.Level}"),
                Invariant($"{level.Samples}{(level.Replicates > 0 ? Invariant($" ({level.Replicates} replicates)") : "")}"),
                level.Samples > 0 ? Format.Number(level.Mean ?? level.MeanNorm) : "-",
                level.Samples > 1 ? Format.Number(level.Variance) : "-",
                level.Samples > 3 && level.Variance > 0 ? Format.Number(level.Kurtosis) : "-",
                level.Samples > 0 ? Format.Number(level.WorkPerSample) : "-",
            }),
        ];
        return rows.Select((row, r) =>
            string.Concat(row.Select((cell, c) => cell.PadLeft(2 + rows.Max(other => other[c].Length))))
            + (r > 0 && levels[r - 1].Info.Description is { } description ? $"  {description}" : ""));
    }

    private static IEnumerable<string> Diagnostics(QuantityEstimate quantity)
    {
        static string Rate(double? rate) => rate is { } value ? Invariant($"{value:0.00}") : "unknown";

        HierarchyDiagnostics found = quantity.Diagnostics;
        if (found.WorkRate is not null)
        {
            yield return "";
            yield return $"  rates: bias κ₁ = {Rate(found.BiasRate)}, variance κ₂ = {Rate(found.VarianceRate)}, work γ₁ = {Rate(found.WorkRate)}";
        }

        if (found.Complexity is { } complexity)
        {
            yield return "  complexity: " + complexity switch
            {
                ComplexityCase.Optimal => "variance falls faster than work grows, so the total grows as ε^-2",
                ComplexityCase.Borderline => "variance falls as fast as work grows, so the total grows as ε^-2 log²ε",
                _ => "work grows faster than variance falls, so the total grows "
                    + (found.WorkExponent is null ? "faster than ε^-2" : $"as ε^-{Rate(found.WorkExponent)}"),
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
