using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using static HpMlmc.UmBridge.Tests.ModelServer;

namespace HpMlmc.UmBridge.Tests;

/// <summary>
/// UM-Bridge's load balancer for clusters. It answers Info itself, queues four jobs in turn for ModelInfo, and one for
/// any other request. If a job dies, it passes on the exception of its own client.
/// </summary>
[Parallelizable(ParallelScope.Children)]
public class LoadBalancerTests
{
    private const string DiedSolving = "POST Evaluate failed with error type 'Read'";
    private const string DiedStarting = "GET Info failed with error type 'Connection'";

    private static readonly MlmcOptions Study = Problems.Options(0.5) with { MaxSkippedSamples = 1000 };
    private static readonly double BadInput = Problems.Inputs.Draw(Study.Seed, level: 0, index: 30)["a"];

    // No job starts before a whole round of them waits in the queue.
    [TestCase(16)]
    [TestCase(8)]
    public async Task OpeningJobsWaitInTheQueueTogether(int concurrency)
    {
        TaskCompletionSource[] rounds = [new(), new(), new()];
        int jobs = 0;
        using var balancer = Balancer(async _ =>
        {
            (int round, int place) = Math.DivRem(Interlocked.Increment(ref jobs) - 1, concurrency);
            if (place == concurrency - 1)
            {
                await Task.Delay(TimeSpan.FromSeconds(1));
                rounds[round].SetResult();
            }

            await rounds[round].Task;
            return null;
        });
        var options = balancer.Options with { MaxConcurrency = concurrency, Timeout = TimeSpan.FromSeconds(30) };
        using var solver = await UmBridgeSolver.ConnectAsync(options);
        Assert.That((jobs, balancer.MostInFlight), Is.EqualTo((2 * options.LevelCount, concurrency)));
    }

    [Test]
    public async Task AnswersThatComeOutOfOrderKeepTheirLevels()
    {
        using var server = new ModelServer();
        server.Intercept = async (endpoint, request) =>
        {
            if (endpoint != "OutputSizes")
            {
                return null;
            }

            int level = (int)request["config"]["level"];
            await Task.Delay(300 * (3 - level));
            return (200, $$"""{"outputSizes": [{{level + 1}}]}""");
        };
        using var solver = await UmBridgeSolver.ConnectAsync(
            server.Options with
            {
                LevelCount = 3,
                MaxConcurrency = 6,
            }
        );
        Assert.That(() => solver.Output("Q"), Throws.ArgumentException.With.Message.Contains("[1] then [2] then [3]"));
    }

    [TestCase(DiedSolving, 4)]
    [TestCase(DiedStarting, 1)]
    public async Task PreemptedJobsChangeNoBitAndQueueNoFurtherQuestions(string words, int concurrency)
    {
        // Every other job dies, so some inputs lose many in a row. The first question is lost too.
        var luck = new ConcurrentDictionary<string, Random>();
        int questions = 0;
        using var balancer = Balancer(request =>
        {
            bool dies = request["input"] is { } input
                ? luck.GetOrAdd($"{request}", _ => new((int)(1e9 * (double)input[0][0]))).Next(2) == 0
                : Interlocked.Increment(ref questions) == 1;
            return Task.FromResult(dies ? words : null);
        });
        var options = balancer.Options with { MaxConcurrency = concurrency };
        var result = await EstimateAsync(options, Study);
        Assert.That(result.SkippedSamples, Is.Zero);
        Assert.That(result.Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
        Assert.That(questions, Is.AtMost(1 + 4 + (2 * options.LevelCount)));
    }

    [TestCase(DiedSolving, "a server that solves others")]
    [TestCase("Model server returned error of type InvalidOutput, message: tangled", "tangled")]
    [TestCase("Response JSON could not be parsed. Response body: ''", "could not be parsed")]
    public async Task InputOnWhichEveryJobFailsIsBlamed(string words, string told)
    {
        using var balancer = Balancer(request => Task.FromResult(IsBad(request) ? words : null));
        var failure = await Caught.Async<SampleFailedException>(() =>
            EstimateAsync(balancer.Options, Study with { MaxSkippedSamples = 0 })
        );
        Assert.That(failure.Message, Does.Contain("level 0, sample 30").And.Contain(told));
    }

    [Test]
    public async Task LosingEveryJobIsAnOutage([Values(0, 40)] int solved)
    {
        int jobs = 0;
        using var balancer = Balancer(request =>
            Task.FromResult(request["input"] is not null && ++jobs > solved ? DiedStarting : null)
        );
        var options = balancer.Options with { MaxOutage = TimeSpan.FromSeconds(1) };
        var failure = await Caught.Async<SolverUnavailableException>(() => EstimateAsync(options, Study));
        Assert.That(failure.Message, Does.Contain("the loss of its job"));
        Assert.That(failure.PartialResult.SkippedSamples, Is.Zero);
        Assert.That(jobs - solved, Is.LessThan(20));
    }

    // The queue stands still from one input on, for longer than the time-out, while the balancer answers Info at once.
    [Test]
    public async Task TimeOutInAStandingQueueIsNotTheSamplesFault()
    {
        var standstill = new Lazy<Task>(() => Task.Delay(TimeSpan.FromSeconds(4)));
        using var balancer = Balancer(async request =>
        {
            await (IsBad(request) || standstill.IsValueCreated ? standstill.Value : Task.CompletedTask);
            return null;
        });
        var result = await EstimateAsync(balancer.Options with { Timeout = TimeSpan.FromSeconds(2) }, Study);
        Assert.That(result.Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
    }

    private static bool IsBad(JsonNode request) => (double?)request["input"]?[0][0] == BadInput;

    /// <param name="runJob">Waits for a request's job, and gives the exception's text if it fails.</param>
    private static ModelServer Balancer(Func<JsonNode, Task<string>> runJob) =>
        new()
        {
            Intercept = async (endpoint, request) =>
            {
                int jobs =
                    endpoint == "Info" ? 0
                    : endpoint == "ModelInfo" ? 4
                    : 1;
                for (int job = 0; job < jobs; job++)
                {
                    if (await runJob(request) is { } words)
                    {
                        return (LoopbackServer.Thrown, words);
                    }
                }

                return null;
            },
        };
}
