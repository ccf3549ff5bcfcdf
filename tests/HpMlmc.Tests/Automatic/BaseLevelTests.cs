using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Automatic;

/// <summary>Coarse levels that cost more than they save are left out.</summary>
public class BaseLevelTests
{
    private static readonly MlmcOptions Options = Problems.Options(0.02) with { Sampling = SamplingMethod.Auto };

    [TestCase(10)]
    [TestCase(200, Explicit = true, Category = "Slow")]
    public async Task NoisyLevelIsLeftOut(int seeds)
    {
        Task<MlmcResult[]> RunAsync(SamplingMethod sampling, int count) =>
            Trials.RunAsync(count, seed =>
                Problems.EstimateAsync(Problems.Unresolved, Options with { Seed = seed, Sampling = sampling })
            );

        var (results, quasi) = (
            await RunAsync(SamplingMethod.Auto, seeds),
            await RunAsync(SamplingMethod.QuasiMonteCarlo, 2)
        );
        Assert.That(results.Where(result => !result.Converged || !result.Levels[0].IsLeftOut), Is.Empty);
        Assert.That(
            results.Count(result => result.Interval.Contains(Problems.UnresolvedMean)),
            Is.AtLeast(0.9 * seeds)
        );
        Assert.That(
            results.Average(result => result.TotalWork),
            Is.LessThan(0.05 * quasi.Average(one => one.TotalWork))
        );
        Assert.That(quasi[0].Kinds(), Has.Member(WarningKind.LevelNotWorthwhile));

        // The variance has no tolerance here, so a run may well leave it unresolved.
        Assert.That(results.SelectMany(result => result.Kinds()).Except([WarningKind.UnresolvedVariance]), Is.Empty);
    }

    [Test]
    public async Task NoisyLevelsAreLeftOutWithTooManyInputsToFit([Values(1, 2)] int noisy)
    {
        static double Sum(InputSample y) => System.Numerics.Tensors.TensorPrimitives.Sum(y.Values);

        var result = await Mlmc.EstimateAsync(
            new RandomInputs { { "z", new Normal(0, 1), 25 } },
            (level, y) =>
                Sum(y) / 5 + 0.2 * Math.Pow(0.25, level) + (level < noisy ? 3 * Math.Sin((900 + level) * Sum(y)) : 0),
            Options with
            {
                Statistics = [Statistic.Variance(0.1)],
            }
        );
        Assert.That(result.Converged);
        Assert.That(result.Levels.Count(level => level.IsLeftOut), Is.AtLeast(noisy));
        Assert.That(result.Mean, Is.EqualTo(0).Within(0.02));
        Assert.That(result.Variance, Is.EqualTo(1).Within(0.1));
    }

    [Test]
    public async Task SavingIgnoresTheNoiseOfALevelThatIsLeftOut()
    {
        // Level 0 has the most samples, and eight times the true variance.
        var options = Options with { Tolerance = 0.05, WarmUp = [500, 10, 3] };
        var result = await Problems.EstimateAsync(Problems.Unresolved, options);
        double variance = 7.0 / 3 * Math.Exp(0.18) - Math.Pow(Problems.UnresolvedMean, 2);
        double work = EllipticProblem.Work(result.Levels.Count - 1) * variance / Math.Pow(result.StatisticalError, 2);
        Assert.That(result.Levels[0].IsLeftOut);
        Assert.That(result.Quantities[0].Diagnostics.MonteCarloWork, Is.EqualTo(work).Within(30).Percent);
    }

    [Test]
    public async Task RatesAreThoseOfTheCorrectionsInTheSum()
    {
        var options = Options with { Algorithm = MlmcAlgorithm.FixedLevels, MaxLevels = 5, WarmUp = [100, 30] };
        var result = await Problems.EstimateAsync(Problems.Unresolved, options);
        var rates = result.Quantities[0].Diagnostics;
        Assert.That(result.Levels[0].IsLeftOut);
        Assert.That(rates.BiasRate, Is.EqualTo(2).Within(0.3));
        Assert.That(rates.VarianceRate, Is.EqualTo(4).Within(1));
    }

    // The band holds 0.5% of the inputs, and moves the mean by three tolerances.
    [TestCase(6)]
    [TestCase(200, Explicit = true, Category = "Slow")]
    public async Task RareEventOfTheOldBaseIsNotForgotten(int seeds)
    {
        const double Tolerance = 0.05;
        var runs = await Trials.RunAsync(seeds, async seed =>
        {
            bool met = false;
            double Solve(int level, InputSample y)
            {
                bool isInBand = y["a"] is > 0.5 and < 0.505;
                met |= isInBand && level == 0;
                return y["z"]
                    + (isInBand ? 30 : 0)
                    + (level == 0 ? 3 * Math.Sin(900 * y["z"]) : 0)
                    + 0.05 * Math.Pow(0.25, level) * (1 + y["z"]);
            }

            var options = Options with { Tolerance = Tolerance, Seed = seed, Threads = 1 };
            return (Result: await Problems.EstimateAsync(Solve, options), Met: met);
        });
        MlmcResult[] warned = [.. runs.Where(run => run.Met).Select(run => run.Result)];
        int wrong = warned.Count(result => result.Converged && Math.Abs(result.Mean - 0.15) > 2 * Tolerance);
        TestContext.Out.WriteLine($"{warned.Length} of {seeds} runs met the band on level 0, and {wrong} are wrong");
        Assert.That(warned, Has.Length.AtLeast(seeds / 4));
        Assert.That(wrong, Is.AtMost(0.02 * warned.Length));
    }

    [Test]
    public async Task NewBaseTakesOverOnlyWithItsWarmUp()
    {
        var model = FailingOn(sample => sample is { IsUnpaired: true, Index: 3 });
        var failure = await Assert.ThrowsAsync<SampleFailedException>(() =>
            Mlmc.EstimateAsync(model, Options with { Threads = 1 })
        );
        Assert.That(failure.PartialResult.Levels.Select(level => level.IsLeftOut), Has.All.False);
    }

    [Test]
    public async Task LargerWarmUpOnResumingKeepsTheBase()
    {
        using var directory = new ScratchDirectory();
        var options = Options with { RunDirectory = directory.Path };
        var first = await Problems.EstimateAsync(Problems.Unresolved, options);
        var resumed = await Problems.EstimateAsync(Problems.Unresolved, options with { WarmUp = [5000, 10, 3] });
        Assert.That(first.Levels[0].IsLeftOut);
        Assert.That(resumed.Levels[0].Samples, Is.EqualTo(first.Levels[0].Samples));
    }

    [Test]
    public async Task BudgetHoldsTheWarmUpOfANewBase()
    {
        var options = Options with { Tolerance = null, WarmUp = [5000, 30, 30], MaxWork = 16_000 };
        var result = await Problems.EstimateAsync(Problems.Unresolved, options);
        Assert.That(result.TotalWork, Is.AtMost(16_000));
    }

    [Test]
    public async Task WorkCountsEverySolve()
    {
        long work = 0;
        var counter = new SamplingCounter(() => work);
        var result = await Mlmc.EstimateAsync(
            Model(level => Interlocked.Add(ref work, (long)EllipticProblem.Work(level))),
            Options,
            counter
        );
        Assert.That(result.TotalWork, Is.EqualTo((double)counter.Count));
        Assert.That(
            result.Levels.Sum(level => level.Samples * level.WorkPerSample),
            Is.EqualTo((double)counter.Count).Within(1e-6)
        );
        Assert.That(result.ToString(), Does.Contain("(left out)").And.Contain("fitted)"));
    }

    [Test]
    public async Task InterruptedRunEndsWithTheSameBits()
    {
        using var directory = new ScratchDirectory();
        MlmcResult result;
        int runs = 0;
        do
        {
            using var source = new CancellationTokenSource();
            int solves = 0;
            var model = Model(_ =>
            {
                if (Interlocked.Increment(ref solves) == 50)
                {
                    source.Cancel();
                }
            });
            var options = Options with { RunDirectory = directory.Path, Threads = 1 + runs++ % 3 };
            result = await Mlmc.EstimateAsync(model, options, null, source.Token);
        } while (result.StopReason == StopReason.Cancelled && runs < 100);

        Assert.That((runs > 5, result.Levels[0].IsLeftOut), Is.EqualTo((true, true)));
        Assert.That(result.Bits(), Is.EqualTo((await Mlmc.EstimateAsync(Model(_ => { }), Options)).Bits()));
    }

    [Test]
    public async Task FailedFitPointIsNamedAndCanBeSkipped()
    {
        var model = FailingOn(sample => sample is { IsUnpaired: true, IsFitPoint: true, Index: 5 });
        var failure = await Assert.ThrowsAsync<SampleFailedException>(() => Mlmc.EstimateAsync(model, Options));
        Assert.That(failure.Message, Does.Contain("level 1 alone, fit point 5"));

        var result = await Mlmc.EstimateAsync(model, Options with { SamplesToSkip = [failure.Sample] });
        Assert.That((result.Converged, result.Levels[1].SkippedSamples), Is.EqualTo((true, 1)));
        Assert.That(result.Kinds(), Has.Member(WarningKind.SkippedSamples));
        Assert.That(result.Mean, Is.EqualTo(Problems.UnresolvedMean).Within(0.02));
    }

    private static MlmcModel Model(Action<int> onSolve) => MlmcModel.Create(Problems.Inputs, (level, y) =>
        {
            onSolve(level);
            return Problems.Unresolved(level, y);
        });

    private static MlmcModel FailingOn(Func<SampleId?, bool> fails) =>
        MlmcModel.Create(
            Problems.Inputs,
            new FunctionSolver<double>(
                (level, y, context) =>
                    fails(context.Sample)
                        ? throw new InvalidOperationException("It diverged.")
                        : Problems.Unresolved(level, y)
            ),
            Quantity.Scalar<double>("value", value => value)
        );
}
