using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Weighting;

/// <summary>Cheap models that are no finer meshes get weights, or are left out.</summary>
public class WeightTests : ScratchFixture
{
    private static readonly ModelList WrongScale = ModelList.WrongScale with { Tolerance = 0.02 };

    [TestCase(nameof(ModelList.ShortColumn), 270, 3)]
    [TestCase(nameof(ModelList.Chain), 430, 10)]
    [TestCase(nameof(ModelList.ShortColumn), 270, 100, Explicit = true, Category = "Slow")]
    [TestCase(nameof(ModelList.WrongScale), 800, 100, Explicit = true, Category = "Slow")]
    [TestCase(nameof(ModelList.Chain), 430, 100, Explicit = true, Category = "Slow")]
    public async Task ErrorIsTrueAndWorkIsSmall(string name, double mostWork, int seeds)
    {
        var list = ModelList.Named(name);
        var results = await Trials.RunAsync(seeds, seed => Mlmc.EstimateAsync(list.Model, list.Options(seed)));
        double rmse = results.Rms(result => result.Mean - list.Mean) / list.Tolerance;
        double covered = results.Count(result => result.Interval.Contains(list.Mean)) / (double)seeds;
        double work = results.Average(result => result.TotalWork);
        TestContext.Out.WriteLine($"| {name} | {rmse:F2} | {covered:P0} | {work:F0} |");
        Assert.That(results.Where(result => !result.Converged), Is.Empty);
        Assert.That((rmse <= 1, covered >= 0.9, work <= mostWork), Is.EqualTo((true, true, true)));
        Assert.That(
            results.Count(result => Math.Abs(result.Mean - list.Mean) > 2 * list.Tolerance),
            Is.AtMost(0.02 * seeds)
        );
    }

    [Test]
    public async Task ResultShowsTheWeightAndTheModelThatDoesNotPay()
    {
        var result = await Mlmc.EstimateAsync(
            WrongScale.Model,
            WrongScale.Options() with
            {
                Statistics = [Statistic.Variance(0.03)],
            }
        );
        Assert.That(result.Levels.Select(level => level.IsLeftOut), Is.EqualTo(new[] { false, true, false }));
        Assert.That(result.Levels[0].Weight, Is.EqualTo(-1.0 / 40).Within(10).Percent);
        Assert.That(result.Levels[0].Mean + result.Levels[2].Mean, Is.EqualTo(result.Mean).Within(1e-12));
        Assert.That(result.Mean, Is.EqualTo(WrongScale.Mean).Within(0.04));
        Assert.That(result.Variance, Is.EqualTo(1 - 2 / Math.PI + 0.005).Within(0.06));
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(result.ToString(), Does.Contain("level 0 has the weight -0.02"));
        Assert.That(
            result.History.Select(iteration => iteration.Reason),
            Has.Some.EndsWith("the levels that pay: 0, 2")
        );
    }

    [Test]
    public async Task FinestStandsAloneWhereNoModelPays()
    {
        var list = WrongScale with
        {
            Solve = (level, y) => level < 2 ? 3 * y.Values[20 + level] : Math.Sin(5 * y.Values[..20].ToArray().Sum()),
            Tolerance = 0.03,
        };
        var result = await Mlmc.EstimateAsync(list.Model, list.Options());
        Assert.That(result.Levels.Select(level => level.IsLeftOut), Is.EqualTo(new[] { true, true, false }));
        Assert.That(result.Interval.Contains(0));

        var finest = list with { Solve = (_, y) => list.Solve(2, y), Work = [1] };
        var alone = await Trials.RunAsync(30, seed => Mlmc.EstimateAsync(finest.Model, finest.Options(seed)));
        var listed = await Trials.RunAsync(30, seed => Mlmc.EstimateAsync(list.Model, list.Options(seed)));
        Assert.That(listed.Sum(one => one.TotalWork), Is.LessThan(1.2 * alone.Sum(one => one.TotalWork)));
    }

    [Test]
    public async Task TwoFormulasServeBelowMeshes([Range(0, 2)] int seed)
    {
        double Solve(int level, InputSample y) =>
            level switch
            {
                0 => WrongScale.Solve(0, y),
                1 => 100 * (WrongScale.Solve(2, y) + 0.05 * y.Values[2]),
                _ => WrongScale.Solve(2, y) + Math.Pow(0.25, level - 2) * (0.2 + 0.1 * y.Values[1]),
            };
        var options = new MlmcOptions
        {
            Tolerance = 0.02,
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = level => level < 2 ? Math.Pow(10, level - 3) : Math.Pow(4, level - 2),
            MaxWork = 20_000,
            Seed = seed,
        };
        var result = await Mlmc.EstimateAsync(WrongScale.Inputs, Solve, options);
        Assert.That(
            (result.Converged, result.Interval.Contains(WrongScale.Mean)),
            Is.EqualTo((true, true)),
            result.ToString
        );
    }

    [Test]
    public async Task SmallBudgetStillBuysTheWeight()
    {
        var list = WrongScale with { Solve = (level, y) => WrongScale.Solve(2 * level, y), Work = [0.001, 1] };
        var results = await Trials.RunAsync(10, seed =>
            Mlmc.EstimateAsync(list.Model, list.Options(seed) with { MaxWork = 100 })
        );

        // The solver alone would have an error of 0.06.
        Assert.That(results.Rms(result => result.Mean - list.Mean), Is.LessThan(0.03));
        Assert.That(results.Select(result => result.TotalWork), Has.All.AtMost(100));
    }

    [Test]
    public async Task EventThatAProportionalModelLacksIsLookedFor()
    {
        double Solve(int level, InputSample y) =>
            level == 0 ? WrongScale.Solve(0, y) : (7 - WrongScale.Solve(0, y)) / 40 + (y.Values[0] > 2.0537 ? 2 : 0);
        var list = WrongScale with { Solve = Solve, Work = [0.001, 1], Tolerance = 0.01 };
        var results = await Trials.RunAsync(20, seed => Mlmc.EstimateAsync(list.Model, list.Options(seed)));
        Assert.That(results.Select(result => result.Mean), Has.All.EqualTo(list.Mean + 0.04).Within(0.025));
    }

    [Test]
    public async Task HandbookFormulaServesBelowMeshesWhoseBiasIsExtrapolated()
    {
        double Solve(int level, InputSample y) =>
            level == 0 ? WrongScale.Solve(0, y) : WrongScale.Solve(2, y) * (1 + 0.2 * Math.Pow(0.25, level));
        var options = new MlmcOptions
        {
            Tolerance = 0.02,
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = level => level == 0 ? 1e-3 : Math.Pow(4, level),
        };
        var result = await Mlmc.EstimateAsync(WrongScale.Inputs, Solve, options);
        Assert.That((result.Converged, result.Interval.Contains(WrongScale.Mean)), Is.EqualTo((true, true)));
        Assert.That(result.Levels[0].Weight, Is.EqualTo(-1.05 / 40).Within(10).Percent);
    }

    [Test]
    public async Task EachQuantityHasItsOwnWeightAndAFieldCrossesTheLevelThatIsLeftOut()
    {
        var model = MlmcModel.Create(
            WrongScale.Inputs,
            new FunctionSolver<(int Level, double Value)>((level, y, _) => (level, WrongScale.Solve(level, y)), 3),
            new Quantities<(int Level, double Value)>
            {
                { "flipped", one => one.Level == 0 ? -2 * one.Value : one.Value },
                new Doubling(),
            }
        );
        var result = await Mlmc.EstimateAsync(model, WrongScale.Options());
        Assert.That(
            result.Quantities.Select(one => one.Levels[0].Weight),
            Is.EqualTo(new[] { 1.0 / 80, -1.0 / 40 }).Within(10).Percent
        );
        Assert.That(result["field"].Means, Has.Length.EqualTo(4).And.All.EqualTo(WrongScale.Mean).Within(0.04));
    }

    [Test]
    public async Task InterruptedRunEndsWithTheSameBits()
    {
        MlmcResult result;
        int runs = 0;
        do
        {
            using var source = new CancellationTokenSource();
            int left = 40 << runs++;
            var model = MlmcModel.Create(WrongScale.Inputs, (level, y) =>
            {
                if (Interlocked.Decrement(ref left) == 0)
                {
                    source.Cancel();
                }

                return WrongScale.Solve(level, y);
            });
            var options = WrongScale.Options() with { RunDirectory = Scratch.Path, Threads = 1 + runs % 3 };
            result = await Mlmc.EstimateAsync(model, options, null, source.Token);
        } while (result.StopReason == StopReason.Cancelled);

        Assert.That(runs, Is.GreaterThan(4));
        Assert.That(
            result.Bits(),
            Is.EqualTo((await Mlmc.EstimateAsync(WrongScale.Model, WrongScale.Options())).Bits())
        );
        Assert.That(Mlmc.Open(Scratch.Path).Levels[0].Weight, Is.EqualTo(result.Levels[0].Weight).And.Negative);
    }

    [TestCase("survey", null, "level 2 alone, survey sample 5")]
    [TestCase("", 0, "level 2 with level 0, sample 5")]
    public async Task FailedSampleIsNamedAndCanBeRepeatedAndSkipped(string design, int? coarse, string told)
    {
        var solver = new FunctionSolver<double>(
            (level, y, context) =>
                context.Sample is { Level: 2, Index: 5 } id
                && (id.Design, id.CoarseLevel) == ((design == "" ? null : design), coarse)
                    ? throw new InvalidOperationException("It diverged.")
                    : WrongScale.Solve(level, y),
            levels: 3
        );
        var model = MlmcModel.Create(WrongScale.Inputs, solver, Quantity.Scalar<double>("Q", value => value));
        var failure = await Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(model, WrongScale.Options()));
        Assert.That(failure.Message, Does.Contain(told));
        Assert.That(
            Mlmc.RunSample(WrongScale.Model, failure.Sample).Fine[0],
            Is.EqualTo(WrongScale.Solve(2, failure.Input))
        );

        var result = await Mlmc.EstimateAsync(model, WrongScale.Options() with { SamplesToSkip = [failure.Sample] });
        Assert.That((result.Converged, result.SkippedSamples), Is.EqualTo((true, 1)));
    }

    [Test]
    public async Task DefaultSamplingGivesNoWeightAndSaysWhatWould()
    {
        var result = await Mlmc.EstimateAsync(
            new RandomInputs { { "z", new Normal(0, 1) } },
            (level, y) => level == 0 ? 7 - 40 * y["z"] : y["z"],
            new()
            {
                Tolerance = 5,
                MaxLevels = 2,
                FinestLevelIsTruth = true,
                WorkPerLevel = level => 1 + 99 * level,
            }
        );
        Assert.That(result.Levels.Select(level => level.Weight), Has.All.EqualTo(1));
        Assert.That(
            result.ToString(),
            Does.Contain("on another scale or with another sign").And.Not.Contain("same random")
        );
    }

    /// <summary>A constant field, with twice the values on each level.</summary>
    private sealed class Doubling : IQuantityOfInterest<(int Level, double Value)>
    {
        public string Name => "field";

        public QuantitySpace GetSpace(int level) =>
            QuantitySpace.Vector([.. Enumerable.Repeat(1.0 / (1 << level), 1 << level)]);

        public void Evaluate(int level, (int Level, double Value) solution, Span<double> values) =>
            values.Fill(solution.Value);

        public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine)
        {
            for (int i = 0; i < fine.Length; i++)
            {
                fine[i] = coarse[i / 2];
            }
        }
    }
}
