using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpMlmc.Samples;

/// <summary>Writes result.json. It holds nothing that depends on the clock, so equal runs give equal files.</summary>
internal static class ResultJson
{
    public static void Write(MlmcResult result, string path)
    {
        var quantity = result.Quantities[0];
        var json = new JsonObject
        {
            ["converged"] = result.Converged,
            ["stopReason"] = result.StopReason.ToString(),
            ["tolerance"] = Number(quantity.Tolerance),
            ["statisticalError"] = Number(quantity.StatisticalError),
            ["biasEstimate"] = Number(quantity.BiasEstimate),
            ["totalWork"] = Number(result.TotalWork),
            ["workUnit"] = result.WorkUnit,
            ["levels"] = new JsonArray([.. quantity.Levels.Select(Level)]),
        };
        if (quantity.Space.Kind == QuantityKind.Scalar)
        {
            json["mean"] = Number(quantity.Mean);
            json["interval"] = Ends(quantity.Interval);
        }

        if (quantity.Statistics.Count > 0)
        {
            json["statistics"] = new JsonArray([.. quantity.Statistics.Select(Statistic)]);
        }

        File.WriteAllText(
            path,
            json.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n"
        );
    }

    private static JsonObject Level(LevelSummary level) =>
        new()
        {
            ["samples"] = level.Samples,
            ["workPerSample"] = Number(level.WorkPerSample),
            ["variance"] = Number(level.Samples > 1 ? level.Variance : null),
            ["meanNorm"] = Number(level.Samples > 0 ? level.MeanNorm : null),
        };

    private static JsonObject Statistic(StatisticEstimate statistic) =>
        new()
        {
            ["name"] = statistic.Name,
            ["value"] = Number(statistic.Value),
            ["error"] = Number(statistic.Error),
            ["interval"] = Ends(statistic.Interval),
            ["tolerance"] = Number(statistic.Tolerance),
        };

    private static JsonArray Ends(ConfidenceInterval interval) => new(Number(interval.Lower), Number(interval.Upper));

    // JSON has no infinity, so what is unknown is null.
    private static double? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
