using HpMlmc.Statistics;
using HpMlmc.Tests.Weighting;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Honesty;

/// <summary>
/// A handful of samples that agree by chance, or that miss what the inputs declare, does not end a run.
/// </summary>
public class FewSamplesTests
{
    [TestCase(nameof(ModelList.ThreeSines), SamplingMethod.Auto, 400)]
    [TestCase(nameof(ModelList.ThreeSines), SamplingMethod.QuasiMonteCarlo, 400)]
    [TestCase(nameof(ModelList.Switch), SamplingMethod.QuasiMonteCarlo, 10_000)]
    [Explicit, Category("Slow")]
    public async Task AtMostOneRunInAHundredIsWrong(string name, SamplingMethod sampling, double mostWork)
    {
        var list = ModelList.Named(name);
        var results = await Trials.RunAsync(300, seed =>
            Mlmc.EstimateAsync(list.Model, list.Options(seed) with { Sampling = sampling })
        );
        int wrong = results.Count(result => Math.Abs(result.Mean - list.Mean) > 2 * list.Tolerance);
        TestContext.Out.WriteLine($"{wrong} of 300 wrong; work {results.Average(result => result.TotalWork):F0}");
        Assert.That((wrong <= 3, results.All(result => result.Converged)), Is.EqualTo((true, true)));
        Assert.That(results.Average(result => result.TotalWork), Is.AtMost(mostWork));
    }

    // With these seeds the finest level's warm-up shows under a hundredth of its variance.
    [Test]
    public async Task WarmUpThatAgreesByChanceIsNotBelieved(
        [Values(11, 135)] int seed,
        [Values(SamplingMethod.Auto, SamplingMethod.QuasiMonteCarlo)] SamplingMethod sampling
    )
    {
        var list = ModelList.ThreeSines;
        var options = list.Options(seed) with { Sampling = sampling };
        var warmUp = await Mlmc.EstimateAsync(list.Model, options with { PilotSamples = [2, 2, 3] });
        Assert.That(warmUp.Levels[2].Variance, Is.LessThan(0.01 / 128));
        Assert.That(
            (await Mlmc.EstimateAsync(list.Model, options)).Mean,
            Is.EqualTo(list.Mean).Within(2 * list.Tolerance)
        );
    }

    [Test]
    public async Task DeclaredSwitchIsMet([Values] SamplingMethod sampling)
    {
        var list = ModelList.Switch with { Tolerance = 0.1 };
        var results = await Trials.RunAsync(10, seed =>
            Mlmc.EstimateAsync(list.Model, list.Options(seed) with { Sampling = sampling })
        );

        // Without the switch the variance would be 0.09.
        Assert.That(results.Select(result => result.Variance), Has.All.GreaterThan(0.2));
    }

    [Test]
    public void RareValueIsOneNextToACommonOne()
    {
        static double Rarest(IUnivariateDistribution law) => Switches.RarestValue([Marginal.Of(law)]);
        Assert.That(Rarest(new Categorical([0.5, 0.01, 0.49])), Is.EqualTo(0.01).Within(3e-4));
        Assert.That(Rarest(new Poisson(1)), Is.EqualTo(Math.Exp(-1) / 6).Within(3e-4));
        Assert.That(Rarest(new Normal()), Is.EqualTo(1));
    }
}
