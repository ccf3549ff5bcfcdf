using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpMlmc.Samples;

/// <summary>
/// Writes result.json. Once a run has ended it holds nothing that depends on the clock, so equal runs give equal files.
/// </summary>
internal static class ResultJson
{
    public static void Write(MlmcResult result, string path) => File.WriteAllText(path, Text(result) + "\n");

    public static string Text(MlmcResult result)
    {
        var json = new JsonObject
        {
            ["converged"] = result.Converged,
            ["stopReason"] = result.StopReason.ToString(),
            ["totalWork"] = Number(result.TotalWork),
            ["workUnit"] = result.WorkUnit,
            ["unseenShare"] = Number(result.UnseenShare),
            ["skippedSamples"] = result.SkippedSamples,
            ["warnings"] = new JsonArray([.. result.Warnings.Select(warning => (JsonNode)warning.Message)]),
        };

        // The first quantity also stands at the top, where a study of only one is read most easily.
        Describe(result.Quantities[0], json);
        json["quantities"] = ByName(result.Quantities, one => one.Name, one => WithPoints(one, Describe(one, [])));
        if (result is { StopReason: StopReason.Running, Progress: { } progress })
        {
            json["progress"] = Progress(progress);
        }

        return json.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" });
    }

    private static JsonObject Describe(QuantityEstimate quantity, JsonObject json)
    {
        json["tolerance"] = Number(quantity.Tolerance);
        json["statisticalError"] = Number(quantity.StatisticalError);
        json["biasEstimate"] = Number(quantity.BiasEstimate);
        json["levels"] = new JsonArray([.. quantity.Levels.Select(Level)]);
        if (quantity.Space.Kind == QuantityKind.Scalar)
        {
            json["mean"] = Number(quantity.Mean);
            json["interval"] = Ends(quantity.Interval);
            json["standardDeviation"] = Number(quantity.StandardDeviation);
            json["standardDeviationError"] = Number(quantity.StandardDeviationEstimate?.Error);
        }

        if (quantity.Statistics.Count > 0)
        {
            json["statistics"] = new JsonArray([.. quantity.Statistics.Select(Statistic)]);
        }

        return json;
    }

    // A field is too large for this file, and has one of its own.
    private static JsonObject WithPoints(QuantityEstimate quantity, JsonObject json)
    {
        if (quantity.Space.Kind == QuantityKind.Curve)
        {
            json["at"] = Numbers(quantity.Space.X1);
        }

        if (quantity.Space.Kind is QuantityKind.Curve or QuantityKind.Vector)
        {
            json["means"] = Numbers(quantity.Means);
            json["standardDeviations"] = Numbers(quantity.StandardDeviations);
        }

        if (quantity.Distribution is { } distribution)
        {
            json["distribution"] = new JsonObject
            {
                ["values"] = Numbers(distribution.Points.Select(point => point.Value)),
                ["probabilities"] = Numbers(distribution.Points.Select(point => point.Probability.Value)),
            };
        }

        return json;
    }

    private static JsonObject Progress(MlmcProgress progress) =>
        new()
        {
            ["iteration"] = progress.Iteration,
            ["done"] = Numbers(progress.Finished.Select(count => (double)count)),
            ["planned"] = Numbers(progress.Planned.Select(count => (double)count)),
            ["secondsLeft"] = Number(progress.TimeLeft?.TotalSeconds),
            ["status"] = progress.Status,
        };

    private static JsonObject Level(LevelSummary level) =>
        new()
        {
            ["samples"] = level.Samples,
            ["workPerSample"] = Number(level.WorkPerSample),
            ["variance"] = Number(level.Samples > 1 ? level.Variance : null),
            ["meanNorm"] = Number(level.Samples > 0 ? level.MeanNorm : null),
        };

    private static JsonObject Statistic(StatisticEstimate statistic)
    {
        var json = new JsonObject
        {
            ["name"] = statistic.Name,
            ["value"] = Number(statistic.Value),
            ["error"] = Number(statistic.Error),
            ["interval"] = Ends(statistic.Interval),
            ["tolerance"] = Number(statistic.Tolerance),
        };
        if (statistic.IntervalWithSkipped is { } withSkipped)
        {
            json["intervalWithSkipped"] = Ends(withSkipped);
        }

        if (statistic.ReliabilityInterval is { } interval)
        {
            json["reliabilityIndex"] = Number(statistic.ReliabilityIndex);
            json["reliabilityInterval"] = Ends(interval);
        }

        if (statistic.Regions.Count > 0)
        {
            json["regions"] = new JsonArray([.. statistic.Regions.Select(Region)]);
        }

        return json;
    }

    private static JsonObject Region(FailureRegion region) =>
        new()
        {
            ["share"] = Number(region.Share),
            ["point"] = ByName(region.Point, input => input.Key, input => Number(input.Value)),
            ["importance"] = ByName(region.Importance, input => input.Key, input => Number(input.Value)),
        };

    private static JsonObject ByName<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(name(item), value(item))));

    private static JsonArray Numbers(IEnumerable<double> values) =>
        new([.. values.Select(value => (JsonNode?)Number(value))]);

    private static JsonArray Ends(ConfidenceInterval interval) => Numbers([interval.Lower, interval.Upper]);

    // JSON has no infinity, so what is unknown is null.
    private static double? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
