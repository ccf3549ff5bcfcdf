using System.Text.Json;
using System.Text.RegularExpressions;
using HpMlmc.External;
using HpMlmc.Slurm;
using HpMlmc.UmBridge;

namespace HpMlmc.Tool.Studies;

/// <summary>Puts the libraries' messages into the terms of a study file.</summary>
internal static class Wording
{
    // An option of two or more words is a key of the same words. One word alone could be any word of a sentence.
    private static readonly HashSet<string> Options =
    [
        .. new[]
        {
            typeof(MlmcOptions),
            typeof(ExternalProgram),
            typeof(UmBridgeOptions),
            typeof(SlurmOptions),
            typeof(SlurmResources),
        }
            .SelectMany(type => type.GetProperties())
            .Select(option => option.Name)
            .Where(name => name.Count(char.IsUpper) > 1),
        "decimalMark",
    ];

    private static readonly Dictionary<string, string> Others = new()
    {
        [$"{nameof(SamplingMethod)}.{nameof(SamplingMethod.Auto)}"] = "sampling = \"auto\"",
        [nameof(MlmcOptions.Overwrite)] = "--overwrite",
        [nameof(MlmcOptions.AcceptChangedModel)] = "--accept-changed-model",
        [nameof(MlmcOptions.RunDirectory)] = "--out",
        [nameof(MlmcOptions.ModelName)] = "name",
        [nameof(MlmcOptions.WorkPerLevel)] = "each level's work",
        [nameof(Statistics.Measurements.ReadCsvWithGaps)] = "the input",
        [$"{nameof(Statistic)}.{nameof(Statistic.Variance)}"] = "{ variance = true } in statistics",
    };

    /// <summary>A word in quotes or in a path is the user's own, and stays.</summary>
    public static string OfStudyFile(string message) =>
        Regex.Replace(message, @"(?<![\w'/\\])\w+(\.[A-Z]\w+)?(?![\w'/\\])", word =>
            Others.GetValueOrDefault(word.Value)
            ?? (Options.Contains(word.Value) ? JsonNamingPolicy.SnakeCaseLower.ConvertName(word.Value) : word.Value)
        );
}
