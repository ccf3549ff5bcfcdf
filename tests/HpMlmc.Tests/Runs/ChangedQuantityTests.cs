using HpMlmc.Designs;
using HpMlmc.Driver;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

/// <summary>Each quantity of a stored sample is checked against its own size.</summary>
public class ChangedQuantityTests : ScratchFixture
{
    // Few samples leave only the first one to repeat, and many a whole block.
    [Test]
    public async Task SmallQuantityCannotHideBehindALargeOne(
        [Values("stress", "displacement", "curve")] string changed,
        [Values(4, 1030)] int samples
    )
    {
        var options = new MlmcOptions { PilotSamples = [samples], RunDirectory = Scratch.Path };
        var first = await Mlmc.EstimateAsync(Model(changed, 1), options);
        var refusal = await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(Model(changed, 1 + 1e-6), options));
        Assert.That(refusal.Message, Does.Contain($"samples of level 0, in the quantity '{changed}'."));

        var resumed = await Mlmc.EstimateAsync(Model(changed, 1 + 1e-13), options);
        Assert.That(resumed.Kinds(), Is.EqualTo(first.Kinds()));
    }

    [Test]
    public async Task ScatterOfOneQuantityDoesNotExcuseAChangeOfAnother()
    {
        var own = new Random(1);
        var options = new MlmcOptions
        {
            PilotSamples = [4],
            RunDirectory = Scratch.Path,
            Threads = 1,
        };
        MlmcModel Noisy(double factor) =>
            MlmcModel.Create(
                Problems.Inputs,
                Problems.Solver,
                new Quantities<double> { { "noisy", _ => own.NextDouble() }, { "steady", value => factor * value } }
            );

        await Mlmc.EstimateAsync(Noisy(1), options);
        var refusal = await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(Noisy(1.001), options));
        Assert.That(refusal.Message, Does.Contain("the quantity 'steady'"));
    }

    [Test]
    public async Task ValueNearZeroMayHaveTheRoundingOfTheUsualOnes()
    {
        double first = Problems.Inputs.Draw(seed: 0, level: 0, index: 0)["z"];
        var options = new MlmcOptions { PilotSamples = [4], RunDirectory = Scratch.Path };
        MlmcModel Rounded(double noise) =>
            MlmcModel.Create(
                Problems.Inputs,
                new FunctionSolver<double>((_, y, _) => y["z"]),
                new Quantities<double> { { "drag", z => z }, { "lift", z => z - first + noise } }
            );

        await Mlmc.EstimateAsync(Rounded(1e-15), options);
        var resumed = await Mlmc.EstimateAsync(Rounded(3e-15), options);
        Assert.That(resumed.Kinds(), Has.None.EqualTo(WarningKind.StoredSamplesUnchecked));
    }

    [Test]
    public async Task RunOfAnOlderFormatNamesTheQuantityToo([Values(1, 2)] int format)
    {
        using var directory = StoredRuns.Copy(format, SamplingMethod.MonteCarlo);
        var options = StoredRuns.Options(SamplingMethod.MonteCarlo, directory.Path);
        var refusal = await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(StoredRuns.Model(1 + 1e-6), options));
        Assert.That(refusal.Message, Does.Contain("level 0, in the quantity 'curve'"));
    }

    [TestCase(1, "Same")]
    [TestCase(1e-12, "Inconclusive")]
    public void OneDigestOfAllVouchesOnlyForQuantitiesThatItShows(double small, string outcome)
    {
        var study = new Study(StoredRuns.Model(), new() { Tolerance = 1 }, DesignRegistry.For);
        var digest = SampleDigest.Of(study.Layout(0), [1, small, small]);
        var repeat = new SampleRepeat(new(new(Group.Alone(0)), 0, 1), digest with { Parts = null }, Seconds: 1);
        Assert.That($"{new RepeatComparison(study, repeat).Add(digest, askWhy: true).Outcome}", Is.EqualTo(outcome));
    }

    [TestCase(1, 2, "in the quantity 'displacement'")]
    [TestCase(1, 1, "no warning")]
    [TestCase(30, 2, "would not show")]
    public async Task OneDigestOfAllIsBackedByABlockThatIsAffordable(double seconds, double factor, string told)
    {
        var options = new MlmcOptions { PilotSamples = [4], RunDirectory = Scratch.Path };
        var stored = new Study(Model("displacement", 1), options, DesignRegistry.For);
        var ledger = new SampleLedger();
        for (int index = 0; index < 4; index++)
        {
            var y = Problems.Inputs.Draw(seed: 0, level: 0, index);
            double[] values = [2e12 * (1 + y["a"]), 1e-3 * y["z"], 1e-9, 1e-9 * y["a"]];
            var block = new SampleBlock(level: 0, values.Length);
            block.Reset(index, values, values, work: 1, seconds);
            block.First = index == 0 ? SampleDigest.Of(stored.Layout(0), values) with { Parts = null } : null;
            ledger.Add(new(Group.Alone(0)), block);
        }

        var study = new Study(Model("displacement", factor), options, DesignRegistry.For);
        using var store = RunStore.Open(study);
        using var runner = new LocalRunner(study);
        var check = new ModelCheck(study, store, ledger);
        var checking = check.OnResumingAsync(runner, CancellationToken.None);
        await checking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.That(
            checking.Exception?.Message ?? check.Warnings.SingleOrDefault()?.Message ?? "no warning",
            Does.Contain(told)
        );
    }

    private static MlmcModel Model(string changed, double factor)
    {
        double Factor(string name) => name == changed ? factor : 1;
        return MlmcModel.Create(
            Problems.Inputs,
            new FunctionSolver<InputSample>((_, y, _) => y),
            new Quantities<InputSample>
            {
                { "stress", y => Factor("stress") * 2e12 * (1 + y["a"]) },
                { "displacement", y => Factor("displacement") * 1e-3 * y["z"] },
                Quantity.Vector<InputSample>("curve", QuantitySpace.Vector(2), y =>
                    [Factor("curve") * 1e-9, 1e-9 * y["a"]]
                ),
            }
        );
    }
}
