using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The examples of docs/reuse.md.</summary>
public class ReuseSnippets : ScratchFixture
{
    private readonly RandomInputs inputs = new() { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1) } };

    [Test]
    public async Task PredictingAndDrawingOnARun()
    {
        (string directory, string newDirectory) = (Scratch["old"], Scratch["new"]);
        var options = new MlmcOptions
        {
            Sampling = SamplingMethod.Auto,
            Statistics = [Statistic.SobolIndices(0.02)],
            WorkPerLevel = level => 2 << level,
            RunDirectory = directory,
        };
        await Mlmc.EstimateAsync(inputs, Solve, options);

        var fit = Mlmc.Open(directory).Fit!;
        var predicted = fit.Predict(new InputSample(("a", 0.5), ("z", 1.2)));
        Console.WriteLine($"{predicted.Value} ± {predicted.Error} on level {fit.Level}");

        foreach (var pair in fit.PairIndices())
        {
            Console.WriteLine(pair);
        }

        var wider = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1.1) } };
        var again = options with { RunDirectory = newDirectory, EarlierSolves = [directory] };
        var result = await Mlmc.EstimateAsync(wider, Solve, again);

        Assert.That(predicted.Value, Is.EqualTo(EllipticProblem.Solve(fit.Level, 0.5, 1.2)).Within(0.5).Percent);
        Assert.That(result.Interval.Contains(1.21 * EllipticProblem.Mean));
    }

    [Test]
    public async Task FileOfSolves()
    {
        File.WriteAllText(Scratch["old.csv"], Manual.Block("earlier-solves"));
        var options = new MlmcOptions
        {
            Tolerance = 0.5,
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = EllipticProblem.Work,
            EarlierSolves = [Scratch["old.csv"]],
        };
        var result = await Mlmc.EstimateAsync(inputs, Solve, options);

        Assert.That(result.Warnings.Select(warning => warning.Kind), Has.None.EqualTo(WarningKind.EarlierSolvesUnused));
    }

    [Test]
    public async Task SolvingATable()
    {
        InputSample[] rows = [new(("a", 0.5), ("z", 1)), new(("a", 0.25), ("z", -2))];
        var table = await Mlmc.SolveAsync(MlmcModel.Create(inputs, Solve), level: 3, rows);
        Console.WriteLine(table.Rows[0].Fine[0]);

        Assert.That(table.Rows[1].Fine[0], Is.EqualTo(EllipticProblem.Solve(3, 0.25, -2)));
    }

    private static double Solve(int level, InputSample y) => EllipticProblem.Solve(level, y["a"], y["z"]);
}
