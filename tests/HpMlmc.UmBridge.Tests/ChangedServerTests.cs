namespace HpMlmc.UmBridge.Tests;

public class ChangedServerTests
{
    [Test]
    public async Task AnotherModelBehindTheSameUrlIsRefused()
    {
        using var directory = new ScratchDirectory();
        using var server = new ModelServer();
        using var solver = await UmBridgeSolver.ConnectAsync(server.Options);
        var options = new MlmcOptions
        {
            PilotSamples = [4, 2],
            RunDirectory = directory.Path,
            ModelName = "served",
        };
        Task<MlmcResult> Run() => Mlmc.EstimateAsync(Problems.Inputs, solver, solver.Output("Q", index: 1), options);

        double first = (await Run()).Mean;
        Assert.That((await Run()).Mean, Is.EqualTo(first));
        server.Replies["Evaluate"] = _ => (200, """{"output": [[0, 1], [2.5]]}""");
        Assert.That((await Caught.Async<MlmcException>(Run)).Message, Does.Contain("other values"));
    }
}
