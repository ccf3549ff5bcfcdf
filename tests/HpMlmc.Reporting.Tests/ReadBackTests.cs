using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Reporting.Tests;

/// <summary>Exported samples as the earlier solves of another run.</summary>
public class ReadBackTests : ScratchFixture
{
    private static readonly MlmcOptions Options = new()
    {
        Tolerance = 0.1,
        Sampling = SamplingMethod.Auto,
        MaxLevels = 2,
        FinestLevelIsTruth = true,
        WorkPerLevel = level => Math.Pow(900, level),
    };

    [Test]
    public async Task PairsAreReadAsPairs()
    {
        var result = await ReadBackAsync(Problems.Elliptic, Options with { KeepSamples = true, Tolerance = 0.3 });

        Assert.That(File.ReadLines(Scratch["samples.csv"]).First(), Does.Not.Contain("paired"));
        Assert.That(result.Warnings.Select(warning => warning.Kind), Has.None.EqualTo(WarningKind.EarlierSolvesUnused));
        Assert.That(result.Mean, Is.EqualTo(EllipticProblem.LevelMeans[..2].Sum()).Within(0.25));
    }

    [Test]
    public async Task WeightedCoarseValuesAreNotTakenForSolves()
    {
        static double Model(int level, InputSample y) =>
            ((level == 0 ? -40 : 1) * Math.Abs(y.Values[..19].ToArray().Sum())) + (level * y.Values[19] / 20);
        var model = MlmcModel.Create(new() { { "z", new Normal(0, 1), 20 } }, Model);
        var result = await ReadBackAsync(model, Options with { Tolerance = 0.2 });
        string[][] rows = [.. File.ReadLines(Scratch["samples.csv"]).Select(line => line.Split(','))];

        Assert.That(
            rows.Where(row => row[0] != "0").Select(row => row[^1]).Distinct(),
            Is.EqualTo(["\"paired\"", "1", "0"])
        );
        Assert.That(result.Mean, Is.EqualTo(Math.Sqrt(38 / Math.PI)).Within(0.25));
    }

    private async Task<MlmcResult> ReadBackAsync(MlmcModel model, MlmcOptions first)
    {
        await Mlmc.EstimateAsync(model, first with { RunDirectory = Scratch["old"] });
        Report.WriteSamples(Mlmc.OpenSamples(Scratch["old"], model), Scratch["samples.csv"]);
        return await Mlmc.EstimateAsync(
            model,
            Options with
            {
                Tolerance = 0.25,
                EarlierSolves = [Scratch["samples.csv"]],
            }
        );
    }
}
