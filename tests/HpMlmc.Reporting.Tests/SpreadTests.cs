using HpMlmc.Reporting.Content;
using HpMlmc.Reporting.Drawing;
using HpMlmc.Reporting.Pages;

namespace HpMlmc.Reporting.Tests;

/// <summary>Bands around a mean, and maps of a deviation.</summary>
public class SpreadTests
{
    private static readonly FunctionSolver<double> Normal = new((_, y, _) => y["z"]);

    // Level 0 has a wild cell, which level 1 has not. The exact deviation is 1 + x.
    private static readonly MlmcModel WildCell = MlmcModel.Create(
        Problems.Inputs,
        Normal,
        new GrowingField((level, x, z) => level == 0 && x is > 0.25 and < 0.375 ? 12 * z : (1 + x) * z, 8)
    );

    [Test]
    public async Task BandStopsAtZeroOnlyIfTheQuantityIsNeverNegative([Values] bool isSigned, [Values] bool isCurve)
    {
        // Both have positive means that are less than their deviations, so the moments cannot tell them apart.
        double[] axis = [.. Enumerable.Range(0, 40).Select(i => i / 10.0)];
        var space = isCurve
            ? QuantitySpace.Curve("x", axis, [.. axis.Select(_ => 0.1)])
            : QuantitySpace.Vector(axis.Length);
        var quantity = Quantity.Vector<double>("v", isSigned ? space : space.AsNonNegative(), z =>
            [.. axis.Select(x => x * (isSigned ? 0.7 + z : z * z))]
        );
        using var directory = new ScratchDirectory();
        await Mlmc.EstimateAsync(
            Problems.Inputs,
            Normal,
            quantity,
            new() { PilotSamples = [200, 4], RunDirectory = directory.Path }
        );
        var result = Mlmc.Open(directory.Path);
        var rows = CsvTable.Plot(result, "Mean and deviation");
        double[] lower =
        [
            .. result["v"].Means.Zip(result["v"].StandardDeviations, (mean, deviation) => mean - deviation),
        ];
        double least = isSigned ? double.NegativeInfinity : 0;
        Assert.That(lower.Min(), Is.Negative);
        Assert.That(rows.Select(row => row.Number("lower")), Is.EqualTo(lower.Select(end => Math.Max(end, least))));
    }

    [Test]
    public async Task LevelsThatAreLeftOutAddNothingToTheEstimateOrItsError()
    {
        var result = await Problems.EstimateAsync(
            Problems.Unresolved,
            Problems.Options(0.02) with
            {
                Sampling = SamplingMethod.Auto,
            }
        );
        Assert.That(result.Levels[0].IsLeftOut);

        var last = CsvTable.Plot(result, "Estimate up to each level")[^1];
        Assert.That(last.Number("value"), Is.EqualTo(result.Mean).Within(1e-12));
        Assert.That(last.Number("upper"), Is.EqualTo(result.Mean + result.StatisticalError).Within(1e-12));
        Assert.That(
            CsvTable.Plot(result, "Statistical error from each level").Sum(row => Math.Pow(row.Number("value"), 2)),
            Is.EqualTo(Math.Pow(result.StatisticalError, 2)).Within(1e-12)
        );
    }

    [TestCase(SamplingMethod.MonteCarlo, 80)]
    [TestCase(SamplingMethod.QuasiMonteCarlo, 80)]
    [TestCase(SamplingMethod.MonteCarlo, 300, Explicit = true, Category = "Slow")]
    [TestCase(SamplingMethod.QuasiMonteCarlo, 300, Explicit = true, Category = "Slow")]
    public async Task ErrorOfEachVarianceIsItsScatterOverSeeds(SamplingMethod sampling, int seeds)
    {
        // The scatter is measured from half of the seeds, and so has a relative standard error of 1/√seeds.
        double allowedPercent = 4 * 100 / Math.Sqrt(seeds);
        var results = await Trials.RunAsync(seeds, seed => Mlmc.EstimateAsync(
                WildCell,
                new()
                {
                    PilotSamples = [512, 256, 16],
                    Seed = seed,
                    Sampling = sampling,
                    Threads = 1,
                }
            ));
        var maps = results.Select(DeviationMap).ToArray();
        foreach (int cell in (int[])[0, 9, 31])
        {
            // The range's upper end is the root of the variance plus its standard error. In the wild cell, half of
            // the variances are negative and raised to zero, so only those above the exact one show the scatter.
            double exact = Math.Pow(1 + ((cell + 0.5) / 32), 2);
            double stated = maps.Rms(map => Math.Pow(map.Range(cell, 1).Upper, 2) - Math.Pow(map.Values[cell], 2));
            double scatter = maps.Select(map => Math.Pow(map.Values[cell], 2) - exact)
                .Where(miss => miss > 0)
                .ToArray()
                .Rms(miss => miss);
            Assert.That(stated, Is.EqualTo(scatter).Within(allowedPercent).Percent);
        }
    }

    [Test]
    public async Task NoiseOfLevel0IsMarkedAndDoesNotSetTheScale([Range(0, 3)] int seed)
    {
        using var directory = new ScratchDirectory();
        await Mlmc.EstimateAsync(
            WildCell,
            new()
            {
                PilotSamples = [4000, 400],
                Seed = seed,
                RunDirectory = directory.Path,
            }
        );
        var map = DeviationMap(Mlmc.Open(directory.Path));
        var noise = new MapNoise(map, Enumerable.Range(0, 16));
        Assert.That(Enumerable.Range(0, 16).Where(noise.IsNoise), Is.EqualTo(new[] { 4, 5 }));
        Assert.That((noise.Least, noise.Most), Is.EqualTo((1.03, 1.97)).Within(0.1));
        Assert.That(MapDrawing.Draw(map).Remark, Does.Contain("12% of the domain"));
    }

    [Test]
    public async Task TrueHotSpotKeepsItsColour()
    {
        var field = new GrowingField((_, x, z) => x < 0.125 ? 12 * z : z, 8);
        var map = DeviationMap(
            await Mlmc.EstimateAsync(Problems.Inputs, Normal, field, new() { PilotSamples = [400, 10] })
        );
        var noise = new MapNoise(map, Enumerable.Range(0, 16));
        Assert.That((noise.Most, noise.Remark), Is.EqualTo((map.Values.Max(), (string)null)));
    }

    [Test]
    public void EstimateWithNoErrorsSaysThatItCannotMarkNoise()
    {
        var field = new QuantityEstimate
        {
            Space = new GrowingField(null).GetSpace(0),
            Means = [1, 2],
            Variances = [1, 4],
        };
        var map = DeviationMap(new MlmcResult { Quantities = [field] });
        Assert.That(map.Caption, Does.Contain("does not say which spots are sampling noise"));
        Assert.That(MapDrawing.Draw(map).Svg, Does.Contain("<image"));
    }

    private static Map DeviationMap(MlmcResult result) =>
        ValueFigures.Of(result.Quantities[0]).OfType<Map>().Single(map => map.IsSpread);
}
