using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Risk;

public class RiskTests
{
    private static MlmcOptions Asking(params Statistic[] statistics) =>
        new() { Statistics = statistics, WorkPerLevel = EllipticProblem.Work };

    [Test]
    public async Task EventThatIsNeverSeenGetsAnUpperBound([Values] bool isConstant)
    {
        var result = await Problems.EstimateAsync(
            (level, y) => isConstant ? 0 : Problems.Solve(level, y),
            Asking(Statistic.ProbabilityAbove(1e4, 1e-3))
        );
        var probability = result.Statistics.Single();
        Assert.That((result.Converged, probability.Value, probability.Interval.Lower), Is.EqualTo((true, 0.0, 0.0)));

        // No less than the rule of three gives.
        Assert.That(probability.Interval.Upper, Is.InRange(3.0 / result.Levels[0].Samples, 2e-3));
        Assert.That(result.ToString(), Does.Contain("probability above 10000: at most"));
    }

    [TestCase(2, StopReason.OutOfReach)]
    [TestCase(1 - 1e-4, StopReason.Converged)]
    public async Task RelativeToleranceGivesUpOnlyOnAnEventThatIsNeverSeen(double threshold, StopReason reason)
    {
        var result = await Problems.EstimateAsync(
            (_, y) => y["a"],
            Asking(Statistic.ProbabilityAbove(threshold, Tolerance.Relative(0.3))) with
            {
                MaxLevels = 1,
                FinestLevelIsTruth = true,
            }
        );
        Assert.That(result.StopReason, Is.EqualTo(reason));
    }

    [Test]
    public async Task ProbabilityWithNoToleranceOwnsUpToWhatMayStillCross()
    {
        // The exact probability is a half, and no level gets near the threshold.
        var result = await Problems.EstimateAsync(
            (level, y) => 1 + 0.01 * y["z"] - Math.Pow(0.25, level),
            Asking(Statistic.ProbabilityAbove(1)) with
            {
                PilotSamples = [1000, 500, 200],
            }
        );
        Assert.That((result.Statistics[0].Value, result.Statistics[0].Interval.Contains(0.5)), Is.EqualTo((0, true)));
    }

    [Test]
    public async Task QuantityWithNoMeanHasProbabilities()
    {
        var results = await Trials.RunAsync(4, seed =>
            Problems.EstimateAsync(
                (level, y) => Math.Tan(Math.PI * (y["a"] - 0.5)) * (1 + Math.Pow(0.25, level + 1)),
                Asking(Statistic.ProbabilityAbove(1, 0.02)) with
                {
                    Seed = seed,
                }
            )
        );
        Assert.That(results.Select(result => result.Converged), Has.All.True);

        Assert.That(results.Select(result => result.Statistics[0].Value), Has.All.EqualTo(0.25).Within(0.04));
    }

    [Test]
    public async Task EventThatLevel0NeverMeetsIsFound()
    {
        // Level 0 is too coarse to pass the threshold at all.
        var results = await Trials.RunAsync(4, seed =>
            Problems.EstimateAsync(
                (level, y) => level == 0 ? y["a"] / 2 : y["a"] - Math.Pow(0.1, level + 1),
                Asking(Statistic.ProbabilityAbove(0.95, 0.01)) with
                {
                    Seed = seed,
                }
            )
        );
        Assert.That(results.Select(result => result.Statistics[0].Value), Has.All.EqualTo(0.05).Within(0.02));
    }

    [Test]
    public async Task QuantilesNeverCrossAndProbabilitiesStayInRange(
        [Values] SamplingMethod sampling,
        [Range(0, 1)] int seed
    )
    {
        // Few samples of large corrections make the multilevel distribution function fall in many places.
        Statistic[] quantiles = [.. Enumerable.Range(1, 49).Select(i => Statistic.Quantile(i / 50.0))];
        Statistic[] probabilities = [.. Enumerable.Range(-8, 17).Select(i => Statistic.ProbabilityAbove(i / 2.0))];
        var result = await Problems.EstimateAsync(
            (level, y) => y["z"] + Math.ScaleB(8 * y["a"] - 4, -level),
            Asking([.. quantiles, .. probabilities]) with
            {
                PilotSamples = [70, 40, 5],
                Sampling = sampling,
                Seed = seed,
            }
        );
        var function = result.Quantities[0].Distribution.Points;
        Assert.That(result.Statistics.Take(49).Select(estimate => estimate.Value), Is.Ordered);
        Assert.That(result.Statistics.Skip(49).Select(estimate => estimate.Value), Is.Ordered.Descending);
        Assert.That(function.Select(point => point.Probability.Value), Is.Ordered);
        Assert.That(
            result
                .Statistics.Skip(49)
                .Concat(function.Select(point => point.Probability))
                .SelectMany(estimate => new[] { estimate.Value, estimate.Interval.Lower, estimate.Interval.Upper }),
            Has.All.InRange(0, 1)
        );
    }

    [Test]
    public async Task OnOneLevelTheFiguresAreTheSamplesOwn()
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Asking(
                Statistic.Quantile(0.9),
                Statistic.Cvar(0.9),
                Statistic.ProbabilityAbove(5),
                Statistic.ProbabilityBelow(5)
            ) with
            {
                PilotSamples = [1000],
            }
        );
        double[] values =
        [
            .. Enumerable.Range(0, 1000).Select(i => Problems.Solve(0, Problems.Inputs.Draw(0, 0, i))).Order(),
        ];
        double[] exact =
        [
            values[899],
            values[900..].Average(),
            values.Count(value => value > 5) / 1e3,
            values.Count(value => value < 5) / 1e3,
        ];
        Assert.That(result.Statistics.Select(estimate => estimate.Value), Is.EqualTo(exact).Within(1e-12));
        Assert.That(result.Quantities[0]["CVaR 0.9"], Is.SameAs(result.Statistics[1]));
    }

    [Test]
    public async Task TailThatNoSampleHasReachedClaimsNoError([Values] bool isCvar)
    {
        Statistic Ask(Tolerance tolerance) =>
            isCvar ? Statistic.Cvar(0.9995, tolerance) : Statistic.Quantile(0.9995, tolerance);
        static double Solve(int level, InputSample y) => y["a"] > 0.998 ? 1 + Math.Pow(0.25, level + 2) : 0.01 * y["a"];

        var pilot = await Problems.EstimateAsync(Solve, Asking(Ask(null)) with { PilotSamples = [100, 10, 10] });
        var result = await Problems.EstimateAsync(Solve, Asking(Ask(0.2)));
        Assert.That(pilot.Statistics[0].Error, Is.EqualTo(double.PositiveInfinity));
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Statistics[0].Value, Is.EqualTo(1).Within(0.2));
    }

    [Test]
    public async Task DiscreteQuantityGetsItsOwnValues()
    {
        var inputs = new RandomInputs { { "cracks", new Poisson(3) }, { "z", new Normal(0, 1) } };
        var result = await Mlmc.EstimateAsync(
            inputs,
            (level, y) => Math.Round(y["cracks"] + Math.ScaleB(0.4 * y["z"], -level)),
            Asking(Statistic.Quantile(0.1, 0.1), Statistic.Quantile(0.5, 0.1), Statistic.Quantile(0.87, 0.1))
        );
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Statistics.Select(estimate => estimate.Value), Is.EqualTo(new[] { 1, 3, 5 }));
    }

    [Test]
    public async Task DistributionFunctionMeetsItsTolerance([Values] SamplingMethod sampling)
    {
        var result = await Problems.EstimateAsync(
            (level, y) => Math.Max(y["z"] + Math.ScaleB(y["a"], -2 * level), 0),
            Asking(Statistic.Distribution(0.02)) with
            {
                Sampling = sampling,
            }
        );
        var function = result.Quantities[0].Distribution;
        static double Exact(DistributionPoint point) => point.Value < 0 ? 0 : Normal.CDF(0, 1, point.Value);

        Assert.That((result.Converged, function.Converged, function.Tolerance), Is.EqualTo((true, true, 0.02)));
        Assert.That(function.Error, Is.Positive.And.AtMost(0.02));
        Assert.That(
            function.Points.Select(point => point.Probability.Value),
            Is.EqualTo(function.Points.Select(Exact)).Within(0.04)
        );
        Assert.That(function.Points.Count(point => !point.Probability.Interval.Contains(Exact(point))), Is.AtMost(2));
        Assert.That(
            function.Points.Take(2).Select(point => point.Value),
            Is.EqualTo(new[] { -double.Epsilon, 0 }),
            "The atom is a step."
        );
    }

    [Test]
    public async Task RunUnderWayHasADistributionFunctionOnlyIfAskedForIt([Values] bool isAsked)
    {
        var progress = new Estimates();
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Asking(isAsked ? Statistic.Distribution(0.1) : Statistic.ProbabilityAbove(5, 0.02)),
            progress
        );
        Assert.That(
            progress.Select(one => one.Quantities[0].Distribution is not null),
            Is.Not.Empty.And.All.EqualTo(isAsked)
        );
        Assert.That(result.Quantities[0].Distribution.Points, Is.Not.Empty);
    }

    [Test]
    public async Task SeveralStatisticsShareTheirSolves()
    {
        Statistic[] statistics =
        [
            Statistic.ProbabilityAbove(20, 3e-3),
            Statistic.Quantile(0.95, Tolerance.Relative(0.04)),
            Statistic.Cvar(0.95, 0.8),
        ];
        var together = await Mlmc.EstimateAsync(Problems.Elliptic, Asking(statistics));
        var apart = await Trials.RunAsync(3, i => Mlmc.EstimateAsync(Problems.Elliptic, Asking(statistics[i])));
        Assert.That(together.Statistics.All(estimate => estimate.Converged));
        Assert.That(together.Statistics[1].Tolerance, Is.EqualTo(0.04 * together.Statistics[1].Value).Within(1e-9));
        Assert.That(together.TotalWork, Is.LessThan(apart.Sum(result => result.TotalWork)));
    }

    [Test]
    public async Task RunThatIsCancelledAtOnceHasNoFigures()
    {
        Statistic[] all =
        [
            Statistic.ProbabilityAbove(1, 0.1),
            Statistic.Quantile(0.5, 1),
            Statistic.Cvar(0.5, 1),
            Statistic.Distribution(0.1),
            Statistic.SobolIndices(0.1),
        ];
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, Asking(all), null, new(canceled: true));
        Assert.That(result.Statistics.Select(estimate => estimate.Value), Has.Exactly(7).Items.And.All.NaN);
        Assert.That(result.ToString(), Does.Contain("quantile 0.5 unknown"));
    }

    [Test]
    public async Task BadRequestsNameTheirCause()
    {
        var vector = MlmcModel.Create(
            Problems.Inputs,
            new FunctionSolver<double>((_, y, _) => y["a"]),
            Quantity.Vector<double>("v", QuantitySpace.Vector(2), a => [a, a])
        );
        Assert.That(() => Statistic.Quantile(95), Throws.ArgumentException.With.Message.Contains("0.95 for 95%"));
        Assert.That(
            () => Statistic.SobolIndices(Tolerance.Relative(0.1)),
            Throws.ArgumentException.With.Message.Contains("absolute")
        );
        Assert.That(() => Statistic.Cvar(1), Throws.ArgumentException);
        Assert.That(() => Statistic.ProbabilityAbove(double.NaN), Throws.ArgumentException);
        await Assert.ThatAsync(
            () => Mlmc.EstimateAsync(vector, Asking(Statistic.Quantile(0.5, 1))),
            Throws.ArgumentException.With.Message.Contains("'v' is not one")
        );
    }

    private sealed class Estimates : List<MlmcResult>, IProgress<MlmcProgress>
    {
        public void Report(MlmcProgress value) => AddRange(value.Estimate is null ? [] : [value.Estimate]);
    }
}
