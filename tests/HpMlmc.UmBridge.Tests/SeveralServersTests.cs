using static HpMlmc.UmBridge.Tests.ModelServer;

namespace HpMlmc.UmBridge.Tests;

public class SeveralServersTests
{
    private static readonly MlmcOptions Study = Problems.Options(0.5);

    [Test]
    public async Task ServersShareTheWorkEachWithinItsLimit()
    {
        using ModelServer one = new() { Delay = TimeSpan.FromMilliseconds(2) },
            two = new() { Delay = one.Delay };
        var result = await EstimateAsync(one.Options with { MoreUrls = [two.Url], MaxConcurrency = 2 }, Study);
        Assert.That(result.Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
        Assert.That((one.MostInFlight, two.MostInFlight), Is.EqualTo((2, 2)));
        Assert.That((double)one.Evaluations / two.Evaluations, Is.InRange(0.25, 4));
    }

    [Test]
    public async Task OneServerStandsInForAnotherThatDies()
    {
        using ModelServer one = new(),
            two = new();
        one.Replies["Evaluate"] = count =>
        {
            if (count == 10)
            {
                one.Stop();
            }

            return null;
        };
        var result = await EstimateAsync(one.Options with { MoreUrls = [two.Url], MaxOutage = TimeSpan.Zero }, Study);
        Assert.That(result.Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
        Assert.That((one.Evaluations, two.MostInFlight), Is.EqualTo((10, 1)));
    }

    [Test]
    public async Task ServerThatStartsLateJoinsIn()
    {
        using ModelServer late = new(),
            early = new();
        late.Stop();
        using var solver = await UmBridgeSolver.ConnectAsync(late.Options with { MoreUrls = [early.Url], Retries = 0 });
        late.Start();
        early.Stop();
        var result = await Mlmc.EstimateAsync(Problems.Inputs, solver, solver.Output("Q", index: 1), Study);
        Assert.That(result.Bits(), Is.EqualTo(await BitsInProcessAsync(Study)));
    }

    [TestCase("InputSizes", """{"inputSizes": [2]}""", "inputs of sizes [2]")]
    [TestCase("Info", """{"protocolVersion": 1.0, "models": ["beam"]}""", "no model 'elliptic'")]
    public async Task ServerWithAnotherModelIsRefused(string endpoint, string body, string told)
    {
        using ModelServer one = new(),
            two = new() { Replies = { [endpoint] = _ => (200, body) } };
        var options = one.Options with { MoreUrls = [two.Url] };
        var failure = await Caught.Async<UmBridgeException>(() => UmBridgeSolver.ConnectAsync(options));
        Assert.That(failure.Message, Does.Contain(two.Url.Authority).And.Contain(told));
    }

    [Test]
    public async Task BadOptionsAreRefusedBeforeAnyRequest()
    {
        using var server = new ModelServer();
        (UmBridgeOptions Options, string Told)[] cases =
        [
            (server.Options with { MoreUrls = [server.Url] }, "named twice"),
            (server.Options with { MoreUrls = [null] }, "must start with http"),
            (server.Options with { MoreUrls = null }, "not null"),
            (server.Options with { MaxOutage = Timeout.InfiniteTimeSpan }, "TimeSpan.MaxValue"),
        ];
        foreach (var (options, told) in cases)
        {
            var failure = await Caught.Async<ArgumentException>(() => UmBridgeSolver.ConnectAsync(options));
            Assert.That(failure.Message, Does.Contain(told));
        }

        Assert.That(server.Requests, Is.Empty);
    }
}
