using HpMlmc.Statistics;
using static HpMlmc.UmBridge.Tests.ModelServer;

namespace HpMlmc.UmBridge.Tests;

/// <summary>An input that crashes or hangs the server is its sample's fault, and no other sample's.</summary>
[Parallelizable(ParallelScope.Children)]
public class BlameTests
{
    private static readonly MlmcOptions Study = Problems.Options(0.5);
    private static readonly double BadInput = Problems.Inputs.Draw(Study.Seed, level: 0, index: 30)["a"];

    [Test]
    public async Task OnlyTheInputThatCrashesTheServerIsSkipped([Values(1, 4)] int concurrency)
    {
        using var server = new ModelServer();
        OnBadInput(server, () => server.StopDuringAsync(Task.Delay(50)));
        await SkipsJustTheBadInputAsync(server.Options with { MaxConcurrency = concurrency, Retries = 1 });
    }

    // With one worker, the other requests time out in the queue behind the bad one.
    [TestCase(1, 100)]
    [TestCase(4, 100)]
    [TestCase(4, 1)]
    public async Task OnlyTheInputThatOutlastsTheTimeOutIsSkipped(int concurrency, int workers)
    {
        using var server = new ModelServer(workers);
        OnBadInput(server, () => Task.Delay(TimeSpan.FromSeconds(2.5)));
        await SkipsJustTheBadInputAsync(
            server.Options with
            {
                MaxConcurrency = concurrency,
                Timeout = TimeSpan.FromSeconds(2),
            }
        );
    }

    [Test]
    public async Task CrashNamesItsSample()
    {
        using var server = new ModelServer();
        OnBadInput(server, () => Task.Run(server.DropConnections));
        var failure = await Caught.Async<SampleFailedException>(() =>
            EstimateAsync(server.Options with { Retries = 0 }, Study)
        );
        Assert.That(failure.Message, Does.Contain("level 0, sample 30").And.Contain("a server that solves others"));
    }

    [Test]
    public async Task TimeOutOnALiveAndIdleServerIsNotSentAgain()
    {
        using var server = new ModelServer();
        int sent = 0;
        OnBadInput(server, () => Task.Delay(TimeSpan.FromMinutes(Interlocked.Increment(ref sent))));
        var options = server.Options with { Timeout = TimeSpan.FromSeconds(2) };
        var failure = await Caught.Async<SampleFailedException>(() => EstimateAsync(options, Study));
        Assert.That(failure.Message, Does.Contain("level 0, sample 30").And.Contain("time-out of 2 s"));
        Assert.That(sent, Is.EqualTo(1));
    }

    [Test]
    public async Task SolveOnALiveServerStillHasItsTimeLimit()
    {
        using var server = new ModelServer();
        OnBadInput(server, () => Task.Delay(TimeSpan.FromMinutes(1)));
        var study = Study with { MaxSolveTime = _ => TimeSpan.FromSeconds(2) };
        var failure = await Caught.Async<SampleFailedException>(() => EstimateAsync(server.Options, study));
        Assert.That(failure.Message, Does.Contain("level 0, sample 30").And.Contain("time limit of 2 s"));
    }

    [Test]
    public async Task TimeLimitGoesOnForWhatFollowsARequest()
    {
        using var server = new ModelServer();
        using var solver = await UmBridgeSolver.ConnectAsync(server.Options);
        async Task<double> HangAfterwardsAsync(int level, InputSample input, SolveContext context)
        {
            await solver.SolveAsync(level, input, context);
            await Task.Delay(TimeSpan.FromMinutes(1), context.CancellationToken);
            return 0;
        }

        var study = new MlmcOptions
        {
            PilotSamples = [2],
            Threads = 1,
            MaxSolveTime = _ => TimeSpan.FromSeconds(2),
        };
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(Problems.Inputs, HangAfterwardsAsync, study)
        );
        Assert.That(failure.Message, Does.Contain("time limit of 2 s"));
    }

    [Test]
    public async Task RequestsOfOneSolveShareItsTimeLimit()
    {
        using var server = new ModelServer();
        using var solver = await UmBridgeSolver.ConnectAsync(server.Options);
        async Task<double> IterateForEverAsync(int level, InputSample input, SolveContext context)
        {
            while (true)
            {
                await solver.SolveAsync(level, input, context);
            }
        }

        var study = new MlmcOptions
        {
            PilotSamples = [2],
            Threads = 1,
            MaxSolveTime = _ => TimeSpan.FromSeconds(1),
        };
        int requests = 0;
        server.Intercept = async (_, _) =>
        {
            Interlocked.Increment(ref requests);
            await Task.Delay(300);
            return null;
        };
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(Problems.Inputs, IterateForEverAsync, study)
        );
        Assert.That(failure.Message, Does.Contain("time limit of 1 s"));
        Assert.That(requests, Is.AtMost(6));
    }

    private static void OnBadInput(ModelServer server, Func<Task> act) =>
        server.Intercept = async (endpoint, json) =>
        {
            await (endpoint == "Evaluate" && (double)json["input"][0][0] == BadInput ? act() : Task.CompletedTask);
            return null;
        };

    private static async Task SkipsJustTheBadInputAsync(UmBridgeOptions options)
    {
        var study = Study with { MaxSkippedSamples = 1000 };
        var result = await EstimateAsync(options, study);
        var inProcess = await Problems.EstimateAsync(
            (level, y) => y["a"] == BadInput ? double.NaN : Problems.Solve(level, y),
            study
        );
        Assert.That(result.SkippedSamples, Is.EqualTo(1));
        Assert.That(result.Bits(), Is.EqualTo(inProcess.Bits()));
    }
}
