namespace HpMlmc.Tests;

public class OptionPricingTests
{
    [TestCase(false, 0.1, 20)]
    [TestCase(true, 0.5, 20)]
    public Task PriceIsWithinTheTolerance(bool digital, double tolerance, int seeds) =>
        CheckAsync(digital, tolerance, seeds, leastLevels: 3);

    [Explicit, Category("Slow")]
    [TestCase(false, 0.008)]
    [TestCase(true, 0.15)]
    public Task PriceIsWithinTheToleranceOver100Seeds(bool digital, double tolerance) =>
        CheckAsync(digital, tolerance, 100, leastLevels: 4);

    [Test]
    public async Task DigitalOptionDrawsTheKurtosisWarning()
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Digital,
            new() { PilotSamples = [1000, 1000, 5000, 20_000, 20_000] }
        );
        Assert.That(result.Kinds(), Does.Contain(WarningKind.HighKurtosis));
        Assert.That(result.ToString(), Does.Contain("kurtosis of"));
    }

    private static async Task CheckAsync(bool digital, double tolerance, int seeds, int leastLevels)
    {
        var results = await Trials.RunAsync(seeds, seed => Mlmc.EstimateAsync(
                digital ? Problems.Digital : Problems.European,
                new()
                {
                    Tolerance = tolerance,
                    Seed = seed,
                    Threads = 1,
                }
            ));
        double rmse = results.Rms(result => result.Mean - (digital ? Problems.DigitalPrice : Problems.EuropeanPrice));
        double levels = results.Average(result => result.Levels.Count);
        TestContext.Out.WriteLine(
            $"RMSE {rmse / tolerance:F2} of the tolerance; {levels:F1} levels; "
                + $"{results.Count(result => result.Converged)} converged; "
                + $"{results.Count(result => result.Kinds().Contains(WarningKind.HighKurtosis))} warn of the kurtosis"
        );
        Assert.That(rmse, Is.AtMost(tolerance));
        Assert.That(levels, Is.AtLeast(leastLevels));
        Assert.That(results.Where(result => !result.Converged).Take(1), Is.Empty);
    }
}
