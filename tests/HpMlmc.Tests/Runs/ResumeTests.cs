using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests;

public class ResumeTests : ScratchFixture
{
    private long _solves;

    [SetUp]
    public void Start() => _solves = 0;

    [Test]
    public async Task InterruptedRunEndsWithTheSameBitsAndRepeatsNothing([Values] SamplingMethod sampling)
    {
        var options = Options(0.02) with { Sampling = sampling };
        var counter = new SamplingCounter(() => _solves);
        var whole = await Mlmc.EstimateAsync(Model(), options with { RunDirectory = null }, counter);
        long needed = counter.Count,
            sampled = 0;
        MlmcResult result;
        int runs = 0;
        do
        {
            using var source = new CancellationTokenSource();
            long stopAt = _solves + needed / 9;
            var model = Model(() =>
            {
                if (_solves > stopAt)
                {
                    source.Cancel();
                }
            });
            counter = new(() => _solves);
            result = await Mlmc.EstimateAsync(model, options with { Threads = 1 + runs++ % 3 }, counter, source.Token);
            sampled += counter.Count;
        } while (result.StopReason == StopReason.Cancelled);

        Assert.That(runs, Is.GreaterThan(5));
        Assert.That(sampled, Is.EqualTo(needed));
        Assert.That(result.Bits(), Is.EqualTo(whole.Bits()));
        Assert.That(Mlmc.Open(Scratch.Path).Bits(), Is.EqualTo(whole.Bits()));
    }

    [Test]
    public async Task TighterToleranceAndMoreLevelsReuseEverySample([Values] SamplingMethod sampling)
    {
        SamplingCounter first = new(() => _solves),
            second = new(() => _solves);
        await Mlmc.EstimateAsync(Model(), Options(0.1) with { MaxLevels = 2, Sampling = sampling }, first);
        var result = await Mlmc.EstimateAsync(Model(), Options(0.03) with { Sampling = sampling }, second);
        Assert.That(result.Converged);
        Assert.That(
            first.Count + second.Count,
            Is.EqualTo(result.Levels.Sum(level => level.Samples * Math.Min(level.Level + 1, 2)))
        );
    }

    [TestCase("seed", "the seed is 0 there and 1 here")]
    [TestCase("sampling", "the sampling is MonteCarlo there")]
    [TestCase("name", "the model is 'test' there and 'other' here")]
    [TestCase("inputs", "the input 'z' is Normal(0, 1) there and Normal(0, 1.0000001) here")]
    [TestCase("hierarchy", "level 0 is [2 cells")]
    public async Task AnotherStudyIsRefusedUnlessItOverwrites(string change, string told)
    {
        var first = await Mlmc.EstimateAsync(Model(), Options(0.3));
        var options = change switch
        {
            "seed" => Options(0.3) with { Seed = 1 },
            "sampling" => Options(0.3) with { Sampling = SamplingMethod.QuasiMonteCarlo },
            "name" => Options(0.3) with { ModelName = "other" },
            _ => Options(0.3),
        };
        var model = Model(
            unit: change == "hierarchy" ? "elements" : "cells",
            spread: change == "inputs" ? 1.0000001 : 1
        );
        Assert.That(
            (await Caught.Async<MlmcException>(() => Mlmc.EstimateAsync(model, options))).Message,
            Does.Contain(told)
        );
        Assert.That(Mlmc.Open(Scratch.Path).Bits(), Is.EqualTo(first.Bits()));

        var anew = await Mlmc.EstimateAsync(model, options with { Overwrite = true });
        Assert.That(
            anew.Bits(),
            Is.EqualTo((await Mlmc.EstimateAsync(model, options with { RunDirectory = null })).Bits())
        );
    }

    [Test]
    public async Task SecondRunOnTheSameDirectoryIsRefused()
    {
        using var release = new ManualResetEventSlim();
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var first = Mlmc.EstimateAsync(
            Model(() =>
            {
                entered.TrySetResult();
                release.Wait();
            }),
            Options(0.3)
        );
        await entered.Task;
        var refusal = await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(Model(), Options(0.3) with { Overwrite = true })
        );
        release.Set();
        Assert.That(refusal.Message, Does.Contain("in use"));
        Assert.That((await first).Converged);
    }

    [Test]
    public async Task SomeoneElsesFilesAreLeftAlone([Values] bool overwrite)
    {
        File.WriteAllText(Scratch["thesis.tex"], "mine");
        var refusal = await Caught.Async<MlmcException>(() =>
            Mlmc.EstimateAsync(Model(), Options(0.3) with { Overwrite = overwrite })
        );
        Assert.That(refusal.Message, Does.Contain("thesis.tex"));
        Assert.That(Directory.GetFileSystemEntries(Scratch.Path), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task DirectoryStaysSmallForMillionsOfSamples()
    {
        var result = await Mlmc.EstimateAsync(Model(), Options(5e-3));
        var files = new DirectoryInfo(Scratch.Path).GetFiles("*", SearchOption.AllDirectories);
        Assert.That(result.Levels[0].Samples, Is.GreaterThan(3e6));
        Assert.That(files, Has.Length.EqualTo(result.Levels.Count + 5));

        // Beside the sums, each level keeps up to 16,384 solves of at most 10 numbers.
        long solves = result.Levels.Sum(level => Math.Min(level.Samples, 16_384));
        Assert.That(result.Levels.Sum(level => level.Samples - level.UnkeptSamples), Is.EqualTo(solves));
        Assert.That(files.Sum(file => file.Length), Is.LessThan(50_000 + 80 * solves));
    }

    private MlmcOptions Options(double tolerance) =>
        new()
        {
            Tolerance = tolerance,
            RunDirectory = Scratch.Path,
            ModelName = "test",
        };

    private MlmcModel Model(Action onSolve = null, string unit = "cells", double spread = 1)
    {
        var solver = new FunctionSolver<double>(
            (level, y, _) =>
            {
                Interlocked.Increment(ref _solves);
                onSolve?.Invoke();
                return Problems.Solve(level, y);
            }
        )
        {
            Name = unit,
        };
        return MlmcModel.Create(
            new() { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, spread) } },
            solver,
            Quantity.Scalar<double>("Q", value => value)
        );
    }
}
