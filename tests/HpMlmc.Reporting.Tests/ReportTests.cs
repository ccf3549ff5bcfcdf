using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace HpMlmc.Reporting.Tests;

public class ReportTests : ScratchFixture
{
    private const string Markup = "</script><b>x";

    private static readonly double[] Axis = [.. Enumerable.Range(0, 36).Select(i => i / 36.0)];
    private static readonly double[] Weights = [.. Axis.Select(_ => 1 / 36.0)];

    private static readonly MlmcModel Model = MlmcModel.Create(
        Problems.Inputs,
        Problems.Solver,
        new Quantities<double>
        {
            { Markup, value => value },
            Quantity.Vector<double>("=1+1", QuantitySpace.Curve(Markup, Axis, Weights), value =>
                [.. Axis.Select(x => value * x)]
            ),
            Quantity.Vector<double>(
                "field",
                QuantitySpace.Field(
                    [.. Axis.Select((_, i) => i % 6.0)],
                    [.. Axis.Select((_, i) => (double)(i / 6))],
                    Weights
                ),
                value => [.. Axis.Select(x => value * x)]
            ),
            Quantity.Vector<double>("vector", QuantitySpace.Vector(2), value => [value, 1]),
        }
    );

    [Test]
    public async Task BrowserDrawsEveryPlotWithNoErrorAndNoRequest([Values] bool comparison)
    {
        var results = await Trials.RunAsync(2, i => Mlmc.EstimateAsync(Model, new() { Tolerance = 0.2 / (i + 1) }));
        if (comparison)
        {
            Report.WriteHtml(
                results.Select(result => new ComparedRun(Markup, result) { TrueError = 0.05 }),
                Scratch["report.html"]
            );
        }
        else
        {
            Report.WriteHtml(results[1], Scratch["report.html"], new() { Title = Markup, Description = Markup });
        }

        var (json, console, requests) = await Chromium.InspectAsync(
            Scratch["report.html"],
            """
            ({
              sizes: [...page.querySelectorAll('figure')].map(f => f.querySelector(':scope > svg'))
                .map(s => s ? Math.min(s.getBBox().width, s.getBoundingClientRect().height) : 0),
              marks: [...page.querySelectorAll('figure > svg')]
                .map(s => s.querySelectorAll('path, polyline, polygon, ellipse, circle, image').length),
              active: page.querySelectorAll('script, b').length,
              fetched: page.defaultView.performance.getEntriesByType('resource').length,
              text: page.body.innerText
            })
            """
        );
        var page = JsonNode.Parse(json);
        Assert.That(
            page["sizes"].AsArray().Select(size => (double)size).ToList(),
            Has.Count.GreaterThan(5).And.All.GreaterThan(100)
        );
        Assert.That(page["marks"].AsArray().Select(count => (int)count), Has.All.Positive);
        Assert.That(((int)page["active"], (int)page["fetched"]), Is.EqualTo((0, 0)));
        Assert.That((string)page["text"], Does.Contain(Markup));
        Assert.That(console, Is.Empty);
        Assert.That(Regex.Matches(requests, "\"initiator\":\"(null|file:)[^\"]*\"[^}]*\"url\":\"http"), Is.Empty);
        Assert.That(File.ReadAllText(Scratch["report.html"]), Does.Not.Match("(src|href)=.(?!data:|#)"));
    }

    [Test]
    public async Task CsvHasThePlottedNumbersAndNoFormula()
    {
        var result = await Mlmc.EstimateAsync(Model, new() { Tolerance = 0.2 });
        Report.WriteCsv(result, Scratch["report.csv"]);
        string csv = File.ReadAllText(Scratch["report.csv"]);
        Assert.That(csv, Does.Contain("\"'=1+1\"").And.Not.Match("(^|,|\n)\"?="));
        double[] plotted =
        [
            .. result["field"].Means,
            .. result["=1+1"].Means,
            .. result.Levels.SelectMany(level => new[] { level.Variance, level.VarianceLowerBound, level.MeanNorm }),
        ];
        Assert.That(
            csv.Split(',', '\n'),
            Is.SupersetOf(plotted.Distinct().Select(value => value.ToString("R", CultureInfo.InvariantCulture)))
        );
    }

    [Test]
    public async Task EveryCultureWritesTheSameFiles([Values("de-DE", "tr-TR", "sv-SE")] string culture)
    {
        var options = new MlmcOptions { Tolerance = 0.2, RunDirectory = Scratch["run"] };
        string Write(MlmcResult result)
        {
            Report.WriteHtml(result, Scratch["report.html"]);
            Report.WriteCsv(result, Scratch["report.csv"]);
            return File.ReadAllText(Scratch["report.html"]) + File.ReadAllText(Scratch["report.csv"]) + result;
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string expected = Write(await Mlmc.EstimateAsync(Model, options));
        CultureInfo.CurrentCulture = new(culture);
        Assert.That(1.5.ToString(), Is.EqualTo("1,5"));
        Assert.That(Write(Mlmc.Open(options.RunDirectory)), Is.EqualTo(expected));
        Assert.That(Write(await Mlmc.EstimateAsync(Model, options)), Is.EqualTo(expected));
    }

    [Test]
    public async Task ReportOfALargeFieldStaysSmall()
    {
        // As many values as the finest smooth level has, and noise, which compresses worst.
        var random = new Random(1);
        double[] noise = [.. Enumerable.Range(0, 224 * 224).Select(_ => random.NextDouble())];
        var space = QuantitySpace.Field(
            [.. noise.Select((_, i) => i % 224.0)],
            [.. noise.Select((_, i) => (double)(i / 224))],
            noise
        );
        var field = Quantity.Vector<double>("field", space, value => [.. noise.Select(x => x * value)]);
        var result = await Mlmc.EstimateAsync(
            Problems.Inputs,
            new FunctionSolver<double>((_, y, _) => y["a"]),
            field,
            new() { PilotSamples = [3] }
        );
        Report.WriteHtml(result, Scratch["report.html"]);
        Assert.That(new FileInfo(Scratch["report.html"]).Length, Is.InRange(50_000, 1_000_000));
    }

    [Test]
    public async Task RunThatFellShortSaysSo([Values("one level", "cancelled", "constant")] string how)
    {
        var model = how == "constant" ? MlmcModel.Create(Problems.Inputs, (_, _) => 0) : Model;
        var result = await Mlmc.EstimateAsync(
            model,
            new() { Tolerance = 0.2, MaxLevels = how == "one level" ? 1 : 5 },
            null,
            new(canceled: how == "cancelled")
        );
        Report.WriteHtml(result, Scratch["report.html"]);
        string text = Regex.Replace(File.ReadAllText(Scratch["report.html"]), "base64,[^'\"]*", "");
        Assert.That(text, Does.Contain("Not converged").And.Not.Contain("NaN").And.Not.Contain("Infinity"));
        Assert.That(System.Net.WebUtility.HtmlDecode(text), Does.Contain(result.Message));
    }
}
