namespace HpMlmc.Tests;

public class FinestLevelTests
{
    [Test, Sequential]
    public Task EachSamplingConvergesOnSomeLevelsMean([Values(2, 4, 1)] int levels, [Values] SamplingMethod sampling) =>
        RunConvergesOnThatLevelsMean(levels, sampling);

    [Test, Explicit, Category("Slow")]
    public async Task RunConvergesOnThatLevelsMean([Values(1, 2, 4)] int levels, [Values] SamplingMethod sampling)
    {
        const double Tolerance = 0.08;
        double exact = EllipticProblem.LevelMeans[..levels].Sum();
        var results = await Trials.RunAsync(200, seed =>
            Mlmc.EstimateAsync(
                Problems.Elliptic,
                Problems.Options(Tolerance, seed) with
                {
                    MaxLevels = levels,
                    FinestLevelIsTruth = true,
                    Sampling = sampling,
                    Threads = 1,
                }
            )
        );
        double rmse = results.Rms(result => result.Mean - exact);
        TestContext.Out.WriteLine($"RMSE {rmse / Tolerance:F2} of the tolerance");
        Assert.That(results.Where(result => !result.Converged || result.Levels.Count != levels).Take(1), Is.Empty);
        Assert.That(rmse, Is.AtMost(Tolerance));
        Assert.That(results.Count(result => result.Interval.Contains(exact)), Is.AtLeast(180));
        Assert.That((results[0].BiasEstimate, results[0].Quantities[0].TruthLevel), Is.EqualTo((0, levels - 1)));
        Assert.That(results[0].ToString(), Does.StartWith($"Q on level {levels - 1} = ").And.Contain("no bias"));
    }

    [Test]
    public async Task PilotOnFewerLevelsDoesNotKnowItsBias()
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            new()
            {
                MaxLevels = 4,
                FinestLevelIsTruth = true,
                PilotSamples = [50, 20],
            }
        );
        Assert.That(result.BiasEstimate, Is.Null);
    }

    [Test]
    public Task FunctionMustSayHowManyLevelsItHas() =>
        Assert.ThatAsync(
            () => Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.1) with { FinestLevelIsTruth = true }),
            Throws.ArgumentException.With.Message.Contains("MaxLevels")
        );

    [Test]
    public async Task BiasShareMovesTheSplit()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.05) with { BiasShare = 0.1 });
        Assert.That(result.Converged);
        Assert.That(result.StatisticalError, Is.InRange(0.04, 0.045));
        Assert.That(result.BiasEstimate, Is.AtMost(0.005));
    }
}
