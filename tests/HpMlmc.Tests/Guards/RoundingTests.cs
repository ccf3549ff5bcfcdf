using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests;

/// <summary>The rounding of a solver of low precision never passes for convergence.</summary>
public class RoundingTests
{
    private static readonly RandomInputs Inputs = new() { { "x", new Normal(0, 1) }, { "z", new Normal(0, 1) } };

    private static readonly Dictionary<string, Func<double, Statistic>> Statistics = new()
    {
        ["variance"] = _ => Statistic.Variance(Tolerance.Relative(0.1)),
        ["probability"] = scatter => Statistic.ProbabilityAbove(1e5 + 0.7 * scatter, 0.03),
        ["indices"] = _ => Statistic.SobolIndices(0.1),
    };

    [TestCase(1e-6, true)]
    [TestCase(0.02, false)]
    public async Task BiasOfTheMeanIncludesIt(double rounding, bool converges)
    {
        var result = await EstimateAsync(_ => rounding, (l, y) => 3 + Smooth(l, y), new() { Tolerance = 0.1 });
        Assert.That(result.Converged, Is.EqualTo(converges));
        Assert.That(result.BiasEstimate, Is.AtLeast(rounding * result.Mean));
    }

    [Test]
    public async Task MeanNearZeroIsOffByTheRoundingOfItsValues()
    {
        // Each value is too large by 1% of its size, which moves the mean by 0.008.
        var result = await EstimateAsync(
            _ => 0.01,
            (_, y) => y["x"] + 0.01 * Math.Abs(y["x"]),
            new() { Tolerance = 5e-3, Sampling = SamplingMethod.QuasiMonteCarlo }
        );
        Assert.That((result.Converged, result.Interval.Contains(0)), Is.EqualTo((false, true)), result.ToString);
    }

    // An error of 5% of the quantity's size can move the median by 0.05, and the probability there by 0.02.
    [Test]
    public async Task FigureAtZeroIsOffByTheRoundingOfTheValues([Values] bool isMedian)
    {
        var result = await EstimateAsync(
            _ => 0.05,
            (level, y) => y["x"] * (1 + 0.1 * Math.Pow(0.1, level)),
            new() { Statistics = [isMedian ? Statistic.Quantile(0.5, 0.06) : Statistic.ProbabilityAbove(0, 0.02)] }
        );
        Assert.That(result.Converged, Is.False, result.ToString);
        Assert.That(result.Statistics[0].BiasEstimate, Is.AtLeast(isMedian ? 0.045 : 0.018), result.ToString);
    }

    [Test]
    public async Task ExactZeroIsNotRounded()
    {
        var result = await EstimateAsync(
            _ => 1e-6,
            (level, y) => Math.Max(0, Smooth(level, y)),
            new() { Statistics = [Statistic.ProbabilityAbove(0, 0.03)] }
        );
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Statistics[0].Value, Is.EqualTo(0.5).Within(0.06));
    }

    // Floats near 1e5 lie 0.008 apart, which is more than the smaller scatter.
    [Test]
    public async Task ScatterBelowItIsNotResolved(
        [Values("variance", "probability", "indices")] string statistic,
        [Values(0.003, 30)] double scatter
    )
    {
        var result = await EstimateAsync(
            _ => 1e-7,
            (level, y) => (float)(1e5 + scatter * Smooth(level, y)),
            new() { Statistics = [Statistics[statistic](scatter)] }
        );
        Assert.That(result.Converged, Is.EqualTo(scatter > 1), result.ToString);
        Assert.That(result.Message.Contains("rounding"), Is.EqualTo(scatter < 1), result.ToString);
    }

    [TestCase(8, false, 3)]
    [TestCase(3, true, 6)]
    [TestCase(4, false, 3)]
    public async Task LevelsAreBoughtOnlyIfTheyHaveLess(int roundedLevels, bool converges, int levels)
    {
        var result = await EstimateAsync(
            level => level < roundedLevels ? 1e-4 : null,
            (level, y) => 1e5 + 10 * Smooth(level, y),
            new() { Tolerance = 1 }
        );
        Assert.That((result.Converged, result.Levels.Count), Is.EqualTo((converges, levels)), result.ToString);
        Assert.That(result.Message.Contains("level 1 and the finer ones"), Is.EqualTo(!converges), result.ToString);
    }

    private static double Smooth(int level, InputSample y) => y["x"] + 0.3 * Math.Pow(0.25, level) * (1 + y["z"]);

    private static Task<MlmcResult> EstimateAsync(
        Func<int, double?> rounding,
        Func<int, InputSample, double> solve,
        MlmcOptions options
    ) =>
        Mlmc.EstimateAsync(
            Inputs,
            new RoundedSolver(rounding, solve),
            Quantity.Scalar<double>("value", value => value),
            options with
            {
                WorkPerLevel = EllipticProblem.Work,
            }
        );

    private sealed class RoundedSolver(Func<int, double?> rounding, Func<int, InputSample, double> solve)
        : ILevelSolver<double>
    {
        public int LevelCount => 8;

        public LevelInfo Describe(int level) => new() { Rounding = rounding(level) };

        public double Solve(int level, InputSample input, SolveContext context) => solve(level, input);
    }
}
