namespace HpMlmc.UmBridge.Tests;

[SetCulture("de-DE")]
public class UmBridgeTests
{
    [Test]
    public async Task GivesTheBitsOfTheRunInProcessDespiteTransportFaults()
    {
        using var server = new ModelServer
        {
            Replies =
            {
                ["Evaluate"] = count =>
                    count switch
                    {
                        5 => (0, ""),
                        50 => (503, "busy"),
                        _ => null,
                    },
            },
        };
        var result = await EstimateAsync(server.Options with { MaxConcurrency = 4 }, 0.2);
        Assert.That(
            result.Bits(),
            Is.EqualTo((await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.2))).Bits())
        );
    }

    [Test]
    public async Task RequestsInFlightStayWithinTheLimit()
    {
        using var server = new ModelServer { Delay = TimeSpan.FromMilliseconds(30) };
        await EstimateAsync(server.Options with { MaxConcurrency = 5 }, 5);
        Assert.That(server.MostInFlight, Is.InRange(3, 5));
    }

    [TestCase("Info", 200, """{"protocolVersion": "1.0", "models": ["beam"]}""", "no model 'elliptic', only [beam]")]
    [TestCase("Info", 200, """{"protocolVersion": 0.9, "models": ["elliptic"]}""", "protocol 0.9")]
    [TestCase("Info", 404, "<html>", "status 404")]
    [TestCase("ModelInfo", 200, """{"support": {"Evaluate": false}}""", "cannot evaluate")]
    [TestCase("Info", 401, "who are you", "status 401")]
    [TestCase("Info", 503, "busy", "status 503")]
    [TestCase("InputSizes", 200, """{"inputSizes": [3, -1]}""", "does not provide for")]
    [TestCase("InputSizes", 200, "[]", "does not provide for")]
    public async Task UnsuitableServerIsRefusedOnConnecting(string endpoint, int status, string body, string told)
    {
        using var server = new ModelServer { Replies = { [endpoint] = _ => (status, body) } };
        Assert.That(
            (await Caught.Async<UmBridgeException>(() => UmBridgeSolver.ConnectAsync(server.Options))).Message,
            Does.Contain(told)
        );
    }

    [TestCase("InputSizes", 200, """{"inputSizes": [3]}""", "sizes [3]", 0)]
    [TestCase(
        "Evaluate",
        500,
        """{"error": {"type": "InvalidOutput", "message": "mesh is tangled"}}""",
        "InvalidOutput: mesh is tangled",
        1
    )]
    [TestCase("Evaluate", 500, "Traceback: division by zero", "division by zero", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [NaN]]}""", "NaN or infinite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [null]]}""", "NaN or infinite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1]]}""", "sizes [2], but had announced [2, 1]", 1)]
    [TestCase("Evaluate", 200, "hello", "no JSON", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [nan]] }""", "not finite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, -inf], [1]] }""", "not finite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [np.float64(nan)]] }""", "not finite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [banana]] }""", "no JSON", 1)]
    [TestCase("Evaluate", 200, "null pointer", "no JSON", 1)]
    [TestCase("Evaluate", 500, "", "status 500 and no text", 1)]
    public async Task BadReplyNamesCauseLevelAndSample(
        string endpoint,
        int status,
        string body,
        string told,
        int requests
    )
    {
        using var server = new ModelServer { Replies = { [endpoint] = _ => (status, body) } };
        var failure = await Caught.Async<SampleFailedException>(() => EstimateAsync(server.Options, 1));
        Assert.That(failure.Message, Does.Contain(told).And.Contain("level 0, sample 0"));
        Assert.That(server.Evaluations, Is.EqualTo(requests));
    }

    [Test]
    public async Task ServerThatIsDownIsNamed()
    {
        using var server = new ModelServer();
        server.Stop();
        var failure = await Caught.Async<UmBridgeException>(() => UmBridgeSolver.ConnectAsync(server.Options));
        Assert.That(
            failure.Message,
            Does.Contain(server.Options.Url.Authority).And.Contain("could not be reached in 3 attempts")
        );
    }

    [Test]
    public async Task SlowServerTimesOut()
    {
        using var server = new ModelServer { Delay = TimeSpan.FromHours(1) };
        var failure = await Caught.Async<UmBridgeException>(() =>
            UmBridgeSolver.ConnectAsync(server.Options with { Timeout = TimeSpan.FromSeconds(0.2) })
        );
        Assert.That(failure.Message, Does.Contain("time-out of 0.2 s"));
    }

    [Test]
    public async Task ExceptionOfACppModelIsNamed()
    {
        using var server = new ModelServer
        {
            Replies = { ["Evaluate"] = _ => (LoopbackServer.Thrown, "Δt is negative") },
        };
        var failure = await Caught.Async<SampleFailedException>(() => EstimateAsync(server.Options, 1));
        Assert.That(failure.Message, Does.Contain("an exception: Δt is negative"));
        Assert.That(failure.InnerException, Is.TypeOf<UmBridgeException>());
    }

    [Test]
    public async Task ServerThatStallsWhenKeptAliveGetsAConnectionForEachRequest()
    {
        using var server = new ModelServer { Stall = TimeSpan.FromMilliseconds(200) };
        using var solver = await UmBridgeSolver.ConnectAsync(server.Options);
        Assert.That(server.Requests.First(), Has.No.Member("Connection: close"));
        Assert.That(server.Requests.Last(), Has.Member("Connection: close"));
    }

    private static Task<MlmcResult> EstimateAsync(UmBridgeOptions options, double tolerance) =>
        ModelServer.EstimateAsync(options, Problems.Options(tolerance));
}
