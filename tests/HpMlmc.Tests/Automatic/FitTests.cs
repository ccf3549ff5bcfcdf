using HpMlmc.Statistics;
using HpMlmc.Tests.Quasi;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Automatic;

/// <summary>What polynomials gain, that their error is true, and where the run does without them.</summary>
public class FitTests
{
    private static readonly RandomInputs TwoNormals = new() { { "x", new Normal(0, 1) }, { "z", new Normal(0, 1) } };

    private static readonly Dictionary<string, (Func<double, double, double> Function, double Mean)> Functions = new()
    {
        ["exponential"] = ((x, z) => Math.Exp(0.4 * x + 0.3 * z), Math.Exp(0.125)),
        ["steep exponential"] = ((x, z) => Math.Exp(0.8 * x + 0.6 * z), Math.Exp(0.5)),
        ["wave"] = ((x, z) => 1 + Math.Cos(2 * x + z), 1 + Math.Exp(-2.5)),
        ["kink"] = ((x, z) => Math.Max(0, x + 0.5 * z), Math.Sqrt(1.25 / 2 / Math.PI)),
        ["jump in a tail"] = ((x, z) => x + 0.5 * z + (x > 2.5 ? 2 : 0), 2 * Normal.CDF(0, 1, -2.5)),
        ["thin band"] = (
            (x, z) => x + 0.5 * z + (x is > 0.3 and < 0.32 ? 2 : 0),
            2 * (Normal.CDF(0, 1, 0.32) - Normal.CDF(0, 1, 0.3))
        ),
    };

    // The bounds on the RMSE and the work lie a little above the figures of the manual.
    [TestCase("exponential", 2e-2, 20, 0.3, 0.65)]
    [TestCase("exponential", 5e-3, 200, 0.17, 0.4, Explicit = true, Category = "Slow")]
    [TestCase("steep exponential", 2e-2, 200, 0.33, 0.47, Explicit = true, Category = "Slow")]
    [TestCase("wave", 5e-3, 200, 0.18, 0.17, Explicit = true, Category = "Slow")]
    [TestCase("kink", 5e-3, 200, 0.37, 0.41, Explicit = true, Category = "Slow")]
    [TestCase("jump in a tail", 5e-3, 200, 0.28, 0.3, Explicit = true, Category = "Slow")]
    public async Task IntervalCoversWithNormalInputs(
        string name,
        double tolerance,
        int seeds,
        double mostRmse,
        double mostWork
    )
    {
        double mean = Functions[name].Mean;
        Task<MlmcResult[]> RunAsync(SamplingMethod sampling) => OnOneLevelAsync(name, tolerance, sampling, seeds);

        var results = await RunAsync(SamplingMethod.Auto);
        double covered = results.Count(result => result.Interval.Contains(mean)) / (double)seeds;
        double rmse = results.Rms(result => result.Mean - mean) / tolerance;
        double work = Work(results) / Work(await RunAsync(SamplingMethod.QuasiMonteCarlo));
        TestContext.Out.WriteLine($"| {name} | {tolerance:0e0} | {rmse:F2} | {covered:P0} | {work:F2} |");
        Assert.That(results.Where(result => !result.Converged), Is.Empty);
        Assert.That(covered, Is.AtLeast(0.9));
        Assert.That(rmse, Is.AtMost(mostRmse));
        Assert.That(work, Is.AtMost(mostWork));
        Assert.That(results.Count(result => Math.Abs(result.Mean - mean) > 2 * tolerance), Is.AtMost(0.02 * seeds));
    }

    // A fit can miss this band, but no more often than the manual states. The manual's remedy must hold.
    [TestCase(1000, 82, Explicit = true, Category = "Slow")]
    public async Task FitMissesAThinBandNoMoreOften(int seeds, int mostWrong)
    {
        Assert.That(await MissesOfTheBandAsync(SamplingMethod.Auto, seeds), Is.AtMost(mostWrong));
    }

    [TestCase(10)]
    [TestCase(1000, Explicit = true, Category = "Slow")]
    public async Task QuasiMonteCarloFindsAThinBand(int seeds) =>
        Assert.That(await MissesOfTheBandAsync(SamplingMethod.QuasiMonteCarlo, seeds), Is.Zero);

    [TestCase("elliptic", 1e-2, 2, SamplingMethod.QuasiMonteCarlo, 0.15)]
    [TestCase("wide exponential", 2e-2, 8, SamplingMethod.MonteCarlo, 0.5)]
    [TestCase("wide jump", 2e-2, 40, SamplingMethod.MonteCarlo, 0.9)]
    [TestCase("wide wave", 2e-2, 8, SamplingMethod.MonteCarlo, 1.2)]
    public async Task WorkComparesWithAnotherSampling(
        string name,
        double tolerance,
        int seeds,
        SamplingMethod other,
        double most
    )
    {
        var problem = QuasiProblem.Named(name);
        var results = await Trials.RunAsync(seeds, seed => problem.EstimateAsync(Options(tolerance, seed)));
        var others = await Trials.RunAsync(seeds, seed =>
            problem.EstimateAsync(Options(tolerance, seed) with { Sampling = other })
        );
        TestContext.Out.WriteLine($"{Work(results) / Work(others):G3} of the work of {other}");
        Assert.That(results.Rms(result => result.Mean - problem.Mean), Is.AtMost(tolerance));
        Assert.That(Work(results) / Work(others), Is.AtMost(most));
    }

    [Test]
    public async Task FieldAndItsVarianceAreFitted()
    {
        // More values than a sketch has columns.
        double[] slopes = [.. Enumerable.Range(0, 300).Select(i => 0.1 + i / 1000.0)];
        var model = MlmcModel.Create(
            TwoNormals,
            new FunctionSolver<double>((level, y, _) => (y["x"] + y["z"]) * (1 + 0.1 * Math.Pow(0.1, level))),
            Quantity.Vector<double>(
                "growth",
                QuantitySpace.Curve("slope", slopes, [.. slopes.Select(_ => 1.0 / slopes.Length)]),
                sum => [.. slopes.Select(slope => Math.Exp(slope * sum))]
            )
        );
        var result = await Mlmc.EstimateAsync(model, Options(5e-3, 0) with { Statistics = [Statistic.Variance(5e-3)] });

        var field = result.Quantities[0];
        double Error(IEnumerable<double> values, Func<double, double> exact) =>
            field.Space.Norm([.. values.Zip(slopes, (value, slope) => value - exact(slope * slope))]);
        Assert.That((result.Converged, result.Levels[0].Replicates), Is.EqualTo((true, 0)));
        Assert.That(Error(field.Means, Math.Exp), Is.LessThan(5e-4));
        Assert.That(Error(field.Variances, square => Math.Exp(4 * square) - Math.Exp(2 * square)), Is.LessThan(2e-3));
    }

    [Test]
    public async Task JumpIsLeftToReplicatesAndKeepsItsLevels()
    {
        var hierarchy = Honesty.Hierarchies.All.Single(one => one.Name == "hidden jump");
        var result = await Mlmc.EstimateAsync(
            hierarchy.Model,
            hierarchy.Options(0) with
            {
                Sampling = SamplingMethod.Auto,
            }
        );
        Assert.That(result.Interval.Contains(hierarchy.Mean));

        // The first correction meets the jump in every eighth sample, and may go. For the later ones it is rare.
        Assert.That(result.Levels.Skip(1).Take(2).Select(level => level.Replicates), Has.All.Positive);
        Assert.That(result.Levels.Skip(1).Select(level => level.IsLeftOut), Has.All.False);
    }

    [Test]
    public async Task SkippedPointIsNoFitPoint()
    {
        HashSet<long> finished = [];
        var solver = new FunctionSolver<double>(
            (_, y, context) =>
            {
                if (context.Sample is { IsFitPoint: true, Index: var index })
                {
                    finished.Add(index == 5 ? throw new InvalidOperationException("It diverged.") : index);
                }

                return Math.Exp(0.4 * y["x"] + 0.3 * y["z"]);
            },
            levels: 1
        );
        var result = await Mlmc.EstimateAsync(
            TwoNormals,
            solver,
            Quantity.Scalar<double>("value", value => value),
            new()
            {
                Tolerance = 0.01,
                Sampling = SamplingMethod.Auto,
                FinestLevelIsTruth = true,
                MaxSkippedSamples = 1,
                Threads = 1,
            }
        );
        Assert.That((result.SkippedSamples, result.Levels[0].FitPoints), Is.EqualTo((1, finished.Count)));
    }

    [Test]
    public async Task CoupledModelIsSampledPlainly()
    {
        var options = Problems.Options(0.5);
        var result = await Mlmc.EstimateAsync(Problems.European, options with { Sampling = SamplingMethod.Auto });
        Assert.That(result.Bits(), Is.EqualTo((await Mlmc.EstimateAsync(Problems.European, options)).Bits()));
    }

    private static async Task<int> MissesOfTheBandAsync(SamplingMethod sampling, int seeds)
    {
        const double Tolerance = 5e-3;
        var results = await OnOneLevelAsync("thin band", Tolerance, sampling, seeds);
        int wrong = results.Count(result => Math.Abs(result.Mean - Functions["thin band"].Mean) > 2 * Tolerance);
        TestContext.Out.WriteLine($"| {sampling} | {wrong} of {seeds} wrong | work {Work(results):0.0e0} |");
        return wrong;
    }

    // On one level there is no allowance for a bias that could hide too small an error.
    private static Task<MlmcResult[]> OnOneLevelAsync(
        string name,
        double tolerance,
        SamplingMethod sampling,
        int seeds
    ) =>
        Trials.RunAsync(seeds, seed =>
            Mlmc.EstimateAsync(
                TwoNormals,
                (_, y) => Functions[name].Function(y["x"], y["z"]),
                Options(tolerance, seed) with
                {
                    Sampling = sampling,
                    MaxLevels = 1,
                    FinestLevelIsTruth = true,
                }
            )
        );

    private static MlmcOptions Options(double tolerance, long seed) =>
        QuasiProblem.Options(tolerance, seed) with
        {
            Sampling = SamplingMethod.Auto,
        };

    private static double Work(IEnumerable<MlmcResult> results) => results.Sum(result => result.TotalWork);
}
