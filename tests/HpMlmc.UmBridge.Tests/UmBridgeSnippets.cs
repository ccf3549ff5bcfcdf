namespace HpMlmc.UmBridge.Tests;

/// <summary>The manual's examples.</summary>
public class UmBridgeSnippets
{
    [Test]
    public async Task Estimate()
    {
        using var server = new ModelServer();
        var (url, inputs) = (server.Options.Url, Problems.Inputs);
        using var solver = await UmBridgeSolver.ConnectAsync(
            new()
            {
                Url = url,
                Model = "elliptic",
                LevelCount = 8,
                MaxConcurrency = 4,
            }
        );
        var result = await Mlmc.EstimateAsync(
            inputs,
            solver,
            solver.Output("integral", index: 1),
            new() { Tolerance = 0.3 }
        );

        Assert.That(result.Mean, Is.EqualTo(EllipticProblem.Mean).Within(0.9));
    }

    [Test]
    public async Task SeveralServersWithAToken()
    {
        using ModelServer one = new(),
            two = new(),
            three = new();
        var (first, second, third, token) = (one.Url, two.Url, three.Url, "s3cret");
        using var solver = await UmBridgeSolver.ConnectAsync(
            new()
            {
                Url = first,
                MoreUrls = [second, third],
                Headers = new Dictionary<string, string> { ["Authorization"] = $"Bearer {token}" },
                Model = "elliptic",
                LevelCount = 8,
            }
        );

        Assert.That(solver.MaxConcurrency, Is.EqualTo(3));
        Assert.That(three.Requests, Is.Not.Empty.And.All.Contains("Authorization: Bearer s3cret"));
    }
}
