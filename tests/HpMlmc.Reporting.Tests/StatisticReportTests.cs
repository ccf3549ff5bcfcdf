using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Reporting.Tests;

public class StatisticReportTests
{
    private const string Markup = "<b>x y";

    // A standard normal, of whose variance the first input makes 0.36.
    private static readonly MlmcModel Model = MlmcModel.Create(
        new RandomInputs { { Markup, new Normal() }, { "z", new Normal() } },
        (level, y) => (0.6 * y[Markup]) + (0.8 * y["z"]) + (0.01 * Math.Pow(0.25, level))
    );

    private static readonly MlmcOptions Options = new()
    {
        Statistics =
        [
            Statistic.ProbabilityAbove(1, 0.03),
            Statistic.ProbabilityAbove(50),
            Statistic.Quantile(0.9),
            Statistic.Distribution(0.03),
            Statistic.SobolIndices(0.1),
        ],
        WorkPerLevel = level => 1 << level,
    };

    private ScratchDirectory _directory;
    private MlmcResult _result;

    [OneTimeSetUp]
    public async Task RunAsync()
    {
        _directory = new();
        _result = await Mlmc.EstimateAsync(Model, Options with { RunDirectory = _directory["run"] });
    }

    [OneTimeTearDown]
    public void End() => _directory.Dispose();

    [Test]
    public void BandHoldsTheExactDistributionFunction()
    {
        var below = CsvTable.Plot(_result, "Distribution function");
        var above = CsvTable.Plot(_result, "Probability of exceeding");
        Assert.That(
            below.Count(row => row.Covers(Normal.CDF(0, 1, row.Number("x")))),
            Is.AtLeast(0.9 * below.Length).And.AtLeast(20)
        );
        Assert.That(
            above.Count(row => row.Covers(Normal.CDF(0, 1, -row.Number("x")))),
            Is.AtLeast(0.9 * above.Length).And.AtLeast(20)
        );
        Assert.That(
            below.Select(row => new ConfidenceInterval(row.Number("lower"), row.Number("upper"))),
            Is.EqualTo(_result.Quantities[0].Distribution.Points.Select(point => point.Probability.Interval)),
            "The band is no wider than the estimate's own intervals."
        );
    }

    [Test]
    public void CsvHasEveryStatisticWithItsErrorAndInterval()
    {
        var rows = CsvTable
            .Plot(_result, "Statistics")
            .Concat(CsvTable.Plot(_result, "Sobol′ indices"))
            .ToDictionary(row => row["series"]);
        Assert.That(
            _result.Statistics.Select(one =>
                (rows[one.Name].Number("upper"), rows[$"{one.Name}: error"].Number("value"))
            ),
            Is.EqualTo(_result.Statistics.Select(one => (one.Interval.Upper, one.Error)))
        );
        Assert.That(rows["quantile 0.9"].Number("value"), Is.EqualTo(1.281552).Within(0.1));
        Assert.That(
            (rows[$"first {Markup}"].Number("value"), rows["total z"].Number("value")),
            Is.EqualTo((0.36, 0.64)).Within(0.1)
        );
        Assert.That(rows["probability above 50"]["value"], Is.Empty, "An event that was never seen has only a bound.");
    }

    [Test]
    public void StoredRunGivesTheSameFiles()
    {
        Report.WriteHtml(_directory["run"], _directory["stored.html"]);
        Report.WriteCsv(_directory["run"], _directory["stored.csv"]);
        Report.WriteCsv(_result, _directory["report.csv"]);
        Assert.That(WebUtility.HtmlDecode(File.ReadAllText(_directory["stored.html"])), Is.EqualTo(Page(_result)));
        Assert.That(File.ReadAllText(_directory["stored.csv"]), Is.EqualTo(File.ReadAllText(_directory["report.csv"])));
    }

    [Test]
    public async Task BrowserShowsWhatHasTheToleranceFirstAndBarsToScale()
    {
        Report.WriteHtml(_result, _directory["report.html"]);
        var (json, console, _) = await Chromium.InspectAsync(
            _directory["report.html"],
            """
            ({
              first: page.querySelector('.answer').innerText,
              table: page.querySelector('table').innerText,
              bars: [...page.querySelectorAll('figure.full > svg polygon')].map(bar => bar.getBBox().width),
              active: page.querySelectorAll('script, b').length
            })
            """
        );
        var page = JsonNode.Parse(json);
        double[] widths = [.. page["bars"].AsArray().Select(width => (double)width)];
        double[] indices =
        [
            .. new[] { "first z", "total z", $"first {Markup}", $"total {Markup}" }.Select(name =>
                _result["Q"][name].Value
            ),
        ];
        Assert.That((string)page["first"], Does.StartWith("Q: probability above 1").And.Contain("tolerance 0.03, met"));
        Assert.That((string)page["table"], Does.Match(@"probability above 50\s+at most").And.Contain("quantile 0.9"));
        Assert.That(
            widths.Select(width => width / widths[0]),
            Is.EqualTo(indices.Select(index => index / indices[0])).Within(1e-3)
        );
        Assert.That(((int)page["active"], console.Length), Is.EqualTo((0, 0)));
    }

    [Test]
    public async Task WhatIsUnknownIsSaidToBe([Values("two levels", "cancelled", "constant")] string how)
    {
        var model = how == "constant" ? MlmcModel.Create(Problems.Inputs, (_, _) => 0) : Model;
        var options = Options with { MaxLevels = how == "two levels" ? 2 : 5, MaxSamples = 2000 };
        var result = await Mlmc.EstimateAsync(model, options, null, new(canceled: how == "cancelled"));
        Assert.That(Regex.Matches(Page(result), ".{0,80}(NaN|Infinity)").Select(match => match.Value), Is.Empty);
        Assert.That(Page(result), Does.Contain(result.Message));
        Assert.That(Page(result), Does.Contain(how == "two levels" ? "leaves the bias out" : "its shares are unknown"));
    }

    private string Page(MlmcResult result)
    {
        Report.WriteHtml(result, _directory["page.html"]);
        return WebUtility.HtmlDecode(File.ReadAllText(_directory["page.html"]));
    }
}
