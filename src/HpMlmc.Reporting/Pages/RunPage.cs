using HpMlmc.Models;
using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>The report of one run: the answer first, then its values, its fit, its levels and its iterations.</summary>
internal static class RunPage
{
    public static Page Of(MlmcResult result, ReportOptions options) =>
        new(
            options.Title ?? "Multilevel Monte Carlo estimate",
            options.Description,
            string.Join(" · ", Facts(result)),
            [.. Sections(result, options).Where(section => section.Blocks.Count > 0)]
        );

    private static IEnumerable<string> Facts(MlmcResult result)
    {
        var levels = result.Quantities.FirstOrDefault()?.Levels ?? [];
        yield return $"{Numbers.Count(levels.Sum(level => level.Samples), "sample")} on "
            + $"{Numbers.Count(levels.Count, "level")}";
        yield return Numbers.Count(result.History.Count, "iteration");
        if (result.WorkUnit != WorkUnits.Seconds)
        {
            yield return $"work {Numbers.Short(result.TotalWork)} {result.WorkUnit}";
        }

        yield return Numbers.CoreTime(result.CoreSeconds);
        yield return result.Sampling switch
        {
            SamplingMethod.Auto => "automatic sampling",
            SamplingMethod.QuasiMonteCarlo => "quasi-Monte Carlo",
            _ => "plain sampling",
        };
        yield return Invariant($"seed {result.Seed}");
    }

    private static IEnumerable<Section> Sections(MlmcResult result, ReportOptions options)
    {
        bool movesMesh = result.Quantities.FirstOrDefault()?.Levels.Any(level => level.Info.MovesMesh) ?? false;
        yield return new Section(null, [.. Verdict.Of(result)]);
        foreach (var quantity in result.Quantities)
        {
            yield return new Section(
                result.Quantities.Count > 1 ? quantity.Name : null,
                [.. StatisticBlocks.Of(quantity), .. MapFraming.Frame(ValueFigures.Of(quantity), options, movesMesh)]
            );
            yield return new Section(
                result.Quantities.Count > 1 ? $"Fitted model of {quantity.Name}" : "Fitted model",
                [.. FitBlocks.Of(result.Fit, quantity)]
            );
        }

        Block[] scope = result.Quantities.SelectMany(StatisticBlocks.Headlines).Any()
            ? [new Note("These figures are the mean's. The sample counts also serve the other tolerances.")]
            : [];
        foreach (var quantity in result.Quantities)
        {
            string heading = result.Quantities.Count > 1 ? $"Levels of {quantity.Name}" : "Levels";
            yield return new Section(heading, [.. scope, .. LevelBlocks.Of(quantity, result.WorkUnit)]);
        }

        yield return new Section("Resolution", [.. MapFraming.Frame(LevelMaps(result), options, movesMesh)]);
        yield return new Section("Iterations", [.. IterationCharts.Of(result.History)]);
        yield return new Section(null, result.ModelName is { } name ? [new Note($"Model: {name}")] : []);
    }

    private static IEnumerable<Block> LevelMaps(MlmcResult result) =>
        (result.Quantities.FirstOrDefault()?.Levels ?? [])
            .Where(level => level.Info.Map is not null)
            .Select(level => (level.Level, Map: level.Info.Map!))
            .Select(level => new Map(
                Invariant($"Level {level.Level}: {level.Map.Name}"),
                level.Map.Space,
                level.Map.Values,
                IsSpread: false
            )
            {
                IsStepped = true,
                Width = FigureWidth.Half,
            });
}
