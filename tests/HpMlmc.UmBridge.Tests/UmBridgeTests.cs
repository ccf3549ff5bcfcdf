namespace HpMlmc.UmBridge.Tests;

[SetCulture("de-DE")]
public class UmBridgeTests
{
    [Test]
    public async Task GivesTheBitsOfTheRunInProcessDespiteTransportFaults()
    {
        using var server = new ModelServer { Replies = { ["Evaluate"] = count => count switch { 5 => (0, ""), 50 => (503, "busy"), _ => null } } };
        var result = await EstimateAsync(server.Options with { MaxConcurrency = 4 }, 0.2);
        Assert.That(result.Bits(), Is.EqualTo((await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.2))).Bits()));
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
    [TestCase("InputSizes", 200, "[]", "does not provide for")]
    public async Task UnsuitableServerIsRefusedOnConnecting(string endpoint, int status, string body, string told)
    {
        using var server = new ModelServer { Replies = { [endpoint] = _ => (status, body) } };
        Assert.That((await Caught.Async<UmBridgeException>(() => UmBridgeSolver.ConnectAsync(server.Options))).Message, Does.Contain(told));
    }

    [TestCase("InputSizes", 200, """{"inputSizes": [3]}""", "sizes [3]", 0)]
    [TestCase("Evaluate", 500, """{"error": {"type": "InvalidOutput", "message": "mesh is tangled"}}""", "InvalidOutput: mesh is tangled", 1)]
    [TestCase("Evaluate", 500, "Traceback: division by zero", "division by zero", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [NaN]]}""", "NaN or infinite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1], [null]]}""", "NaN or infinite", 1)]
    [TestCase("Evaluate", 200, """{"output": [[0, 1]]}""", "sizes [2], but had announced [2, 1]", 1)]
    [TestCase("Evaluate", 200, "hello", "no JSON", 1)]
    [TestCase("Evaluate", 503, "busy", "status 503", 3)]
    public async Task BadReplyNamesCauseLevelAndSample(string endpoint, int status, string body, string told, int requests)
    {
        using var server = new ModelServer { Replies = { [endpoint] = _ => (status, body) } };
        var failure = await Caught.Async<SampleFailedException>(() => EstimateAsync(server.Options, 1));
        Assert.That(failure.Message, Does.Contain(told).And.Contain("level 0, sample 0"));
        Assert.That(server.Evaluations, Is.EqualTo(requests));
    }

    [Test]
    public async Task ServerThatIsDownIsNamed()
    {
        var server = new ModelServer();
        server.Dispose();
        var failure = await Caught.Async<UmBridgeException>(() => UmBridgeSolver.ConnectAsync(server.Options));
        Assert.That(failure.Message, Does.Contain(server.Options.Url.Authority).And.Contain("could not be reached in 3 attempts"));
    }

    [Test]
    public async Task SlowServerTimesOut()
    {
        using var server = new ModelServer { Delay = TimeSpan.FromHours(1) };
        var failure = await Caught.Async<UmBridgeException>(() => UmBridgeSolver.ConnectAsync(server.Options with { Timeout = TimeSpan.FromSeconds(0.2) }));
        Assert.That(failure.Message, Does.Contain("time-out of 0.2 s"));
    }

    private static async Task<MlmcResult> EstimateAsync(UmBridgeOptions options, double tolerance)
    {
        using var solver = await UmBridgeSolver.ConnectAsync(options);
        return await Mlmc.EstimateAsync(Problems.Inputs, solver, solver.Output("Q", index: 1), Problems.Options(tolerance));
    }
}
