using HpMlmc.Statistics;

namespace HpMlmc.Tests;

[Parallelizable(ParallelScope.Children)]
public class HangTests
{
    private static readonly SampleId Bad = new() { Level = 1, Index = 37 };

    private static readonly MlmcOptions Pilot = new() { PilotSamples = [200, 100], Threads = 1 };

    // Long enough that no sound solve reaches it on a busy machine.
    private static readonly MlmcOptions Limited = Pilot with
    {
        MaxSolveTime = level => level == 1 ? TimeSpan.FromSeconds(1) : Timeout.InfiniteTimeSpan,
    };

    [TestCase("throws")]
    [TestCase("returns early")]
    [TestCase("ignores its token")]
    public async Task SolvePastItsLimitIsNamedAndLosesNoWork(string manner)
    {
        using var release = new Release();
        var model = Model(context =>
        {
            context.CancellationToken.WaitHandle.WaitOne();
            if (manner == "throws")
            {
                context.CancellationToken.ThrowIfCancellationRequested();
            }
            else if (manner == "ignores its token")
            {
                release.Wait();
            }
        });
        var failure = await Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(model, Limited));
        Assert.That(failure.Sample, Is.EqualTo(Bad));
        Assert.That(failure.Message, Does.Contain("level 1 went past its time limit of 1 s"));
        Assert.That(failure.PartialResult.Levels[1].Samples, Is.EqualTo(Bad.Index));
    }

    [Test]
    public async Task AbandonedSolveIsSkippedLikeOneListedById()
    {
        using var release = new Release();
        var model = Model(_ => release.Wait());
        var abandoned = await Mlmc.EstimateAsync(model, Limited with { MaxSkippedSamples = 1 });
        var listed = await Mlmc.EstimateAsync(model, Pilot with { SamplesToSkip = [Bad] });
        Assert.That((abandoned.Levels[1].Samples, abandoned.SkippedSamples), Is.EqualTo((100, 1)));
        Assert.That(abandoned.Bits(), Is.EqualTo(listed.Bits()));
        Assert.That(listed.Kinds(), Does.Contain(WarningKind.SkippedSamples));
    }

    [Test]
    public async Task SolverThatIsNotThreadSafeGetsNoSolveBesideAnAbandonedOne()
    {
        using var release = new Release();
        var model = Model(_ => release.Wait(), concurrency: 1);
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(model, Limited with { MaxSkippedSamples = 1 })
        );
        Assert.That(failure.Message, Does.Contain("left running"));
    }

    [Test, NonParallelizable]
    public async Task SolveThatIgnoresItsTokenDoesNotHoldUpTheResult([Values] bool byTime)
    {
        using var release = new Release();
        using var source = new CancellationTokenSource();
        var model = Model(_ =>
        {
            source.Cancel();
            release.Wait();
        });
        var options = Pilot with { MaxTime = byTime ? TimeSpan.FromSeconds(2) : null };
        var result = await Mlmc.EstimateAsync(model, options, null, byTime ? default : source.Token);
        Assert.That(result.StopReason, Is.EqualTo(byTime ? StopReason.TimeBudget : StopReason.Cancelled));
        Assert.That((result.Levels[1].Samples, result.SkippedSamples), Is.EqualTo((Bad.Index, 0)));
    }

    [Test]
    public async Task SolveUnderWayFinishesAfterAnotherHasFailed()
    {
        using ManualResetEventSlim started = new(),
            failed = new();
        int arrivals = 0;
        var solver = new FunctionSolver<double>(
            (level, y, context) =>
            {
                // Only the second solve succeeds, so the count is the same however late the runner sees the failure.
                if (Interlocked.Increment(ref arrivals) != 2)
                {
                    started.Wait();
                    failed.Set();
                    throw new InvalidOperationException();
                }

                started.Set();
                failed.Wait();
                context.CancellationToken.WaitHandle.WaitOne(500);
                context.CancellationToken.ThrowIfCancellationRequested();
                return Problems.Solve(level, y);
            }
        );
        var options = new MlmcOptions { PilotSamples = [50], Threads = 2 };
        var failure = await Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(Model(solver), options));
        Assert.That(failure.PartialResult.Levels[0].Samples, Is.EqualTo(1));
    }

    [Test]
    public async Task SamplesSkippedByIdLeaveTheAllowanceToOthers()
    {
        using var directory = new ScratchDirectory();
        var model = Model(_ => throw new InvalidOperationException());
        var options = Pilot with { RunDirectory = directory.Path, SamplesToSkip = [Bad with { Index = 3 }] };
        await Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(model, options));
        var result = await Mlmc.EstimateAsync(model, options with { MaxSkippedSamples = 1 });
        Assert.That(result.SkippedSamples, Is.EqualTo(2));
        await Caught.Async<ArgumentException>(() => Mlmc.EstimateAsync(model, options with { Seed = 1 }));
    }

    [TestCase(5, 4)]
    [TestCase(2, 3)]
    public async Task NoMoreSolvesStartThanTheirCoresFit(int threads, int leastPeak)
    {
        var gate = new Lock();
        int used = 0,
            peak = 0;
        var solver = new FunctionSolver<double>(
            (level, y, context) =>
            {
                void Use(int cores)
                {
                    lock (gate)
                    {
                        peak = Math.Max(peak, used += cores);
                    }
                }

                Assert.That(context.Threads, Is.EqualTo(level + 1));
                Use(level + 1);
                Thread.Sleep(10);
                Use(-level - 1);
                return Problems.Solve(level, y);
            }
        )
        {
            Cores = level => level + 1,
        };
        var result = await Mlmc.EstimateAsync(Model(solver), new() { PilotSamples = [20, 20, 4], Threads = threads });
        Assert.That(peak, Is.InRange(leastPeak, Math.Max(threads, 3)));
        Assert.That(result.Levels[2].SecondsPerSample, Is.GreaterThanOrEqualTo((3 + 2) * 0.01));
    }

    private static MlmcModel Model(ILevelSolver<double> solver) =>
        MlmcModel.Create(Problems.Inputs, solver, Quantity.Scalar<double>("Q", value => value));

    /// <summary>The elliptic problem, with something else to do in the bad sample's fine solve.</summary>
    private static MlmcModel Model(Action<SolveContext> misbehave, int? concurrency = null)
    {
        double Solve(int level, InputSample y, SolveContext context)
        {
            if (context.Sample == Bad && level == Bad.Level)
            {
                misbehave(context);
            }

            return Problems.Solve(level, y);
        }

        return Model(new FunctionSolver<double>(Solve) { MaxConcurrency = concurrency });
    }

    /// <summary>Holds a solve until the test is over.</summary>
    private sealed class Release : IDisposable
    {
        private readonly TaskCompletionSource _over = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Wait() => _over.Task.Wait();

        public void Dispose() => _over.SetResult();
    }
}
