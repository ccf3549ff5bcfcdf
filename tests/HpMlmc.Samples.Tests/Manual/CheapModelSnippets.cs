using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The example of docs/cheap-models.md.</summary>
public class CheapModelSnippets
{
    [Test]
    public async Task Weights()
    {
        var inputs = new RandomInputs { { "load", new Normal(0, 1), 20 } };
        double Sum(InputSample y) => y.Values.ToArray().Sum();
        double Solve(int model, InputSample y) =>
            model switch
            {
                0 => 7 - 1000 * Math.Abs(Sum(y)), // a handbook's formula, with another unit and sign
                1 => y.Values[0] * y.Values[1], // a model that turns out to be useless
                _ => Math.Abs(Sum(y)) + 0.2 * Math.Sin(y.Values[0]), // the solver
            };

        double[] work = [0.001, 0.05, 1];
        var options = new MlmcOptions
        {
            Tolerance = 0.03,
            Sampling = SamplingMethod.Auto,
            MaxLevels = 3,
            FinestLevelIsTruth = true,
            WorkPerLevel = model => work[model],
        };
        var result = await Mlmc.EstimateAsync(inputs, Solve, options);
        Console.WriteLine(result);
        Manual.ShowsOutput("cheap-models");

        Assert.That(result.Interval.Contains(Math.Sqrt(40 / Math.PI)));
        Assert.That(result.Levels[0].Weight, Is.EqualTo(-1e-3).Within(5).Percent);
        Assert.That(result.Levels.Select(level => level.IsLeftOut), Is.EqualTo(new[] { false, true, false }));
    }
}
