namespace HpMlmc.UmBridge.Tests;

/// <summary>The manual's example.</summary>
public class UmBridgeSnippets
{
    [Test]
    public async Task Estimate()
    {
        using var server = new ModelServer();
        var (url, inputs) = (server.Options.Url, Problems.Inputs);
        using var solver = await UmBridgeSolver.ConnectAsync(new() { Url = url, Model = "elliptic", LevelCount = 8, MaxConcurrency = 4 });
        var result = await Mlmc.EstimateAsync(inputs, solver, solver.Output("integral", index: 1), new() { Tolerance = 0.3 });

        Assert.That(result.Mean, Is.EqualTo(EllipticProblem.Mean).Within(0.9));
    }
}
