using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Questions;

/// <summary>
/// Only a fit counts failed solves towards a probability, so no table of samples may stand in for it.
/// </summary>
public class CountedFailureTests : ScratchFixture
{
    private static readonly RandomInputs Two = new() { { "x", new Normal() }, { "y", new Normal() } };

    // Each input has its own way to fail, two deviations out.
    private static readonly double Exact = 1 - Math.Pow(Normal.CDF(0, 1, 2), 2);

    private static readonly MlmcOptions Options = new()
    {
        FailedSolveIsFailure = true,
        Sampling = SamplingMethod.Auto,
        MaxLevels = 1,
        FinestLevelIsTruth = true,
        WorkPerLevel = _ => 1,
        Threads = 1,
    };

    [Test]
    public async Task TheyCountAmongMoreSamplesThanAFitTakes()
    {
        var options = Options with { Tolerance = 0.1, WarmUp = [10_000], Statistics = [Statistic.ProbabilityBelow(0)] };
        var result = await Mlmc.EstimateAsync(Two, Fragile, options);
        Assert.That(result.Statistics[0].Value, Is.EqualTo(Exact).Within(20).Percent);
    }

    [Test]
    public async Task TheyCountInAStoredRunsSamples()
    {
        var asked = Statistic.ProbabilityBelow(0, Tolerance.Relative(0.1));
        var model = MlmcModel.Create(Two, Fragile);
        var result = await Mlmc.EstimateAsync(
            model,
            Options with
            {
                Statistics = [asked],
                RunDirectory = Scratch.Path,
            }
        );
        Assert.That(result.Statistics[0].Value, Is.EqualTo(Exact).Within(20).Percent);
        Assert.That(
            Mlmc.OpenSamples(Scratch.Path, model).Estimate(asked).Value,
            Is.EqualTo(result.Statistics[0].Value)
        );
    }

    [Test]
    public async Task RunThatHasGivenUpItsFitIsRefused()
    {
        var options = Options with { Statistics = [Statistic.ProbabilityBelow(0, 0.02)], RunDirectory = Scratch.Path };
        var result = await Mlmc.EstimateAsync(Two, Noise, options with { FailedSolveIsFailure = false });
        Assert.That(result.Statistics[0].Fallback, Is.Not.Null);
        Assert.That(
            () => Mlmc.EstimateAsync(Two, Noise, options),
            Throws.InstanceOf<MlmcException>().With.Message.Contains("FailedSolveIsFailure needs a fit")
        );
    }

    [Test]
    public async Task RunStopsWhereAFieldIsTooLargeForAFit()
    {
        const int Length = ValueSums.MostHeldValues;
        var quantities = new Quantities<double>
        {
            { "margin", value => value },
            Quantity.Vector<double>("field", QuantitySpace.Vector(Length), _ => new double[Length]),
        };
        var options = Options with { Statistics = [Statistic.ProbabilityBelow(0, 0.02)], MaxSamples = 1000 };
        var result = await Mlmc.EstimateAsync(MlmcModel.Create(Two, Fragile, quantities), options);
        Assert.That(result.Message, Does.Contain("FailedSolveIsFailure needs a fit"));
    }

    [Test, Explicit, Category("Slow")]
    public async Task RunStopsOnceTheFitIsFull()
    {
        var options = Options with { Statistics = [Statistic.ProbabilityBelow(0, 3e-3)], MaxSamples = 200_000 };
        var result = await Mlmc.EstimateAsync(Two, Noise, options);
        Assert.That(result.TotalWork, Is.LessThan(20_000), result.ToString);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.SampleLimit));
    }

    private static double Fragile(int level, InputSample y) => y["y"] < -2 ? double.NaN : 2 - y["x"];

    private static double Noise(int level, InputSample y) => Math.Sin(1e9 * y["x"]);
}
