using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of a function as a model.</summary>
public class FunctionSnippets
{
    [Test]
    public async Task Forms()
    {
        var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) } };
        var options = new MlmcOptions { Tolerance = 0.01 };
        var result = await Mlmc.EstimateAsync(inputs, (level, y) => Decay(level, y["rate"], 1), options);

        // Euler steps of u' = -rate * u from u = 1 up to the time t. Each level takes twice as many as the one below.
        static double Decay(int level, double rate, double t) => Math.Pow(1 - rate * t / (4 << level), 4 << level);

        var counted = await Mlmc.EstimateAsync(
            inputs,
            (level, y, context) =>
            {
                context.ReportWork(4 << level);
                return Decay(level, y["rate"], 1);
            },
            options
        );

        var awaited = await Mlmc.EstimateAsync(
            inputs,
            async (level, y, context) =>
            {
                await Task.Delay(1, context.CancellationToken); // Your request goes here.
                return Decay(level, y["rate"], 1);
            },
            options with
            {
                Threads = 32,
            }
        );

        var history = await Mlmc.EstimateAsync(
            inputs,
            (level, y) => [Decay(level, y["rate"], 0.5), Decay(level, y["rate"], 1)],
            QuantitySpace.Vector(2),
            options
        );
        Console.WriteLine(string.Join(", ", history.Means));

        var both = await Mlmc.EstimateAsync(
            inputs,
            (level, y) => (Halfway: Decay(level, y["rate"], 0.5), Final: Decay(level, y["rate"], 1)),
            new() { { "halfway", u => u.Halfway }, { "final", u => u.Final, Tolerance.Relative(0.02) } },
            options
        );
        Console.WriteLine($"{both["final"].Mean} ± {both["final"].Error}");

        Assert.That(
            new[] { result.Mean, counted.Mean, awaited.Mean, history.Means[1], both["final"].Mean },
            Has.All.EqualTo(Exact(1)).Within(0.04)
        );
        Assert.That(new[] { history.Means[0], both["halfway"].Mean }, Has.All.EqualTo(Exact(0.5)).Within(0.04));
    }

    private static double Exact(double t) => (Math.Exp(-0.5 * t) - Math.Exp(-1.5 * t)) / t;
}
