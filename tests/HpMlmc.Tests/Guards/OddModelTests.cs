using HpMlmc.Statistics;

namespace HpMlmc.Tests;

public class OddModelTests
{
    [Test]
    public async Task HugeOffsetKeepsTheDeviation()
    {
        var result = await Problems.EstimateAsync((_, y) => 1e12 + (y["a"] < 0.5 ? -1 : 1), Problems.Options(0.02));
        Assert.That(result.StandardDeviation, Is.EqualTo(1).Within(1e-3));
        Assert.That(result.Mean, Is.EqualTo(1e12).Within(0.04));
        Assert.That(result.Converged);
    }

    [TestCase(1000, 1)]
    [TestCase(-3.4171182, 1)]
    [TestCase(0, 1e-30)]
    [TestCase(0, 1e30)]
    public async Task OffsetAndUnitChangeNoCount(double offset, double unit)
    {
        var plain = await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.05));
        var changed = await Problems.EstimateAsync(
            (level, y) => offset + unit * Problems.Solve(level, y),
            Problems.Options(0.05 * unit)
        );
        Assert.That(changed.Counts(), Is.EqualTo(plain.Counts()));
    }

    [Test]
    public async Task QuantityWhoseSquaresUnderflowIsRefused(
        [Values(1e-150, 1e-160, 1e-200)] double unit,
        [Values] bool isRelative,
        [Values] SamplingMethod sampling
    )
    {
        var options = Problems.Options(1) with
        {
            Tolerance = isRelative ? Tolerance.Relative(0.05) : 0.05 * unit,
            Sampling = sampling,
        };
        var refusal = await Caught.Async<MlmcException>(() =>
            Problems.EstimateAsync((level, y) => unit * Problems.Solve(level, y), options)
        );
        Assert.That(refusal.Message, Does.Contain("'Q' is too small for a double"));
        Assert.That(refusal.PartialResult.StatisticalError, Is.GreaterThan(unit));
    }

    [Test]
    public async Task VarianceWhoseSquaresUnderflowHasNoErrorOfZero()
    {
        const double Unit = 1e-100;
        static double Solve(int level, InputSample y) => Unit * Problems.Solve(level, y);
        var options = Problems.Options(0.1 * Unit);
        var result = await Problems.EstimateAsync(Solve, options);
        Assert.That(result.Mean / Unit, Is.EqualTo(EllipticProblem.Mean).Within(0.2));
        Assert.That(result.Quantities[0].VarianceEstimate.Interval.Contains(EllipticProblem.Variance * Unit * Unit));
        Assert.That(result.Warnings.Single().Message, Does.Contain("Give the quantity a smaller unit"));

        var refusal = await Caught.Async<MlmcException>(() =>
            Problems.EstimateAsync(Solve, options with { Statistics = [Statistic.Variance(Tolerance.Relative(0.1))] })
        );
        Assert.That(refusal.Message, Does.Contain("variance of 'Q' is too small for a double"));
    }

    [Test]
    public async Task ModelThatIsAlwaysZeroDoesNotConverge([Values] SamplingMethod sampling)
    {
        var result = await Problems.EstimateAsync((_, _) => 0, Problems.Options(0.1) with { Sampling = sampling });
        Assert.That((result.StopReason, result.Mean), Is.EqualTo((StopReason.NoVariation, 0.0)));
        Assert.That(result.Message, Does.Contain($"3/{result.Levels[0].Samples}"));
    }

    [Test]
    public async Task RelativeToleranceOnAZeroMeanEnds([Values] SamplingMethod sampling)
    {
        var result = await Problems.EstimateAsync(
            (level, y) => y["z"] * (1 + Math.Pow(0.25, level)),
            Problems.Options(1) with
            {
                Tolerance = Tolerance.Relative(0.01),
                Sampling = sampling,
            }
        );
        Assert.That(result.StopReason, Is.EqualTo(StopReason.MeanIsZero));
    }

    [TestCase(0.01)]
    [TestCase(1e-4, Explicit = true, Category = "Slow")]
    public async Task BiasThatDoesNotShrinkIsNeverConverged(double drift)
    {
        var results = await Trials.RunAsync(200, seed =>
            Problems.EstimateAsync((level, y) => y["z"] + level * drift * (0.5 + y["a"]), Problems.Options(0.1, seed))
        );
        Assert.That(results.Where(result => result.Converged).Take(1), Is.Empty);
        Assert.That(results[0].StopReason, Is.EqualTo(StopReason.BiasNotShrinking));
        Assert.That(results[0].Kinds(), Does.Contain(WarningKind.SlowBiasDecay));
    }

    [TestCase(1)]
    [TestCase(2)]
    [TestCase(3)]
    public async Task RunningOutOfLevelsIsNotConvergence(int levels)
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.05) with { MaxLevels = levels });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.OutOfLevels));
        Assert.That(result.StatisticalError, Is.AtMost(0.025));

        // One ratio of 1/4 may be chance, so the bound allows for a ratio of a little over 1/2, which leaves 3 times as
        // much.
        double bias = EllipticProblem.Mean - EllipticProblem.LevelMeans[..3].Sum();
        Assert.That(result.BiasEstimate, levels < 3 ? Is.Null : Is.InRange(bias, 4 * bias));
    }

    [Test]
    public async Task ThreeLevelsThatShrinkAreEnough([Values(0.5, 0.25, 0.01)] double ratio)
    {
        var results = await Trials.RunAsync(10, seed =>
            Problems.EstimateAsync(
                (level, y) => y["z"] + 0.02 * Math.Pow(ratio, level) * (0.5 + y["a"]),
                Problems.Options(0.05, seed) with
                {
                    MaxLevels = 3,
                }
            )
        );
        Assert.That(results.Where(result => !result.Converged).Take(1), Is.Empty);
    }

    [Test]
    public async Task EventBesideAnotherQuantityIsSearchedFor()
    {
        var solver = new FunctionSolver<double>((level, y, _) => y["z"] + Math.ScaleB(0.05 * y["a"], -level));
        var quantities = new Quantities<double>
        {
            { "mean", q => q, 0.5 },
            { "failure", q => q > 2.3263 ? 1 : 0, 0.004 },
        };
        var results = await Trials.RunAsync(10, seed =>
            Mlmc.EstimateAsync(MlmcModel.Create(Problems.Inputs, solver, quantities), new() { Seed = seed })
        );
        Assert.That(results.Select(result => result["failure"].Mean), Has.All.EqualTo(0.01).Within(0.008));
    }

    [Test]
    public async Task WrongStatedDecayIsTestedEvenUnderNoise()
    {
        var solver = new FunctionSolver<double>(
            (level, y, _) => y["z"] + 0.2 * Math.Pow(0.8, level) + Math.ScaleB(y["a"] - 0.5, -level),
            levels: 16
        )
        {
            BiasDecay = 0.25,
        };
        var results = await Trials.RunAsync(50, seed =>
            Mlmc.EstimateAsync(
                Problems.Inputs,
                solver,
                Quantity.Scalar<double>("Q", value => value),
                new() { Tolerance = 0.05, Seed = seed }
            )
        );

        // In about one run in fifty the noise happens to bear the statement out.
        Assert.That(
            results.Count(result => result.Kinds().Contains(WarningKind.StatedDecayContradicted)),
            Is.AtLeast(47)
        );
    }

    [Test]
    public async Task StatedDecayIsUsedAndSaidSo()
    {
        var solver = new FunctionSolver<double>((level, y, _) => Problems.Solve(level, y)) { BiasDecay = 0.25 };
        var result = await Mlmc.EstimateAsync(
            Problems.Inputs,
            solver,
            Quantity.Scalar<double>("Q", value => value),
            new() { Tolerance = 0.05 }
        );
        Assert.That(
            (result.Converged, result.Quantities[0].BiasDecay, result.Quantities[0].BiasDecayIsStated),
            Is.EqualTo((true, 0.25, true))
        );
    }

    [Test]
    public async Task CoarseValueOfAnotherDistributionIsReported()
    {
        var model = MlmcModel.Coupled(
            (level, random) =>
                random.NextNormal() is var z
                    ? (z + Math.Pow(0.25, level), z + 1.5 * Math.Pow(0.25, level - 1))
                    : default
        );
        var result = await Mlmc.EstimateAsync(model, Problems.Options(0.02) with { WarmUp = [1000] });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.InconsistentLevels));
        Assert.That(result.Kinds(), Does.Contain(WarningKind.InconsistentLevels));
    }

    [Test]
    public async Task UncoupledLevelsAreReported()
    {
        var result = await Mlmc.EstimateAsync(
            MlmcModel.Coupled((_, random) => (random.NextNormal(), random.NextNormal())),
            Problems.Options(0.1) with
            {
                MaxLevels = 4,
            }
        );
        Assert.That(
            result.Kinds(),
            Does.Contain(WarningKind.VarianceNotDecaying).And.Contain(WarningKind.LevelNotWorthwhile)
        );
    }
}
