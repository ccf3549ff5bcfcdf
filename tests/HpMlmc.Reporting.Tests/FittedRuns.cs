using System.Net;
using HpMlmc.Statistics;

namespace HpMlmc.Reporting.Tests;

/// <summary>Runs under automatic sampling, and the pages of their reports.</summary>
internal static class FittedRuns
{
    public static MlmcModel Model(RandomInputs inputs, Func<double[], double> function) =>
        MlmcModel.Create(inputs, (_, y) => function(y.Values.ToArray()));

    public static MlmcOptions OnOneLevel(params Statistic[] asked) =>
        OnLevels(asked) with
        {
            MaxLevels = 1,
            FinestLevelIsTruth = true,
        };

    public static MlmcOptions OnLevels(params Statistic[] asked) =>
        new()
        {
            Statistics = asked,
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = EllipticProblem.Work,
        };

    public static string Page(MlmcResult result)
    {
        using var directory = new ScratchDirectory();
        Report.WriteHtml(result, directory["report.html"]);
        return WebUtility.HtmlDecode(File.ReadAllText(directory["report.html"]));
    }
}
