namespace HpMlmc.Tests;

public class RepeatTests
{
    [Test]
    public async Task ModelWithItsOwnRandomNumbersDrawsAWarning(
        [Values] SamplingMethod sampling,
        [Values(0, 1)] int from
    )
    {
        // A level above 0 is checked only if it has a hundred samples.
        double tolerance = sampling == SamplingMethod.Auto ? 0.01 : 0.05;
        var own = new Random(1);
        var result = await Problems.EstimateAsync(
            (level, y) => Problems.Solve(level, y) + (level >= from ? 1e-3 * own.NextDouble() : 0),
            Problems.Options(tolerance) with
            {
                Sampling = sampling,
                Threads = 1,
            }
        );
        var warning = result.Warnings.Single(warning => warning.Kind == WarningKind.NotRepeatable);
        Assert.That(warning.Level, Is.EqualTo(from));
        Assert.That(result.ToString(), Does.Contain("random numbers of its own"));
    }

    [Test]
    public async Task StateThatThreadsShareDrawsAWarning()
    {
        // Each solve waits for another to overwrite the shared value, as a longer solve would by itself.
        double shared = 0;
        double Solve(int level, Statistics.InputSample y)
        {
            double own = Problems.Solve(level, y);
            Volatile.Write(ref shared, own);
            SpinWait.SpinUntil(() => Volatile.Read(ref shared) != own, TimeSpan.FromMilliseconds(20));
            return Volatile.Read(ref shared);
        }

        var result = await Problems.EstimateAsync(
            Solve,
            Problems.Options(1) with
            {
                PilotSamples = [804, 804],
                Threads = 4,
            }
        );
        Assert.That(result.Kinds(), Does.Contain(WarningKind.NotRepeatable));
    }

    [Test]
    public async Task RepeatIsCheapAndQuietOnASoundModel()
    {
        long solves = 0;
        var sampling = new SamplingCounter(() => solves);
        var model = MlmcModel.Create(Problems.Inputs, (level, y) => Problems.Solve(level, y) + 0 * ++solves);
        var result = await Mlmc.EstimateAsync(model, Problems.Options(0.1) with { Threads = 1 }, sampling);
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(solves - sampling.Count, Is.InRange(1, sampling.Count / 100));
    }

    [Test]
    public void KeysTellScratchObjectsApart()
    {
        var context = new SolveContext();
        double[] Get(int level, string key) => context.Scratch(level, key, _ => new double[1]);
        double[] Plain() => context.Scratch(0, _ => new double[1]);
        double[][] arrays = [Plain(), Get(0, "old"), Get(0, "new"), Get(1, "old")];
        Assert.That(arrays.Distinct().Count(), Is.EqualTo(4));
        Assert.That(Plain(), Is.SameAs(arrays[0]));
        Assert.That(Get(0, "old"), Is.SameAs(arrays[1]));
    }

    [Test]
    public async Task UnavailableSolverEndsTheRunAndSkipsNothing()
    {
        int solves = 0;
        var failure = await Caught.Async<SolverUnavailableException>(() =>
            Problems.EstimateAsync(
                (level, y) =>
                    ++solves > 500 ? throw new SolverUnavailableException("No licence.") : Problems.Solve(level, y),
                Problems.Options(0.1) with
                {
                    Threads = 1,
                    Retries = 3,
                    MaxSkippedSamples = 100,
                }
            )
        );
        Assert.That((solves, failure.PartialResult.SkippedSamples), Is.EqualTo((501, 0)));
    }
}
