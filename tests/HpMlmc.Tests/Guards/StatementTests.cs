using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests;

/// <summary>A result says what happened, and nothing false.</summary>
public class StatementTests
{
    private static readonly MlmcOptions Auto = Problems.Options(0.1) with { Sampling = SamplingMethod.Auto };

    [TestCase("inputs", "more than 512 inputs")]
    [TestCase("coupled", "a coupled sampler")]
    [TestCase("table", "need ordinary samples")]
    [TestCase("jump", "the fit was tried")]
    public async Task FallbackIsExplained(string cause, string told)
    {
        var result = await (
            cause switch
            {
                "inputs" => Mlmc.EstimateAsync(
                    new RandomInputs { { "z", new Normal(), 513 } },
                    (_, y) => y.Values[0],
                    Auto
                ),
                "coupled" => Mlmc.EstimateAsync(Problems.European, Auto with { Tolerance = 1 }),
                "table" => Mlmc.EstimateAsync(Problems.Elliptic, Auto with { KeepSamples = true }),
                _ => Problems.EstimateAsync(
                    (_, y) => Math.Sign(Math.Sin(90 * y["a"] + 70 * y["z"])),
                    Auto with
                    {
                        Tolerance = 0.02,
                    }
                ),
            }
        );
        Assert.That(result.Levels.First(level => !level.IsLeftOut).Fallback, Does.Contain(told));
        Assert.That(result.ToString(), Does.Match($"not fitted on level.*{told}"));
    }

    [Test]
    public async Task FittedLevelAndOtherSamplingsHaveNoFallback()
    {
        var fitted = await Mlmc.EstimateAsync(Problems.Elliptic, Auto with { Tolerance = 0.02 });
        var plain = await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.3));
        Assert.That(fitted.Levels.First(level => !level.IsLeftOut).Fallback, Is.Null);
        Assert.That(plain.Levels.Select(level => level.Fallback), Has.All.Null);
    }

    [Test]
    public async Task PilotProjectsNoWorkForAnEventThatItHasNotMet()
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            new()
            {
                PilotSamples = [200, 50, 20],
                Statistics = [Statistic.ProbabilityAbove(500, Tolerance.Relative(0.1))],
                Tolerance = 0.5,
            }
        );
        Assert.That((result.ProjectedWork, result.Statistics[0].Tolerance), Is.EqualTo(((double?)null, (double?)null)));
        Assert.That(result.Message, Does.Contain("No sample has met the event").And.Not.Contain("takes about"));
    }

    [Test]
    public async Task LevelsNeededAgreeWithTheVerdict([Values(3, 4, 8)] int levels)
    {
        // The last correction is small by chance, which a fitted line takes for a fast decay.
        var result = await Problems.EstimateAsync(
            (level, y) => y["z"] + Math.Pow(0.5, level) - 4 * Math.Pow(0.25, level) / 3 * (1 + 0.1 * y["a"]),
            Problems.Options(0.1) with
            {
                MaxLevels = levels,
            }
        );
        int? needed = result.Quantities[0].Diagnostics.LevelsNeeded;
        Assert.That((result.Converged, needed <= result.Levels.Count), Is.EqualTo((levels == 8, levels == 8)));
    }

    [Test]
    public async Task LevelsThatDoNotHelpAreNamedEvenWithFewSamples()
    {
        var result = await Problems.EstimateAsync(
            (level, y) => 0.3 * Math.Sin((50 + 31 * level) * y["z"]),
            Problems.Options(1) with
            {
                PilotSamples = [9, 9, 9],
            }
        );
        Assert.That(
            result.Warnings.Single(one => one.Kind == WarningKind.VarianceNotDecaying).Message,
            Does.Contain("the levels do not help")
        );
    }
}
