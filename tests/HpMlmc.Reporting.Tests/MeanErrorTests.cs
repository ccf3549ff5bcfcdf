namespace HpMlmc.Reporting.Tests;

/// <summary>The statistical error of each entry's mean.</summary>
public class MeanErrorTests
{
    private const string Column = "statistical_error";

    // The points are out of order, their weights differ, and their errors come from different levels.
    private static readonly MlmcModel _curve = Curve(QuantitySpace.Curve("t", [2, 0, 1, 3], [0.1, 3, 1, 1]));

    [Test]
    public async Task ErrorOfACurveIsItsScatterOverSeeds() =>
        await AssertScatterAsync(_curve, SamplingMethod.MonteCarlo, 200, [0, 1, 2]);

    [Test]
    public async Task EntryThatJumpsAmongSmoothOnesHasItsOwnErrorUnderQuasiMonteCarlo()
    {
        var solver = new FunctionSolver<double[]>((_, y, _) => [y["a"], y["a"] + y["z"] / 3 > 0.5 ? 1 : 0], levels: 1);
        var model = MlmcModel.Create(
            Problems.Inputs,
            solver,
            Quantity.Vector<double[]>("both", QuantitySpace.Vector(2), both => both)
        );
        var results = await Trials.RunAsync(100, seed => Mlmc.EstimateAsync(
                model,
                new()
                {
                    PilotSamples = [1024],
                    Sampling = SamplingMethod.QuasiMonteCarlo,
                    Seed = seed,
                }
            ));
        foreach (int entry in (int[])[0, 1])
        {
            double stated = results.Rms(result => result.Quantities[0].StatisticalErrors[entry]);
            Assert.That(
                stated,
                Is.EqualTo(results.Rms(result => result.Quantities[0].Means[entry] - 0.5)).Within(25).Percent
            );
        }
    }

    [TestCase(SamplingMethod.MonteCarlo)]
    [TestCase(SamplingMethod.QuasiMonteCarlo)]
    public async Task ErrorOfAGrowingFieldIsItsScatterOverSeeds(SamplingMethod sampling)
    {
        var field = new GrowingField((level, x, z) => z * (1 + (x < 0.5 ? 0 : 4.0 / (1 + level))));
        var model = MlmcModel.Create(Problems.Inputs, new FunctionSolver<double>((_, y, _) => y["z"]), field);
        await AssertScatterAsync(model, sampling, 100, [0, 7]);
    }

    [Test]
    public async Task CsvOfAStoredRunHasEachErrorAtItsPoint([Values] bool isCurve)
    {
        using var directory = new ScratchDirectory();
        var model = isCurve ? _curve : Curve(QuantitySpace.Vector(4));
        var result = await Mlmc.EstimateAsync(model, new() { PilotSamples = [64, 16], RunDirectory = directory.Path });
        var errors = result.Quantities[0].StatisticalErrors;
        int[] order = isCurve ? [1, 2, 0, 3] : [0, 1, 2, 3];
        Assert.That(errors.Select(Math.Sign), Is.EqualTo(new[] { 1, 1, 1, 0 }));
        Assert.That(
            CsvTable.Plot(Mlmc.Open(directory.Path), "Mean and deviation").Select(row => row.Number(Column)),
            Is.EqualTo(order.Select(i => errors[i]))
        );
    }

    [Test]
    public async Task CsvOfAFieldHasTheErrorsBesideTheMeansAlone()
    {
        var field = new GrowingField((_, x, value) => x * value);
        var result = await Mlmc.EstimateAsync(
            Problems.Inputs,
            Problems.Solver,
            field,
            new() { PilotSamples = [64, 16] }
        );
        Assert.That(
            CsvTable.Plot(result, "Mean").Select(row => row.Number(Column)),
            Is.EqualTo(result.Quantities[0].StatisticalErrors).And.Exactly(4).Positive
        );
        Assert.That(CsvTable.Plot(result, "Standard deviation").Select(row => row[Column]), Has.Exactly(4).Empty);
    }

    [Test]
    public void RunOfAnOlderReleaseHasEmptyCells([Values(1, 2)] int format)
    {
        var stored = Mlmc.Open(Repository.PathOf($"tests/HpMlmc.Tests/Fixtures/format-{format}/MonteCarlo"));
        Assert.That(stored["curve"].StatisticalErrors, Is.Empty);
        Assert.That(CsvTable.Plot(stored, "Mean and deviation").Select(row => row[Column]), Has.Exactly(2).Empty);
    }

    [Test]
    public async Task ScalarHasItsOneError()
    {
        var scalar = (await Mlmc.EstimateAsync(Problems.Elliptic, new() { PilotSamples = [64, 16] })).Quantities[0];
        Assert.That(scalar.StatisticalErrors, Is.EqualTo(new[] { scalar.StatisticalError }));
    }

    [Test]
    public async Task ErrorsAreInfiniteWithoutSamples()
    {
        var result = await Mlmc.EstimateAsync(_curve, new() { Tolerance = 0.1 }, null, new(canceled: true));
        Assert.That(result.Quantities[0].StatisticalErrors, Has.Exactly(4).EqualTo(double.PositiveInfinity));
    }

    [Test]
    public async Task LargeQuantityHasItsErrorsOnceTheRunHasStopped()
    {
        const int Length = 70_000;
        var model = MlmcModel.Create(
            Problems.Inputs,
            (_, y) => Enumerable.Repeat(y["z"], Length).ToArray(),
            QuantitySpace.Vector(Length)
        );
        var large = (await Mlmc.EstimateAsync(model, new() { PilotSamples = [16] })).Quantities[0];
        Assert.That(
            large.Space.Norm(large.StatisticalErrors.AsSpan()),
            Is.EqualTo(large.StatisticalError).Within(10).Percent
        );
    }

    private static MlmcModel Curve(QuantitySpace space) =>
        MlmcModel.Create(
            Problems.Inputs,
            (level, y) => new[] { 20 * y["z"], y["a"], level * level * y["z"], 5 },
            space
        );

    private static async Task AssertScatterAsync(MlmcModel model, SamplingMethod sampling, int seeds, int[] entries)
    {
        var results = await Trials.RunAsync(seeds, seed => Mlmc.EstimateAsync(
                model,
                new()
                {
                    PilotSamples = [512, 256, 128],
                    Seed = seed,
                    Sampling = sampling,
                    Threads = 1,
                }
            ));
        QuantityEstimate[] estimates = [.. results.Select(result => result.Quantities[0])];
        foreach (int i in entries)
        {
            // A scatter over n seeds has the relative standard error 1/√(2n), of which four are allowed.
            double mean = estimates.Average(one => one.Means[i]);
            double ratio = estimates.Rms(one => one.StatisticalErrors[i]) / estimates.Rms(one => one.Means[i] - mean);
            Assert.That(ratio, Is.EqualTo(1).Within(4 / Math.Sqrt(2 * seeds)), $"entry {i}");
        }
    }
}
