using HpMlmc.Designs;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Sampling;

namespace HpMlmc.Tests;

/// <summary>A first-order hierarchy by hand: the correction of level l has the mean and the deviation 2^−l.</summary>
public class BuyerTests
{
    [Test]
    public void SamplesAreThePapersOptimum()
    {
        // With a cost ratio of 4, each level has σ·√w = 1.
        var purchase = Buy(Stand([1000, 1000, 1000, 1000], 4, new(Sampling: 0.005, Bias: 10)));
        Assert.That(
            purchase.Allocations.Select(one => one.Target.Total),
            Is.EqualTo(new[] { 160_000, 40_000, 10_000, 2500 }).Within(1).Percent
        );
        Assert.That(purchase.AddsLevel, Is.False);
    }

    [Test]
    public void NothingIsBoughtOnceBothPartsAreSure()
    {
        var standing = Stand([1000, 1000, 1000, 1000], 4, new(Sampling: 0.1, Bias: 10));
        Assert.That(Buy(standing).IsEmpty(standing));
    }

    [Test]
    public void LevelIsAddedWhereNoSampleCouldSettleTheBias()
    {
        var standing = Stand([1000, 1000, 1000, 1000], 4, new(Sampling: 0.1, Bias: 0.05));
        Assert.That(Buy(standing).AddsLevel);
        Assert.That(Buy(standing with { MostLevels = 4 }).IsEmpty(standing));
    }

    [Test]
    public void CheapSamplesGoBeforeACostlyLevel()
    {
        var standing = Stand([1000, 10, 3, 3], 16, new(Sampling: 1, Bias: 0.17));
        var purchase = Buy(standing);
        Assert.That(standing.Goals[0].IsResolved, Is.False);
        Assert.That((purchase.AddsLevel, purchase.IsEmpty(standing)), Is.EqualTo((false, false)));
    }

    [TestCase(2e4, false)]
    [TestCase(1e7, true)]
    public void BudgetGoesToALevelOnlyIfTheErrorWouldFall(double work, bool addsLevel)
    {
        var standing = Stand([100, 100, 100, 100, 100], 16, new(Sampling: 1e-9, Bias: 1e-9));
        var budget = new Budget(Work: 100 * work);
        var purchase = BudgetBuyer.Next(standing, budget);
        Assert.That(
            (purchase.AddsLevel, purchase.IsEmpty(standing), purchase.Breaks(standing, budget)),
            Is.EqualTo((addsLevel, false, (StopReason?)null))
        );
    }

    [Test]
    public void BothPartsMustBeWithinTheirShares()
    {
        var error = new TotalError(0.1, Stand([1000, 1000, 1000, 1000], 4, default).Goals[0].Bias);
        ToleranceSplit[] splits = [new(0.11, 0.2), new(0.09, 0.2), new(0.11, 0.1)];
        Assert.That(splits.Select(error.IsWithin), Is.EqualTo(new[] { true, false, false }));
        Assert.That(error.Margin, Is.InRange(0.196 + 0.125, 0.196 + 0.25));
    }

    [Test]
    public void LastSmallStepGoesBeyondTheEstimate()
    {
        var purchase = Buy(Stand([159_000, 39_800, 9_950, 2490], 4, new(Sampling: 0.005, Bias: 10)));
        Assert.That(purchase.Allocations[0].Target.Total, Is.InRange(161_000, 163_000));
    }

    [TestCase(1050, true)]
    [TestCase(1200, false)]
    public void CheckThatAddsLittleIsNotMade(double samples, bool isEmpty)
    {
        var standing = Stand([1000, 1000, 1000], 4, new(Sampling: 1, Bias: 10));
        Assert.That(Purchase.Check(standing, new(), (_, _) => samples).IsEmpty(standing), Is.EqualTo(isEmpty));
    }

    private static Purchase Buy(Standing standing) => ToleranceBuyer.Next(standing, new double[standing.Terms.Count]);

    private static Standing Stand(long[] samples, double costRatio, ToleranceSplit allowed)
    {
        TermSamples[] levels =
        [
            .. samples.Select((count, l) => new TermSamples(SampleCounts.Independent(count), new(Math.Pow(4, -l)))),
        ];
        Correction[] corrections =
        [
            .. samples.Select((count, l) => new Correction(Math.Pow(2, -l), Math.Pow(2, -l) / Math.Sqrt(count))),
        ];
        var bias = new BiasEstimate(corrections, new([.. samples.Select(_ => new LevelInfo())]));
        return new(
            [
                .. samples.Select(
                    (count, l) =>
                        new TermCost(
                            Group.Correction(l),
                            SampleCounts.Independent(count),
                            SampleCounts.Independent(count),
                            Math.Pow(costRatio, l)
                        )
                ),
            ],
            [new Goal(levels, Refinement.Halving, bias, allowed)]
        )
        {
            Designs = [new PlainDesign(study: null)],
            Allocator = new PaperAllocator(0.025, long.MaxValue),
        };
    }
}
