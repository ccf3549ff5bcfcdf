using HpMlmc.Designs.Sobol;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Tests.ErrorModel;

public class TermErrorTests
{
    [Test]
    public void ManyNormalSamplesGiveTheTextbookError()
    {
        var errors = Errors(Level(1e6, 1), Level(1e6, 0.25));
        Assert.That(errors.Select(error => error.Variance), Is.EqualTo(new[] { 1e-6, 0.25e-6 }).Within(0.01).Percent);
    }

    [Test]
    public void FewSamplesGetStudentsCorrection() =>
        Assert.That(Errors(Level(30, 1))[0].Variance, Is.EqualTo(29.0 / 27 / 30).Within(1).Percent);

    [Test]
    public void OneSampleHasNoError() =>
        Assert.That(Errors(Level(1, 0))[0].Variance, Is.EqualTo(double.PositiveInfinity));

    [Test]
    public void TiesBelowRareEventsFollowTheRuleOfThree()
    {
        // One sample in 100 of level 1 is a jump of 1, and none of level 2's has been.
        var error = Errors(Level(1e9, 0.25), Level(1e9, 0.01, kurtosis: 100), Level(1e5, 0) with { IsTied = true })[2];
        Assert.That(error.SampleVarianceAt(1e5), Is.EqualTo(3 / 1e5).Within(2).Percent);
        Assert.That(error.SampleVarianceAt(3), Is.EqualTo(0.005).Within(2).Percent, "Few samples leave the prior.");
        Assert.That(error.LikelyVariance, Is.EqualTo(error.Variance));
    }

    [Test]
    public void SmallSmoothTermDoesNotHideTheJumpsOfTheLevelBelow()
    {
        var error = Errors(Level(1e9, 1), Level(1e4, 0.06, kurtosis: 16), Level(10, 1e-6))[2];
        Assert.That(error.SampleVarianceAt(10), Is.InRange(0.015, 0.03));
    }

    [Test]
    public void NormalCorrectionsBelowLetAVarianceFallAnyWay()
    {
        var errors = Errors(Level(1e6, 1), Level(1e5, 0.1), Level(20, 1e-4));
        Assert.That(errors[2].SampleVarianceAt(20), Is.EqualTo(1e-4).Within(15).Percent);
    }

    [Test]
    public void RemoteChanceOfAJumpCountsForTheErrorButNotForTheDecay()
    {
        var error = Errors(Level(1e3, 1), Level(10, 1e-8))[1];
        Assert.That(error.Variance, Is.GreaterThan(1e-3));
        Assert.That(error.LikelyVariance, Is.LessThan(2e-9));
    }

    [Test]
    public void ReplicatesThatAllAgreeAllowForOneJump()
    {
        var error = Errors(Replicated(0, new(64, 16), means: new(0), new(0.25, 1)))[0];
        Assert.That(Math.Sqrt(error.Variance), Is.EqualTo(1.0 / (16 * 64)).Within(15).Percent);
    }

    [Test]
    public void PlainSamplesAndReplicatesAreWeightedByTheirPrecision()
    {
        // 10,000 plain samples are worth as much as 1,000 replicates whose means have a tenth of the variance.
        var error = Errors(Replicated(1e4, new(4, 1000), means: new(0.1), new(1)))[0];
        Assert.That(
            (error.Shares[IInputDesign.Independent], error.Variance * 1e4),
            Is.EqualTo((0.5, 0.5)).Within(0.005)
        );
    }

    private static TermSamples Level(double samples, double variance, double kurtosis = 3) =>
        new(SampleCounts.Independent(samples), new(variance, kurtosis));

    private static TermSamples Replicated(double plain, Extent replicates, Scatter means, Scatter single) =>
        new(SampleCounts.Independent(plain).With(SobolDesign.Number, replicates), single)
        {
            Designs = [null, ReplicateSet.ErrorOf(replicates, means, single)],
        };

    private static TermError[] Errors(params TermSamples[] levels) => TermError.Of(levels, Refinement.Halving);
}
