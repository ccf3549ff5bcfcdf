using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static HpMlmc.Tests.Studies;

namespace HpMlmc.Tests;

public class EarlierRunTests : ScratchFixture
{
    private static readonly MlmcOptions Options = OnLevels(2, 0.1);

    private MlmcOptions Drawing => Options with { EarlierSolves = [Scratch["old"]] };

    [TestCase(0.6), TestCase(1.5)]
    public Task OtherRangeIsHonest(double upper) => AssertOtherRangeAsync(upper, seeds: 2);

    [TestCase(0.6), TestCase(1.03), TestCase(1.5), Explicit, Category("Slow")]
    public async Task OtherRangeIsHonestOverSeeds(double upper) =>
        Assert.That(await AssertOtherRangeAsync(upper, seeds: 60), Is.AtLeast(0.9));

    // With these seeds a polynomial of high degree swings beyond the outermost solve.
    [TestCase(36), TestCase(49), TestCase(58)]
    public async Task KinkInANormalInputLeavesTheMeanHonest(int seed)
    {
        var options = OnLevels(1, 0.02) with { Seed = seed };
        var result = await Problems.EstimateAsync((_, y) => Math.Abs(y["z"]) + y["a"], options);
        Assert.That(result.Mean, Is.EqualTo(Math.Sqrt(2 / Math.PI) + 0.5).Within(0.04));
    }

    [Test]
    public async Task ChangedModelIsRefusedAndMayThenInformTheFit()
    {
        // The change shows only on a fifth of the inputs.
        static double Changed(int level, InputSample y) =>
            Problems.Solve(level, y) + Math.Max(0, Math.Abs(y["z"]) - 1.3);
        await OldAsync();
        var options = Drawing with { RunDirectory = Scratch["new"] };
        var refusal = await Caught.Async<MlmcException>(() => Problems.EstimateAsync(Changed, options));
        var accepted = await Problems.EstimateAsync(Changed, options with { AcceptChangedModel = true });
        double added = 2 * (Normal.PDF(0, 1, 1.3) - (1.3 * Normal.CDF(0, 1, -1.3)));

        Assert.That(refusal.Message, Does.Contain("another model's").And.Contain("AcceptChangedModel"));
        Assert.That(accepted.Notes(), Does.Contain("only inform the fit"));
        Assert.That(accepted.Mean, Is.EqualTo(EllipticProblem.LevelMeans[..2].Sum() + added).Within(0.1));
        Assert.That((await Problems.EstimateAsync(Changed, options)).Bits(), Is.EqualTo(accepted.Bits()));
    }

    [Test]
    public async Task RunResumesWithTheSameBitsAfterItsSourceIsDeleted()
    {
        await OldAsync();
        var whole = await Mlmc.EstimateAsync(Inputs(1.1), Problems.Solve, Drawing with { Threads = 3 });
        var options = Drawing with { RunDirectory = Scratch["new"] };
        using var stop = new CancellationTokenSource();
        int solves = 0;
        double Interrupting(int level, InputSample y)
        {
            if (++solves == 30)
            {
                stop.Cancel();
            }

            return Problems.Solve(level, y);
        }

        var cut = await Mlmc.EstimateAsync(Inputs(1.1), Interrupting, options, null, stop.Token);
        Directory.Delete(Scratch["old"], recursive: true);

        Assert.That(cut.StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That((await Mlmc.EstimateAsync(Inputs(1.1), Problems.Solve, options)).Bits(), Is.EqualTo(whole.Bits()));
    }

    [Test]
    public async Task SameSeedRepeatsOnlyTheChecks()
    {
        List<(int, string)> solved = [];
        double Noted(int level, InputSample y)
        {
            solved.Add((level, $"{y}"));
            return Problems.Solve(level, y);
        }

        await Problems.EstimateAsync(Noted, Options with { RunDirectory = Scratch["old"] });
        (int, string)[] before = [.. solved];
        await Problems.EstimateAsync(Noted, Drawing);

        Assert.That(solved.Skip(before.Length).Intersect(before).Count(), Is.InRange(2, 3));
    }

    [Test]
    public async Task SolvesThatAreLeftOutAreCounted()
    {
        var plain = Options with { Sampling = SamplingMethod.MonteCarlo, PilotSamples = [5000, 20, 7], MaxLevels = 3 };
        await Problems.EstimateAsync(Problems.Solve, plain with { RunDirectory = Scratch["old"] });
        var twice = Drawing with { EarlierSolves = [Scratch["old"], Scratch["old"] + "/"], Tolerance = 1 };

        Assert.That(
            (await Problems.EstimateAsync(Problems.Solve, twice)).Notes(),
            Does.Contain("904 are not used, since a level takes at most 4096")
                .And.Contain("7 are not used, since this run lacks their level")
                .And.Contain("5027 are not used, since they repeat others")
        );
    }

    [TestCase(4), TestCase(100)]
    public async Task ChangedCountOnlyInformsTheFit(int values)
    {
        static RandomInputs UpTo(int most) =>
            new() { { "k", new DiscreteUniform(1, most) }, { "z", new Normal(0, 1) } };
        double Model(int level, InputSample y) => (y["k"] / values) + y["z"];
        await Mlmc.EstimateAsync(UpTo(values), Model, Options with { RunDirectory = Scratch["old"] });
        var result = await Mlmc.EstimateAsync(UpTo(2 * values), Model, Drawing);

        Assert.That(result.Notes(), Does.Contain("do not count towards the error"));
        Assert.That(result.Mean, Is.EqualTo(1 + (0.5 / values)).Within(0.1));
    }

    [Test]
    public void UsualLawsHaveDensities()
    {
        IUnivariateDistribution[] laws =
        [
            new LogNormal(0, 1),
            new Triangular(0, 1, 0.2),
            new Beta(2, 5),
            new Exponential(1),
            InputDistribution.GumbelWithMean(5, Spread.StandardDeviation(1)),
            InputDistribution.Truncated(new Normal(0, 1), lower: 0),
        ];
        var tables = laws.Select(law => ScoreTable.Of(Marginal.Require(law, "The law")));

        Assert.That(tables.Select(table => new LawChange(0, table, table).HasDensities), Is.All.True);
    }

    [Test]
    public async Task WhatIsNoRunOfThisModelIsRefused()
    {
        await OldAsync();
        async Task RefusesAsync(RandomInputs inputs, MlmcOptions options, string words) =>
            Assert.That(
                (await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(inputs, (_, _) => 1, options))).Message,
                Does.Contain(words)
            );

        await RefusesAsync(new() { { "b", new Normal(0, 1) } }, Drawing, "[a, z] there and [b] here");
        await RefusesAsync(Inputs(), Drawing with { ModelName = "v2" }, "'v2' here");
        await RefusesAsync(Inputs(), Drawing with { EarlierSolves = [Scratch.Path] }, "holds no run");
        await RefusesAsync(Inputs(), Drawing with { EarlierSolves = [Scratch["none"]] }, "none");
        await RefusesAsync(Inputs(), Drawing with { RunDirectory = Scratch["old"] }, "own directory");
        Assert.That(
            () => Problems.EstimateAsync(Problems.Solve, Drawing with { Sampling = SamplingMethod.MonteCarlo }),
            Throws.ArgumentException
        );
    }

    [Test]
    public async Task CheckThatFailsIsReported()
    {
        await OldAsync();
        double Failing(int level, InputSample y, SolveContext context) =>
            context.Sample is { Design: "listed", Level: 1 } ? double.NaN : Problems.Solve(level, y);
        var model = MlmcModel.Create(Inputs(), Failing);

        Assert.That(
            (await Mlmc.EstimateAsync(model, Drawing with { MaxSkippedSamples = 1 })).Notes(),
            Does.Contain("failed when level 1 solved it again")
        );
    }

    /// <summary>The model has a kink, and a step that only the wider range reaches. It gives the coverage.</summary>
    private static async Task<double> AssertOtherRangeAsync(double upper, int seeds)
    {
        const double Tolerance = 0.02;
        static double Model(int level, InputSample y) => Math.Abs(y["z"]) + y["a"] + (y["a"] > 1 ? 1 : 0);
        double exact = Math.Sqrt(2 / Math.PI) + (upper / 2) + (Math.Max(0, upper - 1) / upper);
        var runs = await Trials.RunAsync(seeds, async seed =>
        {
            using var old = new ScratchDirectory();
            var options = OnLevels(1, Tolerance) with { Seed = seed };
            await Problems.EstimateAsync(Model, options with { RunDirectory = old.Path });
            return await Mlmc.EstimateAsync(Inputs(upper: upper), Model, options with { EarlierSolves = [old.Path] });
        });
        (double rmse, double covered) = (
            runs.Rms(run => run.Mean - exact) / Tolerance,
            runs.Average(run => run.Interval.Contains(exact) ? 1.0 : 0)
        );
        TestContext.Out.WriteLine($"up to {upper}: RMSE {rmse:F2} tolerances, {covered:P0} covered");

        Assert.That(rmse, Is.AtMost(1));
        Assert.That(runs[0].Notes(), upper < 1 ? Does.Contain("cannot occur now") : Is.Empty);
        return covered;
    }

    private Task<MlmcResult> OldAsync() =>
        Problems.EstimateAsync(Problems.Solve, Options with { RunDirectory = Scratch["old"] });
}
