namespace HpMlmc.Tests;

public class BudgetTests
{
    [TestCase("elliptic", 1e4, false, 100)]
    [TestCase("elliptic", 1e4, true, 50)]
    [TestCase("costly", 1e5, false, 100, Explicit = true, Category = "Slow")]
    [TestCase("first order", 3e4, true, 100, Explicit = true, Category = "Slow")]
    [TestCase("elliptic", 1e5, true, 200, Explicit = true, Category = "Slow")]
    [TestCase("elliptic", 1e6, false, 200, Explicit = true, Category = "Slow")]
    [TestCase("costly", 1e7, true, 200, Explicit = true, Category = "Slow")]
    [TestCase("first order", 1e6, false, 200, Explicit = true, Category = "Slow")]
    public async Task ErrorIsNearTheLeastThatTheBudgetAllows(string name, double budget, bool hasTolerance, int seeds)
    {
        // The elliptic problem's corrections fall by 4 a level. The others are 1 + X + h(1 + Z)/2.
        bool isElliptic = name == "elliptic";
        double Work(int level) => isElliptic ? EllipticProblem.Work(level) : Math.Pow(name == "costly" ? 8 : 2, level);
        double Variance(int level) =>
            isElliptic
                ? EllipticProblem.LevelVariances[Math.Min(level, 4)] * Math.Pow(16, Math.Min(4 - level, 0))
                : (level == 0 ? 1 : 0) + Math.Pow(4, -level - 1);
        double Bias(int level) =>
            isElliptic
                ? (EllipticProblem.Mean - EllipticProblem.LevelMeans.Take(level + 1).Sum())
                    * Math.Pow(4, Math.Min(4 - level, 0))
                : Math.Pow(2, -level - 1);
        double least = Enumerable
            .Range(0, 12)
            .Min(finest =>
                double.Hypot(
                    Bias(finest),
                    Enumerable
                        .Range(0, finest + 1)
                        .Sum(l => Math.Sqrt(Variance(l) * (Work(l) + (l > 0 ? Work(l - 1) : 0)) / budget))
                )
            );

        var hierarchy = Honesty.Hierarchies.All.Single(one => one.Name == (isElliptic ? "costly" : name));
        var results = await Trials.RunAsync(seeds, seed => Mlmc.EstimateAsync(
                isElliptic ? Problems.Elliptic : hierarchy.Model,
                new()
                {
                    MaxWork = budget,
                    Tolerance = hasTolerance ? least / 3 : (Tolerance)null,
                    Seed = seed,
                    WorkPerLevel = Work,
                    Threads = 1,
                }
            ));
        double rmse = results.Rms(result => result.Mean - (isElliptic ? EllipticProblem.Mean : hierarchy.Mean));
        TestContext.Out.WriteLine(
            $"RMSE {rmse / least:F2} of the least, on {results.Average(result => result.Levels.Count):F1} levels, "
                + $"in {results.Average(result => result.History.Count):F1} iterations, for "
                + $"{results.Average(result => result.TotalWork) / budget:P0} of the budget"
        );
        Assert.That(rmse, Is.AtMost(1.3 * least));
        Assert.That(results.Select(result => result.StopReason), Has.All.EqualTo(StopReason.WorkBudget));
        Assert.That(results.Max(result => result.TotalWork), Is.AtMost(budget));
    }

    [Test]
    public async Task AmpleBudgetChangesNothing([Values] SamplingMethod sampling)
    {
        var options = Problems.Options(0.05) with { Sampling = sampling };
        var free = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        Assert.That(
            (await Mlmc.EstimateAsync(Problems.Elliptic, options with { MaxWork = 100 * free.TotalWork })).Bits(),
            Is.EqualTo(free.Bits())
        );
    }
}
