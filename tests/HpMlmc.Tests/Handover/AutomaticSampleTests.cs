using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static HpMlmc.Tests.Studies;

namespace HpMlmc.Tests;

/// <summary>The table of samples under automatic sampling.</summary>
public class AutomaticSampleTests : ScratchFixture
{
    private static readonly Statistic Tail = Statistic.ProbabilityAbove(30, Tolerance.Relative(0.2));

    [Test]
    public async Task MeanIsTheWeightedSum([Values] bool keepsSamples, [Values] bool asksForTail)
    {
        var options = OnLevels(3, 0.1) with
        {
            KeepSamples = keepsSamples,
            Statistics = asksForTail ? [Tail] : [],
            RunDirectory = Scratch.Path,
        };
        var result = await Problems.EstimateAsync(Problems.Solve, options);

        AssertSum(Mlmc.OpenSamples(Scratch.Path, Problems.Elliptic), result);
        if (keepsSamples || asksForTail)
        {
            AssertSum(result.KeptSamples, result);
        }
    }

    [Test]
    public async Task SamplesAreGivenAfterALevelWasLeftOut()
    {
        var model = MlmcModel.Create(Inputs(), Problems.Unresolved);
        var options = Auto with { Tolerance = 0.02, RunDirectory = Scratch.Path };
        var first = await Mlmc.EstimateAsync(model, options);
        Assert.That(first.Levels[0].IsLeftOut);
        AssertSum(Mlmc.OpenSamples(Scratch.Path, model), first);

        var later = await Mlmc.EstimateAsync(model, options with { KeepSamples = true, Tolerance = 0.1 });
        AssertSum(later.KeptSamples, later);
    }

    [Test]
    public async Task WeightedModelsAddUpToTheMean()
    {
        var model = MlmcModel.Create(new() { { "z", new Normal(0, 1), 20 } }, (level, y) =>
            ((level == 0 ? -40 : 1) * Math.Abs(y.Values[..19].ToArray().Sum())) + (level * y.Values[19] / 20)
        );
        var options = OnLevels(2, 0.1) with
        {
            WorkPerLevel = level => Math.Pow(900, level),
            RunDirectory = Scratch.Path,
        };
        var result = await Mlmc.EstimateAsync(model, options);

        Assert.That(result.Levels[0].Weight, Is.EqualTo(-1.0 / 40).Within(5).Percent);
        AssertSum(Mlmc.OpenSamples(Scratch.Path, model), result);
    }

    [Test]
    public async Task EarlierSolvesEnterTheWeights()
    {
        await Problems.EstimateAsync(Problems.Solve, OnLevels(2, 0.1) with { RunDirectory = Scratch["old"] });
        var model = MlmcModel.Create(Inputs(1.1), Problems.Solve);
        var options = OnLevels(2, 0.1) with { RunDirectory = Scratch["new"], EarlierSolves = [Scratch["old"]] };
        var result = await Mlmc.EstimateAsync(model, options);
        var table = Mlmc.OpenSamples(Scratch["new"], model);

        AssertSum(table, result);
        var sample = table.Samples.First();
        Assert.That(Mlmc.RunSample(model, sample.Id).Fine, Is.EqualTo(sample.Values[0].Fine));
    }

    [Test]
    public async Task PlacedSolvesStandApartAndRunAlone()
    {
        var options = OnLevels(2, 1) with { Statistics = [Tail] };
        var result = await Problems.EstimateAsync(Problems.Solve, options);
        var table = result.KeptSamples;

        Assert.That(table.Placed.Select(one => one.Id.IsFitPoint), Is.All.True);
        Assert.That(table.Samples.Select(one => one.Id.IsFitPoint), Is.All.False);
        Assert.That(table.Samples.Concat(table.Placed).Sum(one => one.Work), Is.EqualTo(result.TotalWork));
        Assert.That(
            table.Placed.Select(one => Mlmc.RunSample(Problems.Elliptic, one.Id).Fine[0]),
            Is.EqualTo(table.Placed.Select(one => Problems.Solve(one.Id.Level, one.Input)))
        );

        // An id that is typed from a message names the sample to its run, but cannot give its inputs.
        long index = table.Placed.First(one => one.Id is { Design: "placed", Level: 0 }).Id.Index;
        var typed = new SampleId
        {
            Index = index,
            IsFitPoint = true,
            Design = "placed",
        };
        var skipping = await Problems.EstimateAsync(Problems.Solve, options with { SamplesToSkip = [typed] });
        Assert.That(skipping.SkippedSamples, Is.EqualTo(1));
        Assert.That(
            () => Mlmc.RunSample(Problems.Elliptic, typed),
            Throws.ArgumentException.With.Message.Contains("SolveAsync")
        );
    }

    private static void AssertSum(SampleTable table, MlmcResult result) =>
        Assert.That(
            table.Samples.Select(sample => sample.Values[0]).Sum(one => one.Weight * (one.Fine[0] - one.Coarse[0])),
            Is.EqualTo(result.Mean).Within(1e-10)
        );
}
