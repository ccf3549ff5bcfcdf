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
        "rankCorrelation",
    ];

    private static readonly Dictionary<string, string> Others = new()
    {
        [$"{nameof(SamplingMethod)}.{nameof(SamplingMethod.Auto)}"] = "sampling = \"auto\"",
        [nameof(MlmcOptions.Overwrite)] = "--overwrite",
        [nameof(MlmcOptions.AcceptChangedModel)] = "--accept-changed-model",
        [nameof(MlmcOptions.RunDirectory)] = "--out",
        [nameof(MlmcOptions.ModelName)] = "name",
        [nameof(MlmcOptions.WorkPerLevel)] = "each level's work",
        ["Set Tolerance"] = "Set tolerance",
        ["with Match"] = "with 'match'",
        [" in the options"] = "",
        [nameof(Statistics.Measurements.ReadCsvWithGaps)] = "the input",
        [$"{nameof(Statistic)}.{nameof(Statistic.Variance)}"] = "{ variance = true } in statistics",
    };

    // What is in quotes, in a path, or on an indented line such as a solver's own output, is the user's and stays.
    private const string Word =
        @"(?m)^    .*|Set Tolerance|with Match| in the options|(?<![\w'/\\])\w+(\.[A-Z]\w+)?(?![\w'/\\])";

    public static string OfStudyFile(string message) =>
        Regex.Replace(message, Word, word =>
            Others.GetValueOrDefault(word.Value)
            ?? (Options.Contains(word.Value) ? JsonNamingPolicy.SnakeCaseLower.ConvertName(word.Value) : word.Value)
        );
}
