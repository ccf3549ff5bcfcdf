using static HpMlmc.UmBridge.Tests.ModelServer;

namespace HpMlmc.UmBridge.Tests;

public class HeaderTests
{
    private const string Token = "s3cret/t0ken+";

    [Test]
    public async Task EveryRequestHasTheHeadersAndNoStoredFileDoes()
    {
        using var directory = new ScratchDirectory();
        using var server = new ModelServer { Replies = { ["Evaluate"] = count => count == 9 ? (500, Token) : null } };
        var study = Problems.Options(1) with { RunDirectory = directory.Path, MaxSkippedSamples = 1 };
        var result = await EstimateAsync(With(server, "Authorization", $"Bearer {Token}\n"), study);
        Assert.That(server.Requests, Is.Not.Empty.And.All.Contains($"Authorization: Bearer {Token}"));
        string[] files = Directory.GetFiles(directory.Path, "*", SearchOption.AllDirectories);
        string[] texts = [.. files.Select(File.ReadAllText), $"{result}"];
        Assert.That(texts, Has.Some.Contains("elliptic").And.None.Contains("s3cret"));
    }

    [TestCase("Info", 401, $"Bearer {Token} has expired")]
    [TestCase("Info", 200, $$"""{"protocolVersion": 1, "models": ["{{Token}}"]}""")]
    [TestCase("Evaluate", 200, $"n{Token}")]
    [TestCase("Evaluate", 500, $$"""{"error": "{{Token}}"}""")]
    [TestCase("Evaluate", 500, """{"detail": "s3cret/t0ken\u002B or s3cret\/t0ken+ or s3cret%2Ft0ken%2B"}""")]
    public async Task EchoedSecretIsStruckOut(string endpoint, int status, string body)
    {
        using var server = new ModelServer { Replies = { [endpoint] = _ => (status, body) } };
        var options = With(server, "Authorization", $"Bearer {Token}");
        var failure = await Caught.Async<Exception>(() => EstimateAsync(options, Problems.Options(1)));
        Assert.That($"{failure}", Does.Contain("***").And.Not.Contain("s3cret"));
    }

    [TestCase(401)]
    [TestCase(403)]
    public async Task TokenThatExpiresEndsTheRunAndSkipsNothing(int status)
    {
        using var server = new ModelServer();
        server.Replies["Evaluate"] = count => count < 20 ? null : (status, "expired");
        var study = Problems.Options(1) with { MaxSkippedSamples = 1000 };
        var failure = await Caught.Async<SolverUnavailableException>(() =>
            EstimateAsync(With(server, "X-Key", Token), study)
        );
        Assert.That(failure.Message, Does.Contain("Access was denied").And.Contain($"status {status}: expired"));
        Assert.That((server.Evaluations, failure.PartialResult.SkippedSamples), Is.EqualTo((20, 0L)));
    }

    [TestCase("X-Key", "s3cret\r\nX-Other: 1")]
    [TestCase("X-Key", "s3cretä")]
    [TestCase("X-Key", null)]
    [TestCase("X-Key: s3cret", "")]
    [TestCase("Content-Length", "5")]
    [TestCase("connection", "close")]
    public async Task BadHeaderIsRefusedWithoutBeingShown(string name, string? value)
    {
        using var server = new ModelServer();
        var failure = await Caught.Async<ArgumentException>(() =>
            UmBridgeSolver.ConnectAsync(With(server, name, value))
        );
        Assert.That(failure.Message, Does.Contain("header").IgnoreCase.And.Not.Contain("s3cret"));
        Assert.That(server.Requests, Is.Empty);
    }

    [Test]
    public void OptionsPrintNoSecret()
    {
        using var server = new ModelServer();
        var url = new UriBuilder(server.Url) { UserName = "me", Password = "s3cret" }.Uri;
        var options = With(server, "X-Key", Token) with { Url = url, MoreUrls = [url] };
        Assert.That($"{options}", Does.Contain(server.Url.Authority).And.Contain("elliptic").And.Not.Contain("s3cret"));
    }

    private static UmBridgeOptions With(ModelServer server, string name, string value) =>
        server.Options with
        {
            Headers = new Dictionary<string, string> { [name] = value },
        };
}
