namespace HpMlmc.Slurm.Tests;

public class LogTests
{
    [Test]
    public async Task LoggerHearsOfIterationsRetriesAndSkips()
    {
        var log = new ListLogger();
        var solver = new FunctionSolver<double>(
            (_, y, context) => context.Sample is { Index: 3 } ? throw new InvalidOperationException("no grid") : y["a"]
        );
        var options = new MlmcOptions
        {
            PilotSamples = [8],
            Retries = 1,
            MaxSkippedSamples = 1,
            Logger = log,
        };
        var result = await Mlmc.EstimateAsync(
            Problems.Inputs,
            solver,
            Quantity.Scalar<double>("Q", value => value),
            options
        );
        Assert.That(
            log.Lines,
            Is.EqualTo(
                new[]
                {
                    "Information: Iteration 0 starts, with the warm-up. Samples to compute: 8.",
                    "Warning: A sample failed, and is tried again (level 0, sample 3, seed 0): no grid",
                    "Warning: A sample failed, and is left out (level 0, sample 3, seed 0): no grid",
                    "Information: Iteration 1 starts, with the warm-up. Samples to compute: 1.",
                    $"Information: The call ends as {result.StopReason}. {result.Message}",
                }
            )
        );
    }
}
