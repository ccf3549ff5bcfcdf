using System.Text.Json.Nodes;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Reporting.Tests.FittedRuns;

namespace HpMlmc.Reporting.Tests;

public class FitReportTests
{
    private const string Markup = "=<b>x1";

    private ScratchDirectory _directory;
    private MlmcResult _ishigami;

    [OneTimeSetUp]
    public async Task RunAsync()
    {
        _directory = new();
        var angle = new ContinuousUniform(-PI, PI);
        _ishigami = await Mlmc.EstimateAsync(
            Model(
                new()
                {
                    { Markup, angle },
                    { "x2", angle },
                    { "x3", angle },
                },
                x => (Sin(x[0]) * (1 + (0.1 * Pow(x[2], 4)))) + (7 * Pow(Sin(x[1]), 2))
            ),
            OnOneLevel(Statistic.SobolIndices(0.005)) with
            {
                RunDirectory = _directory["run"],
            }
        );
    }

    [OneTimeTearDown]
    public void End() => _directory.Dispose();

    [Test]
    public void EffectsAreIshigamisClosedForms()
    {
        double Miss(string input, Func<double, double> exact) =>
            CsvTable
                .Plot(_ishigami, $"Mean effect of {input}")
                .Max(row => Abs(row.Number("value") - exact(row.Number("x"))));

        Assert.That(Miss(Markup, x => 3.5 + ((1 + (Pow(PI, 4) / 50)) * Sin(x))), Is.LessThan(0.2));
        Assert.That(Miss("x2", x => 7 * Pow(Sin(x), 2)), Is.LessThan(0.2));
        Assert.That(CsvTable.Plot(_ishigami, "Mean effect of x3"), Is.Empty, "It acts only together with another.");
    }

    [Test]
    public void OnlyThePairThatActsTogetherIsListed()
    {
        var row = CsvTable.Plot(_ishigami, "Sobol′ indices of pairs").Single(row => !row["series"].Contains(':'));
        Assert.That(row["series"], Is.EqualTo($"pair {Markup} and x3"));
        Assert.That(row.Number("value"), Is.EqualTo(0.2436837).Within(0.015));
    }

    [Test]
    public void StoredRunGivesTheSamePageWithTheUnseenShare()
    {
        Assert.That(Page(Mlmc.Open(_directory["run"])), Is.EqualTo(Page(_ishigami)));
        Assert.That(Page(_ishigami with { UnseenShare = 0.025 }), Does.Contain("on under 2.5% of the inputs"));
        Assert.That(Page(_ishigami with { UnseenShare = 1 }), Does.Contain("too few to rule out"));
        Assert.That(Page(_ishigami with { UnseenShare = null }), Does.Not.Contain("feature"));
    }

    [Test]
    public async Task BrowserShowsTheEffectsOnOneScaleAndNamesAsText()
    {
        Report.WriteHtml(_ishigami, _directory["report.html"]);
        var (json, console, _) = await Chromium.InspectAsync(
            _directory["report.html"],
            """
            ({
              heights: [...page.querySelectorAll('figure')].filter(f => f.innerText.startsWith('Mean effect'))
                .map(f => f.querySelector('polyline[stroke=\'#1c64b4\']').getBBox().height),
              active: page.querySelectorAll('script, b').length
            })
            """
        );
        var page = JsonNode.Parse(json);
        Assert.That(
            (double)page["heights"][1] / (double)page["heights"][0],
            Is.EqualTo(2 * (1 + (Pow(PI, 4) / 50)) / 7).Within(0.04)
        );
        Assert.That(((int)page["active"], console.Length), Is.EqualTo((0, 0)));
    }

    [Test]
    public async Task DiscreteInputHasAPointAtEachValueAndASumHasNoPairs()
    {
        var result = await Mlmc.EstimateAsync(
            Model(new() { { "k", new Binomial(0.4, 3) }, { "z", new Normal(1, 1) } }, x => (x[0] * x[0]) + x[1]),
            OnOneLevel(Statistic.SobolIndices(0.02))
        );
        Assert.That(
            CsvTable.Plot(result, "Mean effect of k").Select(row => (row.Number("x"), row.Number("value"))),
            Is.EqualTo(new[] { (0.0, 1.0), (1, 2), (2, 5), (3, 10) }).Within(0.05)
        );
        Assert.That(Page(result), Does.Not.Contain("act together"));
    }

    [Test]
    public async Task PredictionsOfEachLevelLieNearTheDiagonal()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, OnLevels(Statistic.SobolIndices(0.02)));
        var rows = CsvTable.Plot(result, "Predicted against solved");
        Assert.That(
            rows.Select(row => row["series"]).Distinct(),
            Is.EqualTo(result.Levels.Select(level => $"level {level.Level}").Append("predicted = solved"))
        );
        Assert.That(
            rows.Average(row => Abs(row.Number("value") - row.Number("x"))),
            Is.Positive.And.LessThan(0.2 * Sqrt(EllipticProblem.Variance))
        );
    }

    [Test]
    public async Task QuestionThatNoFitAnswersSaysWhy()
    {
        var result = await Mlmc.EstimateAsync(Problems.European, OnOneLevel(Statistic.ProbabilityAbove(10, 0.05)));
        Assert.That(
            Page(result),
            Does.Contain("Answered without a fit (probability above 10): a coupled sampler")
                .And.Not.Contain("Fitted model")
        );
    }

    [Test]
    public async Task RunWithLittleToFitHasAWholePage([Values("small budget", "cancelled", "constant")] string how)
    {
        var result = await Mlmc.EstimateAsync(
            how == "constant" ? MlmcModel.Create(Problems.Inputs, (_, _) => 1) : Problems.Elliptic,
            OnLevels(Statistic.ProbabilityAbove(80, Tolerance.Relative(0.1)), Statistic.SobolIndices()) with
            {
                MaxWork = how == "constant" ? 2000 : 200,
            },
            null,
            new(canceled: how == "cancelled")
        );
        Assert.That(Page(result), Does.Contain(result.Message).And.Not.Match("NaN|Infinity"));
    }

    [Test]
    public async Task CurveUnderAFitHasTheErrorOfEachPoint()
    {
        double[] axis = [1, 2, 3];
        var curve = Quantity.Vector<double>("curve", QuantitySpace.Curve("x", axis, [1, 1, 1]), value =>
            [.. axis.Select(x => x * value)]
        );
        var result = await Mlmc.EstimateAsync(
            MlmcModel.Create(Problems.Inputs, Problems.Solver, curve),
            OnLevels(Statistic.SobolIndices(0.05))
        );
        double[] errors =
        [
            .. CsvTable.Plot(result, "Mean and deviation").Select(row => row.Number("statistical_error")),
        ];
        Assert.That(errors.Select(error => error / errors[0]), Is.EqualTo(axis).Within(1e-6));
    }
}
