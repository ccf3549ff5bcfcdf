using System.Collections.Concurrent;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests;

/// <summary>A stored run takes any new question. The model tends to x + 2z, with standard normal inputs.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class LaterQuestionTests : ScratchFixture
{
    private static readonly double Above1 = Normal.CDF(0, Math.Sqrt(5), -1);

    private readonly ConcurrentBag<(int Level, double X, double Z, double Idle)> _solves = [];

    private MlmcModel Model =>
        MlmcModel.Create(
            new()
            {
                { "x", new Normal(0, 1) },
                { "z", new Normal(0, 1) },
                { "idle", new Normal(0, 1) },
            },
            (level, y) =>
            {
                _solves.Add((level, y["x"], y["z"], y["idle"]));
                return y["x"] + (2 + Math.Pow(0.1, level + 1)) * y["z"] + Math.Pow(0.1, level + 1);
            }
        );

    [Test]
    public async Task AnswerIsThatOfARunWhichKeptATable(
        [Values(SamplingMethod.MonteCarlo, SamplingMethod.QuasiMonteCarlo)] SamplingMethod sampling
    )
    {
        var options = Options(sampling) with { Tolerance = 0.05 };
        var asking = options with
        {
            Statistics = [Statistic.ProbabilityAbove(1), Statistic.Cvar(0.9)],
            KeepSamples = true,
        };
        var first = await Mlmc.EstimateAsync(Model, options);
        var opened = Mlmc.OpenSamples(Scratch.Path, Model);
        var later = await Mlmc.EstimateAsync(Model, asking);
        var atOnce = await Mlmc.EstimateAsync(Model, asking with { RunDirectory = null });

        Assert.That((first.KeptSamples, later.Bits()), Is.EqualTo(((SampleTable)null, first.Bits())));
        Assert.That(later.Statistics, Is.EqualTo(atOnce.Statistics));
        Assert.That(Rows(later.KeptSamples), Is.EqualTo(Rows(atOnce.KeptSamples)));
        Assert.That(Rows(opened), Is.EqualTo(Rows(atOnce.KeptSamples)));
    }

    [Test]
    public async Task QuestionsInTurnAreAnsweredAndEachSolveCountsOnce(
        [Values(SamplingMethod.MonteCarlo, SamplingMethod.QuasiMonteCarlo)] SamplingMethod sampling
    )
    {
        var options = Options(sampling);
        await Mlmc.EstimateAsync(Model, options with { Tolerance = 0.1 });
        Statistic[] risk = [Statistic.ProbabilityAbove(1, 0.02)];
        var second = await Mlmc.EstimateAsync(Model, options with { Statistics = risk });
        var third = await Mlmc.EstimateAsync(Model, options with { Statistics = [Statistic.SobolIndices(0.05)] });
        Statistic[] all = [Statistic.SobolIndices(0.05).Grouping("both", "x", "z"), .. risk];
        var fourth = await Mlmc.EstimateAsync(Model, options with { Statistics = all });

        Assert.That(new[] { second, third, fourth }.Select(result => result.Converged), Has.All.True);
        Assert.That(second.Statistics[0].Value, Is.EqualTo(Above1).Within(0.04));
        Assert.That(
            third.Statistics.Select(one => one.Value),
            Is.EqualTo(new[] { 0.2, 0.8, 0, 0.2, 0.8, 0 }).Within(0.1)
        );
        Assert.That(fourth.Statistics.Select(one => one.Value), Is.EqualTo(new[] { 1, 0, 1, 0, Above1 }).Within(0.1));

        // Only the checks of the model solve an input again.
        double distinctWork = _solves.Distinct().Sum(solve => Math.Pow(2, solve.Level));
        Assert.That(fourth.TotalWork, Is.EqualTo(distinctWork).Within(1e-9).Percent);
        Assert.That(_solves.Count, Is.LessThan(1.06 * _solves.Distinct().Count()));
    }

    [Test]
    public async Task SamplesPastTheLimitAreNamedAndOthersTakeTheirPlace(
        [Values(SamplingMethod.MonteCarlo, SamplingMethod.QuasiMonteCarlo)] SamplingMethod sampling
    )
    {
        var options = Options(sampling) with { MaxLevels = 1, FinestLevelIsTruth = true };
        var first = await Mlmc.EstimateAsync(Model, options with { PilotSamples = [1 << 16] });
        Assert.That(first.Levels[0].UnkeptSamples, Is.EqualTo(3 << 14));
        Assert.That(first.ToString(), Does.Contain("level 0 keeps only the sums of 49152 of its samples"));
        await Assert.ThatAsync(
            () => Mlmc.EstimateAsync(Model, options with { Tolerance = 1, KeepSamples = true }),
            Throws.TypeOf<MlmcException>().With.Message.Contains("has not kept them all")
        );

        double exact = Normal.CDF(0, double.Hypot(1, 2.1), 0.1 - 1);
        double tolerance = sampling == SamplingMethod.MonteCarlo ? 4e-3 : 1e-3;
        var later = await Mlmc.EstimateAsync(
            Model,
            options with
            {
                Statistics = [Statistic.ProbabilityAbove(1, tolerance)],
            }
        );
        Assert.That((later.Converged, later.Statistics[0].Interval.Contains(exact)), Is.EqualTo((true, true)));
        Assert.That(later.Levels[0].UnkeptSamples, Is.EqualTo(3 << 14));
        if (sampling == SamplingMethod.MonteCarlo)
        {
            double needed = exact * (1 - exact) / Math.Pow(0.7 * tolerance, 2);
            Assert.That(later.Levels[0].Samples - (3 << 14), Is.EqualTo(needed).Within(5).Percent);
        }
    }

    [TestCase(1, SamplingMethod.MonteCarlo)]
    [TestCase(2, SamplingMethod.MonteCarlo)]
    [TestCase(2, SamplingMethod.QuasiMonteCarlo)]
    public async Task RunOfAnEarlierFormatTakesNewSolves(int format, SamplingMethod sampling)
    {
        using var directory = StoredRuns.Copy(format, sampling);
        var stored = Mlmc.Open(directory.Path);
        Assert.That(
            () => Mlmc.OpenSamples(directory.Path, StoredRuns.Model()),
            Throws.TypeOf<MlmcException>().With.Message.Contains("keeps no samples")
        );

        var options = StoredRuns.Options(sampling, directory.Path) with
        {
            Tolerance = null,
            Statistics = [Statistic.Quantile(0.5, 0.2)],
        };
        var result = await Mlmc.EstimateAsync(StoredRuns.Model(), options);
        var fresh = await Mlmc.EstimateAsync(StoredRuns.Model(), options with { RunDirectory = null, Seed = 1 });
        Assert.That(result.Converged);
        Assert.That(result.Statistics[0].Value, Is.EqualTo(fresh.Statistics[0].Value).Within(0.4));
        Assert.That(result.Levels[0].UnkeptSamples, Is.AtLeast(stored.Levels[0].Samples));
    }

    [Test]
    public async Task RunWithAFitAnswersAnyQuestionAndSolvesNoInputTwice()
    {
        var options = Options(SamplingMethod.Auto) with { Tolerance = 0.02 };
        await Mlmc.EstimateAsync(Model, options);
        int first = _solves.Count;
        Assert.That(Mlmc.OpenSamples(Scratch.Path, Model).Estimate(Statistic.Quantile(0.5)).Interval.Contains(0));

        var result = await Mlmc.EstimateAsync(
            Model,
            options with
            {
                Statistics = [Statistic.SobolIndices(0.02), Statistic.ProbabilityAbove(1, 0.01)],
            }
        );
        Assert.That(result.Converged, result.ToString);
        Assert.That(
            result.Statistics.Select(figure => figure.Value),
            Is.EqualTo(new[] { 0.2, 0.8, 0, 0.2, 0.8, 0, Above1 }).Within(0.02)
        );
        Assert.That(_solves.Count - first, Is.LessThan(300));

        // Each call checks a few stored samples against the model.
        Assert.That(_solves.Count - _solves.Distinct().Count(), Is.AtMost(30));
    }

    [Test]
    public async Task InterruptedQuestionEndsWithTheSameFigures()
    {
        async Task<MlmcResult> RunAsync(string name, bool isInterrupted)
        {
            var options = Options(SamplingMethod.MonteCarlo) with { RunDirectory = Scratch[name] };
            await Mlmc.EstimateAsync(Model, options with { Tolerance = 0.2 });
            options = options with { Statistics = [Statistic.SobolIndices(0.1), Statistic.Quantile(0.9, 0.3)] };
            for (int call = 0; isInterrupted && call < 3; call++)
            {
                using var stop = new CancellationTokenSource();
                int solves = _solves.Count;
                var progress = new Watcher(() => _solves.Count > solves + 300, stop);
                await Mlmc.EstimateAsync(Model, options, progress, stop.Token);
            }

            return await Mlmc.EstimateAsync(Model, options);
        }

        Assert.That((await RunAsync("cut", true)).Statistics, Is.EqualTo((await RunAsync("whole", false)).Statistics));
    }

    private static IEnumerable<(SampleId, double, double, double, double)> Rows(SampleTable table) =>
        table.Samples.Select(one =>
            (one.Id, one.Work, one.Values[0].Fine[0], one.Values[0].Coarse[0], one.Values[0].Weight)
        );

    private MlmcOptions Options(SamplingMethod sampling) =>
        new()
        {
            Sampling = sampling,
            RunDirectory = Scratch.Path,
            WorkPerLevel = level => Math.Pow(2, level),
        };

    private sealed class Watcher(Func<bool> isDue, CancellationTokenSource stop) : IProgress<MlmcProgress>
    {
        public void Report(MlmcProgress value)
        {
            if (isDue())
            {
                stop.Cancel();
            }
        }
    }
}
