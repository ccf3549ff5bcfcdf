using static HpMlmc.UmBridge.Tests.ModelServer;

// The tests that run in parallel mostly wait.
[assembly: LevelOfParallelism(8)]

namespace HpMlmc.UmBridge.Tests;

/// <summary>Faults of the server, none of which may cost a sample, although the study would skip any number.</summary>
[Parallelizable(ParallelScope.Children)]
public class OutageTests
{
    private static readonly MlmcOptions Study = Problems.Options(0.5) with { MaxSkippedSamples = 1000 };

    public enum Outage
    {
        Stopped,
        Frozen,
        DropsEvaluations,
        CutsReplies,
        Gateway404,
        Gateway502,
        Gateway503,
        Gateway504,
        TooManyRequests,
        ModelNotLoaded,
    }

    // A frozen server must outlast both the time-out and the second that it then has to show that it is alive.
    [Test]
    public Task ShortOutageChangesNoBit([Values] Outage outage) =>
        ChangesNoBitAsync(outage, 4, TimeSpan.FromSeconds(outage == Outage.Frozen ? 4 : 2));

    [Test]
    public Task ShortOutageUnderOneRequestChangesNoBit([Values(Outage.Stopped, Outage.Frozen)] Outage outage) =>
        ChangesNoBitAsync(outage, 1, TimeSpan.FromSeconds(4));

    [TestCase(Outage.Stopped, 4)]
    [TestCase(Outage.Frozen, 1)]
    public Task OutageLongerThanASolveMayTakeChangesNoBit(Outage outage, int concurrency) =>
        ChangesNoBitAsync(outage, concurrency, TimeSpan.FromSeconds(4), maxSolveTime: _ => TimeSpan.FromSeconds(2));

    [Test, Explicit, Category("Slow")]
    public Task OutageOfAMinuteChangesNoBit([Values(Outage.Stopped, Outage.Frozen, Outage.Gateway502)] Outage outage) =>
        ChangesNoBitAsync(outage, 4, TimeSpan.FromMinutes(1));

    [Test]
    public async Task LongOutageEndsTheRunWhichThenResumes(
        [Values(Outage.Stopped, Outage.DropsEvaluations, Outage.Gateway503)] Outage outage
    )
    {
        using var directory = new ScratchDirectory();
        using var server = new ModelServer();
        var end = new TaskCompletionSource();
        var back = Interrupt(server, outage, () => end.Task);
        var options = server.Options with { MaxOutage = TimeSpan.FromSeconds(1), MaxConcurrency = 2 };
        var study = Study with { RunDirectory = directory["run"], Retries = 5 };
        var failure = await Caught.Async<SolverUnavailableException>(() => EstimateAsync(options, study));
        Assert.That(failure.Message, Does.Contain("MaxOutage of 1 s").And.Contain(server.Url.Authority));
        Assert.That(failure.PartialResult.SkippedSamples, Is.Zero);
        Assert.That(failure.PartialResult.Counts().Sum(), Is.Positive);

        end.SetResult();
        await back;
        Assert.That((await EstimateAsync(options, study)).Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
    }

    [Test]
    public async Task ServersThatTakeTurnsToFailEndTheRun()
    {
        static ModelServer Failing() =>
            new()
            {
                Intercept = async (endpoint, _) =>
                {
                    await Task.Delay(endpoint == "Evaluate" ? 500 : 0);
                    return endpoint == "Evaluate" ? (503, "") : null;
                },
            };
        using ModelServer one = Failing(),
            two = Failing();
        var options = one.Options with { MoreUrls = [two.Url], MaxOutage = TimeSpan.FromSeconds(1) };
        var failure = await Caught.Async<SolverUnavailableException>(() => EstimateAsync(options, Study));
        Assert.That(failure.Message, Does.Contain(one.Url.Authority).And.Contain(two.Url.Authority));
    }

    [Test]
    public async Task ServerThatComesBackWithOtherSizesIsNotUsed()
    {
        using var server = new ModelServer { Replies = { ["Evaluate"] = _ => (503, "") } };
        server.Replies["OutputSizes"] = _ => server.Evaluations > 0 ? (200, """{"outputSizes": [7]}""") : null;
        var options = server.Options with { MaxOutage = TimeSpan.FromSeconds(2), LevelCount = 3 };
        var failure = await Caught.Async<SolverUnavailableException>(() => EstimateAsync(options, Study));
        Assert.That(failure.Message, Does.Contain("outputs of sizes [7]"));
        Assert.That(server.Evaluations, Is.EqualTo(1));
    }

    [Test]
    public async Task WaitingEndsWithTheRunsTime()
    {
        using var server = new ModelServer();
        _ = Interrupt(server, Outage.Stopped, () => new TaskCompletionSource().Task);
        var options = server.Options with { MaxOutage = TimeSpan.MaxValue };
        var result = await EstimateAsync(options, Study with { MaxTime = TimeSpan.FromSeconds(2) });
        Assert.That((result.Converged, result.SkippedSamples), Is.EqualTo((false, 0L)));
    }

    private static async Task ChangesNoBitAsync(
        Outage outage,
        int concurrency,
        TimeSpan length,
        Func<int, TimeSpan> maxSolveTime = null
    )
    {
        using var server = new ModelServer();
        var back = Interrupt(server, outage, () => Task.Delay(length));
        var options = server.Options with { MaxConcurrency = concurrency };
        if (outage == Outage.Frozen && maxSolveTime is null)
        {
            options = options with { Timeout = TimeSpan.FromSeconds(2) };
        }

        var result = await EstimateAsync(options, Study with { MaxSolveTime = maxSolveTime });
        await back.WaitAsync(TimeSpan.FromSeconds(5));
        Assert.That(result.Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
        Assert.That(result.SkippedSamples, Is.Zero);
    }

    /// <summary>Begins an outage at the 40th evaluation. The task ends when the server is back.</summary>
    private static Task Interrupt(ModelServer server, Outage outage, Func<Task> lasts)
    {
        var back = new TaskCompletionSource();
        var once = new Lazy<Task>(async () =>
        {
            await (outage == Outage.Stopped ? server.StopDuringAsync(lasts()) : lasts());
            back.SetResult();
        });
        server.Intercept = async (endpoint, _) =>
        {
            if (server.Evaluations < 40 || once.Value.IsCompleted)
            {
                return null;
            }

            await (outage == Outage.Frozen ? once.Value : Task.CompletedTask);
            return (outage, endpoint) switch
            {
                (Outage.Stopped, _) or (Outage.DropsEvaluations, "Evaluate") => (0, ""),
                (Outage.CutsReplies, _) => (1, """{"output": [[0"""),
                (Outage.Gateway404, _) => (404, "page not found"),
                (Outage.Gateway502, _) => (502, "<html>Bad Gateway"),
                (Outage.Gateway503, "Evaluate") => (503, """{"error": "no healthy upstream"}"""),
                (Outage.Gateway504, "Evaluate") => (504, ""),
                (Outage.TooManyRequests, "Evaluate") => (429, ""),
                (Outage.ModelNotLoaded, not "Info") => (400, """{"error": {"type": "ModelNotFound", "message": ""}}"""),
                _ => null,
            };
        };
        return back.Task;
    }
}
