using MathNet.Numerics.Statistics;

namespace HpMlmc.Tests;

public class VarianceTests
{
    [TestCase(SamplingMethod.MonteCarlo, 0.15, 100)]
    [TestCase(SamplingMethod.MonteCarlo, 5e-2, 200, Explicit = true, Category = "Slow")]
    [TestCase(SamplingMethod.MonteCarlo, 2e-2, 200, Explicit = true, Category = "Slow")]
    [TestCase(SamplingMethod.QuasiMonteCarlo, 2e-2, 200, Explicit = true, Category = "Slow")]
    public async Task ReportedErrorIsTheScatter(SamplingMethod sampling, double tolerance, int seeds)
    {
        var results = await Trials.RunAsync(seeds, seed =>
            Mlmc.EstimateAsync(
                Problems.Elliptic,
                Problems.Options(tolerance, seed) with
                {
                    Sampling = sampling,
                    MaxLevels = 5,
                    Algorithm = MlmcAlgorithm.FixedLevels,
                    Threads = 1,
                }
            )
        );
        StatisticEstimate[] variances = [.. results.Select(result => result.Quantities[0].VarianceEstimate)];
        StatisticEstimate[] deviations = [.. results.Select(result => result.Quantities[0].StandardDeviationEstimate)];
        double Ratio(StatisticEstimate[] some) =>
            some.Rms(one => one.StatisticalError) / some.Select(one => one.Value).StandardDeviation();
        TestContext.Out.WriteLine(
            $"Reported over scatter: {Ratio(variances):F2} for the variance, {Ratio(deviations):F2} for the deviation; "
                + $"{variances.Count(one => one.Interval.Contains(EllipticProblem.Variance))} intervals cover"
        );
        Assert.That(new[] { Ratio(variances), Ratio(deviations) }, Has.All.EqualTo(1).Within(0.2));
        Assert.That(variances.Count(one => one.Interval.Contains(EllipticProblem.Variance)), Is.AtLeast(0.9 * seeds));
    }

    [TestCase(false, SamplingMethod.MonteCarlo, 0.05, 20)]
    [TestCase(true, SamplingMethod.MonteCarlo, 0.025, 20)]
    [TestCase(false, SamplingMethod.QuasiMonteCarlo, 0.02, 20)]
    [TestCase(false, SamplingMethod.MonteCarlo, 0.02, 200, Explicit = true, Category = "Slow")]
    public async Task ToleranceOnTheSpreadIsMet(bool ofDeviation, SamplingMethod sampling, double share, int seeds)
    {
        double exact = ofDeviation ? Math.Sqrt(EllipticProblem.Variance) : EllipticProblem.Variance;
        var statistic = ofDeviation
            ? Statistic.StandardDeviation(share * exact)
            : Statistic.Variance(Tolerance.Relative(share));
        var results = await Trials.RunAsync(seeds, seed =>
            Mlmc.EstimateAsync(
                Problems.Elliptic,
                Problems.Options(1, seed) with
                {
                    Tolerance = null,
                    Statistics = [statistic],
                    Sampling = sampling,
                    Threads = 1,
                }
            )
        );
        StatisticEstimate[] estimates =
        [
            .. results.Select(result =>
                ofDeviation ? result.Quantities[0].StandardDeviationEstimate : result.Quantities[0].VarianceEstimate
            ),
        ];
        double rmse = estimates.Rms(estimate => estimate.Value - exact) / (share * exact);
        TestContext.Out.WriteLine($"RMSE {rmse:F2} of the tolerance\n{results[0]}");
        Assert.That(results.Where(result => !result.Converged).Take(1), Is.Empty);
        Assert.That(estimates.All(estimate => estimate.Converged && estimate.Error <= estimate.Tolerance));
        Assert.That(estimates[0].Tolerance, Is.EqualTo(share * exact).Within(5).Percent);
        Assert.That(rmse, Is.InRange(0.2, 1));
    }

    [Test]
    public async Task ErrorIsTheJackknifesOfTheSamplesThemselves()
    {
        // The level below is constant, so the error is level 1's alone. Its samples arrive in several blocks.
        const int Count = 1003;
        static (double Fine, double Coarse) Pair(double z) => (Math.Exp(z / 2), z);
        List<double> draws = [];
        var model = MlmcModel.Coupled(
            (level, random) =>
            {
                draws.AddRange(level == 1 && draws.Count < Count ? [random.NextNormal()] : []);
                return level == 0 ? (0, 0) : Pair(draws[^1]);
            }
        );
        var result = await Mlmc.EstimateAsync(model, new() { PilotSamples = [100_000, Count], Threads = 1 });

        double Without(int left) =>
            draws.Where((_, i) => i != left).Select(Pair).ToArray() is var rest
                ? rest.Select(pair => pair.Fine).Variance() - rest.Select(pair => pair.Coarse).Variance()
                : 0;
        double jackknife = Math.Sqrt((Count - 1) * Enumerable.Range(0, Count).Select(Without).PopulationVariance());

        // The error model adds the doubt in a variance from so many samples, by the correction's kurtosis.
        double doubt = Math.Sqrt(1 + (result.Levels[1].Kurtosis - 1) / Count);
        Assert.That(result.Quantities[0].VarianceEstimate.Value, Is.EqualTo(Without(-1)).Within(1e-12));
        Assert.That(
            result.Quantities[0].VarianceEstimate.StatisticalError,
            Is.EqualTo(doubt * jackknife).Within(0.1).Percent
        );
    }

    [Test]
    public async Task VarianceBelowItsErrorSaysSo()
    {
        // The coarse level scatters a hundred times as much as the finer ones.
        var results = await Trials.RunAsync(10, seed =>
            Problems.EstimateAsync(
                (level, y) => y["z"] * (level == 0 ? 1 : 0.01),
                Problems.Options(0.1, seed) with
                {
                    MaxLevels = 2,
                    FinestLevelIsTruth = true,
                }
            )
        );
        var negative = results.First(result => result.Quantities[0].VarianceEstimate.Value < 0);
        Assert.That(negative.Quantities[0].VarianceIsUnresolved);
        Assert.That(negative.Kinds(), Does.Contain(WarningKind.UnresolvedVariance));
        Assert.That(
            negative.ToString(),
            Does.Contain("variance -").And.Contain("cannot be told from zero").And.Not.Contain("standard deviation")
        );
        Assert.That(negative.Quantities[0].StandardDeviationEstimate.Interval.Contains(0.01));
    }

    [Test]
    public async Task AntitheticCouplingKeepsTheMeanAndWithholdsTheVariance([Range(0, 4)] int seed)
    {
        // The square of an inner mean of 2^l normal values. The coarse value averages the squares of its two halves.
        var model = MlmcModel.Coupled(
            (level, random) =>
            {
                double scale = Math.Sqrt(2.0 / (1 << level)),
                    first = scale * random.NextNormal(),
                    second = scale * random.NextNormal();
                return (Math.Pow((first + second) / 2, 2), (first * first + second * second) / 2);
            }
        );
        var options = Problems.Options(0.05, seed);
        var result = await Mlmc.EstimateAsync(model, options);
        Assert.That((result.Converged, result.Variance), Is.EqualTo((true, double.NaN)));
        Assert.That(result.Mean, Is.Zero.Within(0.1));
        Assert.That(result.Kinds(), Does.Contain(WarningKind.VarianceWithheld));
        Assert.That(
            (await Mlmc.EstimateAsync(model, options with { Statistics = [Statistic.Variance(0.5)] })).StopReason,
            Is.EqualTo(StopReason.InconsistentLevels)
        );
    }

    [Test]
    public async Task DeclaredAntitheticCouplingWithholdsAllButTheMean()
    {
        // Both sides are averaged, so no comparison of them could show that their variance is not the quantity's.
        var model = MlmcModel.Coupled(
            (level, random) =>
                random.NextNormal() is var x ? (x + Math.Pow(0.25, level), x + Math.Pow(0.25, level - 1)) : default
        );
        var options = Problems.Options(0.1) with { Statistics = [Statistic.Quantile(0.5)] };
        var result = await Mlmc.EstimateAsync(model.AsAntithetic(), options);
        Assert.That(
            (result.Converged, result.Variance, result.Statistics[0].Value),
            Is.EqualTo((true, double.NaN, double.NaN))
        );
        Assert.That((await Mlmc.EstimateAsync(model, options)).Variance, Is.EqualTo(1).Within(0.3));
        Assert.That(Problems.Elliptic.AsAntithetic, Throws.InvalidOperationException);
    }

    [Test]
    public async Task OrdinaryCouplingKeepsItsVariance([Values] bool digital)
    {
        var results = await Trials.RunAsync(20, seed => Mlmc.EstimateAsync(
                digital ? Problems.Digital : Problems.European,
                new()
                {
                    Tolerance = digital ? 2 : 0.4,
                    Seed = seed,
                    WorkPerLevel = level => 1 << (2 * level),
                }
            ));
        Assert.That(results.SelectMany(result => result.Kinds()), Has.None.EqualTo(WarningKind.VarianceWithheld));
    }

    [Test]
    public Task StatisticOfAnUnknownQuantityIsRefused() =>
        Assert.ThatAsync(
            () => Mlmc.EstimateAsync(Problems.Elliptic, new() { Statistics = [Statistic.Variance(1).Of("lift")] }),
            Throws.ArgumentException.With.Message.Contains("'lift'")
        );
}
