using System.Collections.Concurrent;
using HpMlmc.Statistics;

namespace HpMlmc.Tests;

public class FailureTests
{
    private static readonly double Unlucky = Problems.Inputs.Draw(seed: 0, level: 0, index: 777)["a"];

    [TestCase("throw", "out of range")]
    [TestCase("NaN", "is NaN")]
    [TestCase("length", "3 values")]
    public async Task FailedSampleIsNamedAndLosesNoWork(string fault, string told)
    {
        using var directory = new ScratchDirectory();
        bool broken = true;
        long solves = 0;
        var solver = new FunctionSolver<double[]>(
            (level, y, _) =>
            {
                solves++;
                double value = Problems.Solve(level, y);
                return !broken || y["a"] != Unlucky ? [value, 1]
                    : fault == "NaN" ? [value, double.NaN]
                    : fault == "length" ? [value, 1, 2]
                    : throw new InvalidOperationException("out of range");
            }
        );
        var model = MlmcModel.Create(
            Problems.Inputs,
            solver,
            Quantity.Vector<double[]>("Q", QuantitySpace.Vector(2), values => values)
        );
        var options = new MlmcOptions
        {
            Tolerance = 0.1,
            Threads = 1,
            RunDirectory = directory.Path,
            ModelName = "mended",
        };

        var failure = await Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(model, options));
        long beforeFailure = solves;
        SamplingCounter rest = new(() => solves),
            whole = new(() => solves);
        Assert.That(failure.Message, Does.Contain("level 0, sample 777").And.Contain("a = ").And.Contain(told));
        Assert.That(failure.Input["a"], Is.EqualTo(Unlucky));
        Assert.That(failure.PartialResult.Levels[0].Samples, Is.EqualTo(777));

        broken = false;
        Assert.That(Mlmc.RunSample(model, failure.Sample).Fine[0], Is.EqualTo(Problems.Solve(0, failure.Input)));
        var resumed = await Mlmc.EstimateAsync(model, options, rest);
        var undisturbed = await Mlmc.EstimateAsync(model, options with { RunDirectory = null }, whole);
        Assert.That(resumed.Bits(), Is.EqualTo(undisturbed.Bits()));
        Assert.That(beforeFailure + rest.Count, Is.EqualTo(whole.Count + 1), "Only the failed solve is extra.");
    }

    [Test]
    public async Task RetryGivesTheBitsOfARunWithNoFault()
    {
        int faults = 2;
        double Flaky(int level, InputSample y) =>
            y["a"] == Unlucky && faults-- > 0 ? double.NaN : Problems.Solve(level, y);
        var result = await Problems.EstimateAsync(Flaky, Problems.Options(0.1) with { Retries = 2 });
        Assert.That(
            result.Bits(),
            Is.EqualTo((await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.1))).Bits())
        );
        Assert.That(faults, Is.Negative);
    }

    [Test]
    public async Task SkippingIsCountedWarnedOfAndBounded([Values] SamplingMethod sampling)
    {
        ConcurrentDictionary<double, int> failedInputs = [];
        double Fragile(int level, InputSample y)
        {
            if (y["a"] <= 0.99)
            {
                return Problems.Solve(level, y);
            }

            failedInputs[y["a"]] = level;
            return double.NaN;
        }

        var options = Problems.Options(0.05) with { Sampling = sampling };
        var result = await Problems.EstimateAsync(Fragile, options with { MaxSkippedSamples = 10_000 });
        Assert.That(result.SkippedSamples, Is.EqualTo(failedInputs.Count).And.Positive);
        Assert.That(result.ToString(), Does.Contain("may be biased"));
        await Assert.ThatAsync(
            () => Problems.EstimateAsync(Fragile, options with { MaxSkippedSamples = 3 }),
            Throws.TypeOf<SampleFailedException>()
        );
    }

    [Test]
    public async Task SolverThatIsNotThreadSafeRunsAlone()
    {
        int inside = 0,
            overlaps = 0;
        var solver = new FunctionSolver<double>(
            (level, y, _) =>
            {
                Interlocked.Add(ref overlaps, Interlocked.Increment(ref inside) - 1);
                Thread.Yield();
                Interlocked.Decrement(ref inside);
                return Problems.Solve(level, y);
            }
        )
        {
            MaxConcurrency = 1,
        };
        await Mlmc.EstimateAsync(
            Problems.Inputs,
            solver,
            Quantity.Scalar<double>("Q", value => value),
            new() { Tolerance = 0.3, Threads = 4 }
        );
        Assert.That(overlaps, Is.Zero);
    }
}
