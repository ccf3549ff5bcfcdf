using MathNet.Numerics;

namespace HpMlmc.Tests.Quasi;

public class QuasiTests
{
    [TestCase("elliptic", 2e-2)]
    [TestCase("elliptic", 5e-3, Explicit = true, Category = "Slow")]
    [TestCase("disc", 4e-3, Explicit = true, Category = "Slow")]
    [TestCase("step", 4e-3, Explicit = true, Category = "Slow")]
    [TestCase("smooth 2", 1e-3, Explicit = true, Category = "Slow")]
    [TestCase("smooth 10", 1e-3, Explicit = true, Category = "Slow")]
    public async Task ErrorIsHonestOver200Seeds(string name, double tolerance)
    {
        var problem = QuasiProblem.Named(name);
        var results = await Trials.RunAsync(200, seed => problem.EstimateAsync(QuasiProblem.Options(tolerance, seed)));
        double rmse = results.Rms(result => result.Mean - problem.Mean);
        double reported =
            results.Rms(result => result.StatisticalError)
            / results.Rms(result => result.Mean - problem.LevelMean(result.Levels.Count - 1));
        TestContext.Out.WriteLine(
            $"RMSE {rmse / tolerance:F2} of the tolerance; reported error {reported:F2} of the scatter; "
                + $"{results.Average(result => result.History.Count):F1} iterations; work "
                + $"{results.Average(result => result.TotalWork):0.0e0}"
        );
        Assert.That(results.Where(result => !result.Converged).Take(1), Is.Empty);
        Assert.That(rmse, Is.AtMost(0.5 * tolerance));
        Assert.That(reported, Is.InRange(1, 1.25));
    }

    // Each bound is the manual's figure, rounded up.
    [TestCase("elliptic", 5e-3, 1 / 55.0, Explicit = true, Category = "Slow")]
    [TestCase("smooth 2", 1e-2, 1 / 19.0)]
    [TestCase("smooth 10", 3e-3, 1 / 28.0)]
    [TestCase("disc", 4e-3, 0.37)]
    [TestCase("wide exponential", 2e-2, 0.47)]
    [TestCase("wide jump", 2e-2, 0.9, 40)]
    [TestCase("wide wave", 2e-2, 1.2)]
    public async Task WorkComparesWithPlainSampling(string name, double tolerance, double most, int seeds = 8)
    {
        var problem = QuasiProblem.Named(name);
        async Task<double> WorkAsync(SamplingMethod sampling) =>
            (
                await Trials.RunAsync(seeds, seed =>
                    problem.EstimateAsync(QuasiProblem.Options(tolerance, seed) with { Sampling = sampling })
                )
            ).Sum(result => result.TotalWork);
        double ratio = await WorkAsync(SamplingMethod.QuasiMonteCarlo) / await WorkAsync(SamplingMethod.MonteCarlo);
        TestContext.Out.WriteLine($"{ratio:G3} of plain sampling's work");
        Assert.That(ratio, Is.AtMost(most));
    }

    [TestCase(2, 1.4)]
    [TestCase(10, 0.94)]
    public async Task ErrorFallsFasterThanPlainSamplings(int dimension, double least)
    {
        var problem = QuasiProblem.Smooth(dimension);
        double[] counts = [512, 2048, 8192, 32768];
        List<double> errors = [];
        foreach (double count in counts)
        {
            var results = await Trials.RunAsync(30, seed =>
                problem.EstimateAsync(QuasiProblem.Options(1, seed) with { PilotSamples = [(long)count] })
            );
            errors.Add(results.Rms(result => result.Mean - problem.LevelMean(0)));
        }

        double rate = -Fit.Power(counts, [.. errors]).B;
        TestContext.Out.WriteLine($"N^-{rate:F2}");
        Assert.That(rate, Is.AtLeast(least));
    }

    [Test]
    public async Task FineLevelThatNeedsFewSamplesStaysPlain()
    {
        var result = await Mlmc.EstimateAsync(
            QuasiProblem.Smooth(2).Inputs,
            (level, y) => Math.Exp(y.Values[0] + y.Values[1]) * (1 + Math.Pow(1e-3, level + 1)),
            QuasiProblem.Options(1e-2) with
            {
                WorkPerLevel = level => Math.Pow(20, level),
            }
        );
        Assert.That(result.Converged);
        Assert.That(result.Levels[0].Replicates, Is.AtLeast(16));
        Assert.That(result.Levels[2].Replicates, Is.Zero);
        Assert.That(result.Levels[2].Samples, Is.LessThan(16), "The fewest replicates would take 32.");
    }

    [Test]
    public async Task VarianceIsEstimatedToo()
    {
        var result = await QuasiProblem.Elliptic.EstimateAsync(QuasiProblem.Options(2e-3));
        Assert.That(result.Variance, Is.EqualTo(EllipticProblem.Variance).Within(1).Percent);
    }
}
