using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Reporting.Tests.FittedRuns;

namespace HpMlmc.Reporting.Tests;

public class TailReportTests : ScratchFixture
{
    private const string Island = "A small island far from every solve cannot be ruled out.";

    private static readonly Tolerance Tenth = Tolerance.Relative(0.1);

    [Test, SetCulture("de-DE")]
    public async Task TailOfANormalIsItsDistributionFunction([Values(4.5, -4.5)] double threshold)
    {
        var asked =
            threshold > 0 ? Statistic.ProbabilityAbove(threshold, Tenth) : Statistic.ProbabilityBelow(threshold, Tenth);
        var result = await Mlmc.EstimateAsync(
            Model(new() { { "z", new Normal(), 2 } }, z => (0.6 * z[0]) + (0.8 * z[1])),
            OnOneLevel(asked) with
            {
                RunDirectory = Scratch["run"],
            }
        );
        string name = result.Statistics[0].Name;
        var rows = CsvTable.Plot(result, $"Tail around the {name}").ToLookup(row => row["series"]);
        var index = CsvTable.Plot(result, "Statistics").Single(row => row["series"] == $"{name}: reliability index");

        Assert.That(
            rows["probability"]
                .Select(row => row.Number("value") / Normal.CDF(0, 1, -Sign(threshold) * row.Number("x")))
                .ToList(),
            Has.Count.AtLeast(10).And.All.EqualTo(1).Within(0.25)
        );
        Assert.That(rows["probability"].Select(row => row.Number("x")), Is.Ordered);
        Assert.That(rows["threshold"].Single().Number("x"), Is.EqualTo(threshold));
        Assert.That(
            (index.Number("lower"), index.Number("value"), index.Number("upper")),
            Is.EqualTo((4.5, 4.5, 4.5)).Within(0.1)
        );
        Assert.That(Page(result), Does.Contain($"Q is {(threshold > 0 ? "above" : "below")} each").And.Contain(Island));
        Assert.That(Page(Mlmc.Open(Scratch["run"])), Is.EqualTo(Page(result)));
    }

    [Test]
    public async Task FourBranchesHaveTheirDesignPointsInTheInputsUnits()
    {
        static double Branches(double u, double v) =>
            Min(3 + (0.1 * Pow(u - v, 2)) - (Abs(u + v) / Sqrt(2)), (7 / Sqrt(2)) - Abs(u - v));

        var result = await Mlmc.EstimateAsync(
            Model(new() { { "u", new Normal(100, 10) }, { "v", new Normal() } }, x =>
                Branches((x[0] - 100) / 10, x[1])
            ),
            OnOneLevel(Statistic.ProbabilityBelow(0, Tenth))
        );
        var figures = CsvTable
            .Plot(result, "Regions of the probability below 0")
            .ToDictionary(row => row["series"], row => row.Number("value"));
        double[] Of(string figure) =>
            [.. Enumerable.Range(1, 4).Select(region => figures[$"region {region}: {figure}"])];

        (double near, double far) = (3 / Sqrt(2), 3.5 / Sqrt(2));
        Assert.That(
            Of("value of u")
                .Zip(Of("value of v"), (u, v) => ((u - 100) / 10, v))
                .OrderBy(point => (Sign(point.Item1), Sign(point.v))),
            Is.EqualTo(new[] { (-near, -near), (-far, far), (far, -far), (near, near) }).Within(0.25)
        );
        Assert.That(Of("share"), Is.EqualTo(new[] { 0.395, 0.395, 0.105, 0.105 }).Within(0.05));
        Assert.That(Of("importance of u"), Has.All.EqualTo(0.5).Within(0.1));
    }

    [Test]
    public async Task OfAHundredInputsOnlyThoseThatMatterAreListed()
    {
        var result = await Mlmc.EstimateAsync(
            Model(new() { { "z", new Normal(), 100 } }, z => (0.6 * z[7]) + (0.8 * z[93])),
            OnOneLevel(Statistic.ProbabilityAbove(3, Tolerance.Relative(0.2)))
        );
        Assert.That(
            Page(result),
            Does.Match(@"z\[93\]</td><td>2\.[34]\d*</td><td>6[345]%")
                .And.Match(@"z\[7\]</td><td>1\.[78]\d*</td><td>3[567]%")
                .And.Contain("98 other inputs")
        );
    }

    [Test]
    public async Task ProbabilityThatMayBeZeroHasAnIndexWithNoUpperEnd()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, OnLevels(Statistic.ProbabilityAbove(80, Tenth)));
        var quantity = result.Quantities[0];
        var vague = quantity.Statistics[0] with { Interval = new(0, Normal.CDF(0, 1, -4)), Regions = [] };
        Assert.That(
            Page(result with { Quantities = [quantity with { Statistics = [vague] }] }),
            Does.Contain("at least 4.000")
                .And.Contain("no region is listed")
                .And.Contain(Island)
                .And.Not.Match("NaN|Infinity")
        );
    }

    [Test]
    public async Task SkippedSolvesWidenTheInterval()
    {
        var result = await Mlmc.EstimateAsync(
            Model(new() { { "z", new Normal() } }, z => z[0] < -1.5 ? throw new ArithmeticException() : z[0]),
            OnOneLevel(Statistic.ProbabilityAbove(1, 0.02)) with
            {
                MaxSkippedSamples = 1000,
                Sampling = SamplingMethod.MonteCarlo,
            }
        );
        var row = CsvTable
            .Plot(result, "Statistics")
            .Single(row => row["series"].EndsWith(": with skipped solves", StringComparison.Ordinal));
        double safe = Normal.CDF(0, 1, -1);
        Assert.That(row.Covers(safe) && row.Covers(safe + Normal.CDF(0, 1, -1.5)), "All of them safe, or none.");
        Assert.That(Page(result), Does.Contain("with skipped solves").And.Not.Contain("reliability"));
    }
}
