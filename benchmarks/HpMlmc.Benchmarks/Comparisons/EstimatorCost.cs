using System.Diagnostics;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Benchmarks;

/// <summary>The estimator on a model that costs nothing, on one thread.</summary>
internal static class EstimatorCost
{
    public static void Run(int repeat)
    {
        var inputs = new RandomInputs { { "x", new ContinuousUniform(0, 1) } };
        foreach (long samples in new[] { 1_000_000, 100_000_000 })
        {
            var options = new MlmcOptions { PilotSamples = [samples / 2, samples / 2], Threads = 1 };
            var time = Timing.InTurn(repeat, () =>
                1e6
                / samples
                * Timing.ProcessorSeconds(() =>
                    Mlmc.EstimateAsync(inputs, (level, y) => y["x"] + level, options).Wait()
                )
            )[0];
            Console.WriteLine(
                $"{samples:0e0} samples: {time} µs a sample, peak memory "
                    + $"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F1} MB"
            );
        }
    }
}
