using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Questions;

/// <summary>What a fit says of its blind spots, and what it does on a budget.</summary>
public class CoverageTests
{
    private static readonly RandomInputs Two = new() { { "x", new Normal() }, { "z", new Normal() } };

    private static readonly MlmcOptions OneLevel = new()
    {
        Sampling = SamplingMethod.Auto,
        MaxLevels = 1,
        FinestLevelIsTruth = true,
        WorkPerLevel = _ => 1,
        Threads = 1,
    };

    [Test]
    public Task DemandedShareFindsAThinBand() => CheckBandAsync(seeds: 4);

    [Test, Explicit, Category("Slow")]
    public Task DemandedShareFindsAThinBandOver1000Seeds() => CheckBandAsync(seeds: 1000);

    [Test]
    public async Task PlainSamplesFollowTheRuleOfThree()
    {
        var result = await Mlmc.EstimateAsync(
            Two,
            (_, y) => y["x"],
            OneLevel with
            {
                Sampling = SamplingMethod.MonteCarlo,
                Tolerance = 0.05,
            }
        );
        Assert.That(result.UnseenShare, Is.EqualTo(3.0 / result.Levels[0].Samples).Within(1).Percent);
    }

    [Test]
    public async Task ShareIsBoughtOnTheCheapestLevel()
    {
        var options = Problems.Options(0.1) with
        {
            Sampling = SamplingMethod.Auto,
            Statistics = [Statistic.SobolIndices(0.05)],
        };
        var usual = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        var wider = await Mlmc.EstimateAsync(Problems.Elliptic, options with { MaxUnseenShare = 0.003 });
        Assert.That(usual.UnseenShare, Is.GreaterThan(0.003));
        Assert.That(wider.UnseenShare, Is.AtMost(0.003));
        Assert.That(wider.Counts().Skip(1).Sum(), Is.LessThan(2 * usual.Counts().Skip(1).Sum()));
    }

    [Test]
    public async Task BudgetOf200SolvesMakesAFit()
    {
        var ishigami = KnownQuestions.All[0];
        var result = await Mlmc.EstimateAsync(
            ishigami.Inputs,
            ishigami.Model,
            OneLevel with
            {
                Statistics = [Statistic.SobolIndices()],
                MaxWork = 200,
            }
        );
        Assert.That(result.TotalWork, Is.AtMost(200));
        Assert.That(result.Statistics.Select(index => index.Value), Is.EqualTo(ishigami.Exact).Within(0.01));
        Assert.That(result.Quantities[0].Mean, Is.EqualTo(3.5).Within(0.02));
    }

    [Test]
    public async Task QuantityThatIsConstantButForRoundingHasNoIndices()
    {
        var result = await Mlmc.EstimateAsync(
            Two,
            (_, y) => Math.Pow(Math.Sin(y["x"]), 2) + Math.Pow(Math.Cos(y["x"]), 2),
            OneLevel with
            {
                Statistics = [Statistic.SobolIndices(0.01)],
            }
        );
        Assert.That(result.Statistics.Select(index => index.Value), Has.Exactly(4).Items.And.All.NaN);
    }

    [Test]
    public async Task VarianceBesideAQuantileDoesNotSwing()
    {
        var results = await Trials.RunAsync(8, seed =>
            Mlmc.EstimateAsync(
                Two,
                (_, y) => 5 + Math.Abs(y["x"]),
                OneLevel with
                {
                    Statistics = [Statistic.Quantile(0.5, Tolerance.Relative(0.005))],
                    Seed = seed,
                }
            )
        );
        var variances = results.Select(result => result.Quantities[0].VarianceEstimate);
        Assert.That(
            variances.Select(variance => Math.Abs(variance.Value - (1 - 2 / Math.PI)) / variance.Error),
            Has.All.LessThan(3)
        );
    }

    private static async Task CheckBandAsync(int seeds)
    {
        const double Tolerance = 5e-3;
        double exact = 2 * (Normal.CDF(0, 1, 0.32) - Normal.CDF(0, 1, 0.3));
        var results = await Trials.RunAsync(seeds, async seed =>
        {
            var result = await Mlmc.EstimateAsync(
                Two,
                (_, y) => y["x"] + y["z"] / 2 + (y["x"] is > 0.3 and < 0.32 ? 2 : 0),
                OneLevel with
                {
                    Tolerance = Tolerance,
                    MaxUnseenShare = 0.005,
                    Seed = seed,
                }
            );
            return (IsWrong: Math.Abs(result.Quantities[0].Mean - exact) > 2 * Tolerance, result.TotalWork);
        });
        TestContext.Out.WriteLine(
            $"{results.Count(run => run.IsWrong)} of {seeds} wrong, {results.Average(run => run.TotalWork):F0} solves"
        );
        Assert.That(results.Count(run => run.IsWrong), Is.AtMost(0.02 * seeds));
    }
}
