using HpMlmc.Reporting;
using HpMlmc.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace HpMlmc.Samples.Tests;

/// <summary>The examples of docs/risk.md, docs/reliability.md and docs/results.md, against exact solutions.</summary>
public class RiskSnippets
{
    // The mean of exp(−rate), and of its square.
    private static readonly double Mean = Math.Exp(-0.5) - Math.Exp(-1.5);
    private static readonly double MeanSquare = (Math.Exp(-1) - Math.Exp(-3)) / 2;
    private static readonly double Variance = (1.01 * MeanSquare) - (Mean * Mean);

    [Test]
    public async Task Risks()
    {
        using var scratch = new ScratchDirectory();
        string directory = scratch.Path;

        var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) }, { "start", new Normal(1, 0.1) } };
        var model = MlmcModel.Create(inputs, (level, y) =>
            y["start"] * Math.Pow(1 - y["rate"] / (4 << level), 4 << level)
        );
        var options = new MlmcOptions { Sampling = SamplingMethod.Auto, WorkPerLevel = level => 4 << level };

        Statistic[] questions =
        [
            Statistic.ProbabilityAbove(0.55, tolerance: 0.01),
            Statistic.Quantile(0.95),
            Statistic.Cvar(0.95),
        ];
        var result = await Mlmc.EstimateAsync(model, options with { Statistics = questions });
        foreach (var answer in result.Statistics)
        {
            Console.WriteLine(answer);
        }
        Manual.ShowsOutput("risk-figures");

        var rare = await Mlmc.EstimateAsync(model, options with { Statistics = [Statistic.ProbabilityAbove(2, 1e-3)] });
        Console.WriteLine(rare.Statistics[0]);
        Manual.ShowsOutput("risk-unseen");

        var points = result.Quantities[0].Distribution!.Points;
        Console.WriteLine(points[points.Count / 2].Probability);
        Manual.ShowsOutput("risk-distribution");

        var blame = await Mlmc.EstimateAsync(model, options with { Statistics = [Statistic.SobolIndices(0.02)] });

        static double Left(int level, double start, double rate) =>
            start * Math.Pow(1 - rate / (4 << level), 4 << level);
        var gain = await Mlmc.EstimateAsync(
            inputs,
            (level, y) => Left(level, y["start"], y["rate"]) - Left(level, 1.01 * y["start"], 1.05 * y["rate"]),
            options with
            {
                Tolerance = 1e-4,
                Statistics = [Statistic.ProbabilityBelow(0.01)],
            }
        );
        Console.WriteLine($"{gain.Mean:F4} ± {gain.Error:F4}; {gain.Statistics[0]}");
        Manual.ShowsOutput("risk-designs");
        Assert.That(gain.Interval.Contains(Mean - 1.01 * (Math.Exp(-0.525) - Math.Exp(-1.575)) / 1.05));

        await Mlmc.EstimateAsync(
            model,
            options with
            {
                Tolerance = 1e-3,
                KeepSamples = true,
                RunDirectory = directory,
            }
        );
        var table = Mlmc.OpenSamples(directory, model);
        Console.WriteLine(table.Estimate(Statistic.ProbabilityAbove(0.5)));
        Manual.ShowsOutput("risk-stored");

        double quantile = Brent.FindRoot(x => Above(x) - 0.05, 0, 1);
        double cvar = quantile + (Integrate.GaussLegendre(Above, quantile, 1) / 0.05);
        double ofRate = (MeanSquare - (Mean * Mean)) / Variance;
        double ofStart = 0.01 * Mean * Mean / Variance;
        AssertCover(result.Statistics, Above(0.55), quantile, cvar);
        AssertCover(blame.Statistics, ofRate, ofStart, 1 - ofStart, 1 - ofRate);
        AssertCover([points[points.Count / 2].Probability], 1 - Above(points[points.Count / 2].Value));
        AssertCover([table.Estimate(Statistic.ProbabilityAbove(0.5))], Above(0.5));
    }

    [Test]
    public async Task Results()
    {
        using var scratch = new ScratchDirectory();
        string directory = scratch.Path;

        var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) }, { "start", new Normal(1, 0.1) } };
        var model = MlmcModel.Create(inputs, (level, y) =>
            y["start"] * Math.Pow(1 - y["rate"] / (4 << level), 4 << level)
        );
        var options = new MlmcOptions { Tolerance = 2e-3, WorkPerLevel = level => 4 << level };
        var result = await Mlmc.EstimateAsync(model, options);
        Console.WriteLine($"{result.StopReason} on {result.Levels.Count} levels");
        Console.WriteLine($"Mean {result.Mean:F4} ± {result.Error:F4}, 95% interval {result.Interval}");
        Console.WriteLine($"Standard deviation {result["Q"].StandardDeviation:F3}");
        Manual.ShowsOutput("results-mean");

        Statistic[] asked = [Statistic.Variance(Tolerance.Relative(0.02))];
        var spread = await Mlmc.EstimateAsync(model, options with { Tolerance = null, Statistics = asked });
        Console.WriteLine(spread.Quantities[0].VarianceEstimate);
        Manual.ShowsOutput("results-variance");

        Report.WriteHtml(result, Path.Combine(directory, "report.html"));
        Report.WriteCsv(result, Path.Combine(directory, "report.csv"));

        var kept = await Mlmc.EstimateAsync(model, options with { Tolerance = 0.01, KeepSamples = true });
        Report.WriteSamples(kept, Path.Combine(directory, "samples.csv"));
        Console.WriteLine(File.ReadLines(Path.Combine(directory, "samples.csv")).First());
        Manual.ShowsOutput("results-samples");

        Assert.That(result.Interval.Contains(Mean));
        AssertCover([spread.Quantities[0].VarianceEstimate], Variance);
        Assert.That(
            File.ReadLines(scratch["report.csv"]).First(),
            Does.EndWith("quantity,plot,series,x,y,value,lower,upper,statistical_error")
        );
        Assert.That(
            File.ReadLines(scratch["samples.csv"]).Count(),
            Is.EqualTo(1 + kept.Levels.Sum(level => level.Samples))
        );
    }

    [Test]
    public async Task Reliability()
    {
        var inputs = new RandomInputs
        {
            { "load", InputDistribution.GumbelWithMean(100, Spread.StandardDeviation(10)) },
            { "strength", InputDistribution.LogNormalWithMean(240, Spread.CoefficientOfVariation(0.08)) },
            { "stiffness", InputDistribution.LogNormalWithMean(330, Spread.CoefficientOfVariation(0.18)) },
        };
        static double Margin(int level, InputSample y) =>
            Math.Min(y["strength"], y["stiffness"]) * (1 + 0.05 * Math.Pow(0.25, level)) - y["load"];

        var options = new MlmcOptions
        {
            Sampling = SamplingMethod.Auto,
            Statistics = [Statistic.ProbabilityBelow(0, Tolerance.Relative(0.1))],
            WorkPerLevel = level => Math.Pow(8, level),
        };
        var failure = (await Mlmc.EstimateAsync(inputs, Margin, options)).Statistics[0];
        Console.WriteLine(failure);
        foreach (var region in failure.Regions)
        {
            Console.WriteLine($"{100 * region.Share:F0}% near the load {region.Point["load"]:F0}");
        }
        Manual.ShowsOutput("reliability");

        double scale = 10 * Math.Sqrt(6) / Math.PI;
        double Holds(double load, double mean, double share) =>
            1 - LogNormal.WithMeanVariance(mean, Math.Pow(share * mean, 2)).CumulativeDistribution(load);
        double Density(double load) =>
            Math.Exp(-((load - 100) / scale) - Constants.EulerMascheroni) is var tail
                ? tail * Math.Exp(-tail) / scale
                : 0;
        AssertCover(
            [failure],
            Integrate.GaussLegendre(
                load => Density(load) * (1 - Holds(load, 240, 0.08) * Holds(load, 330, 0.18)),
                60,
                400
            )
        );
    }

    private static double Above(double x) =>
        Integrate.GaussLegendre(rate => 1 - Normal.CDF(1, 0.1, x * Math.Exp(rate)), 0.5, 1.5);

    private static void AssertCover(IReadOnlyList<StatisticEstimate> estimates, params double[] exact) =>
        Assert.That(exact.Where((value, i) => !estimates[i].Interval.Contains(value)), Is.Empty);
}
