using HpMlmc.Statistics;

namespace HpMlmc.Tests;

/// <summary>The checks before a run stops go as far as the budget allows, and no further.</summary>
public class LastCheckTests
{
    // Level 0 shows one value, so it is searched in steps of at least a tenth, up to a thousand samples. At the
    // tighter tolerance the bias passes narrowly, so the run wants a further level that the least budget cannot pay.
    [Test]
    public async Task SearchTakesTheWorkThatIsLeft([Values(0.8, 4)] double tolerance)
    {
        static double Solve(int level, InputSample y) => 2 - (level == 0 ? 1 : Math.Pow(0.5, level) * (1 + y["z"] / 9));

        int converged = 0;
        for (double most = 160; most < 1000; most *= 1.2)
        {
            var options = new MlmcOptions
            {
                Tolerance = tolerance,
                MaxWork = most,
                WorkPerLevel = level => Math.Pow(2, level),
            };
            var result = await Problems.EstimateAsync(Solve, options);
            if (result.Converged)
            {
                converged++;
                Assert.That(most - result.TotalWork, Is.InRange(0, 0.1 * result.Levels[0].Samples), result.ToString);
            }
        }

        Assert.That(converged, Is.AtLeast(5));
    }

    // The variance falls suddenly on level 2, which is so cheap that its look would take hundreds of samples.
    [Test]
    public async Task LookIsCutToTheMostSamples()
    {
        static double Solve(int level, InputSample y) =>
            y["z"] * (1 + Math.Pow(0.01, level + 1)) + Math.Pow(0.1, level + 1);

        var options = new MlmcOptions
        {
            Tolerance = 0.4,
            MaxSamples = 100,
            MaxLevels = 3,
            WorkPerLevel = level => level == 0 ? 100 : 1,
        };
        var result = await Problems.EstimateAsync(Solve, options);
        Assert.That((result.Converged, result.Levels[2].Samples), Is.EqualTo((true, 100)), result.ToString);
    }
}
