using MathNet.Numerics.Statistics;

namespace HpMlmc.Tests;

public class EllipticTests
{
    [Test]
    public async Task PilotReproducesTheTableOfLevels()
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Problems.Options(2e-2) with
            {
                PilotSamples = [100_000, 100_000, 100_000, 100_000, 100_000],
            }
        );
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Pilot));
        foreach (var level in result.Levels)
        {
            double variance = EllipticProblem.LevelVariances[level.Level];
            Assert.That(
                level.Mean,
                Is.EqualTo(EllipticProblem.LevelMeans[level.Level]).Within(4 * Math.Sqrt(variance / level.Samples))
            );
            Assert.That(
                level.Variance,
                Is.EqualTo(variance).Within(4 * variance * Math.Sqrt((level.Kurtosis - 1) / level.Samples))
            );
        }

        // Second order, with work in proportion to 1/h.
        var rates = result.Quantities[0].Diagnostics;
        Assert.That(
            new[] { rates.BiasRate, rates.VarianceRate, rates.WorkRate },
            Is.EqualTo(new[] { 2.0, 4, 1 }).Within(0.05)
        );
        Assert.That(rates.Complexity, Is.EqualTo(ComplexityCase.Optimal));
        Assert.That(rates.LevelsNeeded, Is.EqualTo(5));
        Assert.That(result.Variance, Is.EqualTo(EllipticProblem.Variance).Within(5).Percent);
        Assert.That(result.ProjectedWork, Is.GreaterThan(0));
    }

    [TestCase(MlmcAlgorithm.ConfidenceIntervals, 5e-2)]
    [TestCase(MlmcAlgorithm.ConfidenceIntervals, 2e-2, Explicit = true, Category = "Slow")]
    [TestCase(MlmcAlgorithm.FixedLevels, 5e-2, Explicit = true, Category = "Slow")]
    public async Task ErrorIsHonestOver200Seeds(MlmcAlgorithm algorithm, double tolerance)
    {
        var results = await Trials.RunAsync(200, seed =>
            Mlmc.EstimateAsync(
                Problems.Elliptic,
                Problems.Options(tolerance, seed) with
                {
                    Algorithm = algorithm,
                    MaxLevels = algorithm == MlmcAlgorithm.FixedLevels ? 5 : null,
                    Threads = 1,
                }
            )
        );
        double rmse = results.Rms(result => result.Mean - EllipticProblem.Mean);
        double reported =
            results.Rms(result => result.StatisticalError) / results.Select(result => result.Mean).StandardDeviation();
        TestContext.Out.WriteLine(
            $"RMSE {rmse / tolerance:F2} of the tolerance; reported error {reported:F2} of the scatter"
        );
        Assert.That(results.Where(result => !result.Converged).Take(1), Is.Empty);
        Assert.That(rmse, Is.AtMost(tolerance));
        Assert.That(reported, Is.EqualTo(1).Within(0.15));
        Assert.That(results.SelectMany(result => result.Warnings), Is.Empty);
    }

    [TestCase(20)]
    [TestCase(200, Explicit = true, Category = "Slow")]
    public async Task CautionTradesTripsForWork(int seeds)
    {
        // The least work for exact variances on five levels.
        const double tolerance = 2e-2;
        double sum = Enumerable
            .Range(0, 5)
            .Sum(l => Math.Sqrt(EllipticProblem.LevelVariances[l] * EllipticProblem.Work(l) * (l > 0 ? 1.5 : 1)));
        double least = 4 * sum * sum / (tolerance * tolerance);
        List<(double Trips, double Surplus)> rows = [];
        foreach (double[] zeta in new double[][] { [0], [1, 0.5, 0], [1] })
        {
            var results = await Trials.RunAsync(seeds, seed =>
                Mlmc.EstimateAsync(
                    Problems.Elliptic,
                    Problems.Options(tolerance, seed) with
                    {
                        Zeta = zeta,
                        Threads = 1,
                    }
                )
            );
            rows.Add(
                (
                    results.Average(result => result.History.Count),
                    results.Average(result => result.TotalWork / least - 1)
                )
            );
            TestContext.Out.WriteLine(
                $"ζ {string.Join(' ', zeta)}: {rows[^1].Trips:F1} trips (at most "
                    + $"{results.Max(result => result.History.Count)}), surplus {rows[^1].Surplus:P1} (at most "
                    + $"{results.Max(result => result.TotalWork / least - 1):P1})"
            );
        }

        Assert.That(rows.Select(row => row.Trips), Is.Ordered);
        Assert.That(rows[0].Surplus, Is.GreaterThan(2 * Math.Max(rows[1].Surplus, rows[2].Surplus)));
    }

    [TestCase(SamplingMethod.MonteCarlo)]
    [TestCase(SamplingMethod.QuasiMonteCarlo)]
    public async Task ThreadsChangeNoBit(SamplingMethod sampling)
    {
        var results = await Trials.RunAsync(3, i =>
            Mlmc.EstimateAsync(
                Problems.Elliptic,
                Problems.Options(1e-2) with
                {
                    Threads = i * i + 1,
                    Sampling = sampling,
                }
            )
        );
        Assert.That(results.Select(Problems.Bits).Distinct().Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task NeighbouringSeedsShareNoSample()
    {
        var seen = new System.Collections.Concurrent.ConcurrentBag<double>[] { [], [] };
        await Trials.RunAsync(2, seed => Problems.EstimateAsync(
                (level, y) =>
                {
                    seen[seed].Add(y["a"]);
                    return Problems.Solve(level, y);
                },
                Problems.Options(0.1, 7 + seed)
            ));
        Assert.That(seen[0], Has.Count.GreaterThan(1000));
        Assert.That(seen[0].Intersect(seen[1]), Is.Empty);
    }

    [Test]
    public async Task SeveralQuantitiesEachMeetTheirTolerance()
    {
        var quantities = new Quantities<double>
        {
            { "plain", value => value, 0.1 },
            { "relative", value => 1000 * value, Tolerance.Relative(0.01) },
            Quantity.Vector<double>("vector", QuantitySpace.Vector(3), value => [value, 7, -value]),
        };
        var solver = Problems.Solver;
        var result = await Mlmc.EstimateAsync(
            MlmcModel.Create(Problems.Inputs, solver, quantities),
            new() { Tolerance = 0.2 }
        );
        Assert.That(result.Converged, "A constant entry must not block convergence.");
        Assert.That(result["relative"].Error, Is.InRange(10, 0.01 * result["relative"].Mean));
        Assert.That(result["relative"].Mean, Is.EqualTo(1000 * EllipticProblem.Mean).Within(2).Percent);
        Assert.That(result["vector"].Means, Is.EqualTo(new[] { result.Mean, 7, -result.Mean }).Within(1e-12));
        Assert.That(
            result["vector"].Variances,
            Is.EqualTo(new[] { EllipticProblem.Variance, 0, EllipticProblem.Variance }).Within(10).Percent
        );
    }
}
