using HpMlmc.ErrorModel;

namespace HpMlmc.Tests.ErrorModel;

public class BiasTests
{
    [TestCase(0.5)]
    [TestCase(0.25)]
    [TestCase(1.0 / 16)]
    [TestCase(-0.5)]
    public void SteadyRatioGivesTheGeometricSeries(double ratio)
    {
        var bias = Of([1, ratio, ratio * ratio, Math.Pow(ratio, 3)]);
        Assert.That(bias.Size, Is.EqualTo(Math.Abs(Math.Pow(ratio, 4) / (1 - ratio))).Within(45).Percent);
        Assert.That(bias.Decay, Is.EqualTo(Math.Abs(ratio)).Within(15).Percent);
    }

    [Test]
    public void OneSmallRatioIsNotBelieved() => Assert.That(Of([0.5, 1e-4]).Size, Is.GreaterThan(0.1));

    [Test]
    public void DescribedHighOrderMakesItBelievable()
    {
        LevelInfo[] levels =
        [
            .. Enumerable.Range(0, 3).Select(l => new LevelInfo { MeshSize = 0.25 / (1 << l), Degree = 3 + l }),
        ];
        Assert.That(Of([0.33, 0.01], assumptions: new(levels)).Size, Is.LessThan(1e-3));
        Assert.That(Of([0.33, 0.01]).Size, Is.GreaterThan(0.03));
    }

    [Test]
    public void SamplesOverrideTheDescription()
    {
        LevelInfo[] levels =
        [
            .. Enumerable.Range(0, 5).Select(l => new LevelInfo { MeshSize = 1.0 / (1 << l), Degree = 7 }),
        ];
        Assert.That(Of([8, 4, 2, 1], assumptions: new(levels)).Size, Is.InRange(1, 1.5));
    }

    [Test]
    public void LinearRefinementLeavesMoreThanItsLastRatioSays([Values] bool isDescribed)
    {
        // An error of 1/(l + 1). The last ratio, 3/5, would give 0.075.
        LevelInfo[] levels =
        [
            .. Enumerable.Range(0, 5).Select(l => new LevelInfo { MeshSize = isDescribed ? 0.1 / (l + 1) : null }),
        ];
        Assert.That(
            Of([1 / 2.0, 1 / 6.0, 1 / 12.0, 1 / 20.0], assumptions: new(levels, looksLinear: true)).Size,
            Is.InRange(0.2, 0.4)
        );
    }

    [Test]
    public void WorkTellsLinearRefinement()
    {
        Assert.That(Refinement.LooksLinear([1, 8, 27, 64]));
        Assert.That(Refinement.LooksLinear([1, 2, 4, 8]), Is.False);
    }

    [Test]
    public void NoisyCorrectionBorrowsFromThoseBelow([Values(0, 0.3)] double finest)
    {
        Correction[] corrections = [new(9, 0), new(0.8, 0.01), new(0.4, 0.01), new(0.2, 0.01), new(finest, 0.15)];
        Assert.That(
            new BiasEstimate(
                corrections,
                new(
                    new LevelInfo[5]
                        .Select(_ => new LevelInfo())
                        .ToList()
                )
            ).Size,
            Is.InRange(0.1, 0.2)
        );
    }

    [Test]
    public void CorrectionsThatDoNotShrinkLeaveItUnknown([Values(1, -1, 2)] double ratio) =>
        Assert.That(Of([1e-9, 1e-9 * ratio, 1e-9 * ratio * ratio]).Size, Is.Null);

    [Test]
    public void WildCoarseLevelIsForgotten() =>
        Assert.That(Of([1e3, 0.4, 0.1, 0.025]).Size, Is.InRange(0.025 / 3, 0.025));

    [Test]
    public void OneCorrectionNeedsAStatedDecay()
    {
        Assert.That(Of([0.3]).Size, Is.Null);
        Assert.That(Of([0.3], assumptions: new([new(), new()], statedDecay: 0.25)).Size, Is.InRange(0.1, 0.15));
    }

    [Test]
    public void QuantilesAndChancesAgree([Values(0.5, 0.8, 0.9)] double probability)
    {
        var bias = Of([0.5, 0.2, 0.12], noise: 0.2);
        Assert.That(bias.ChanceAbove(bias.Quantile(probability)), Is.EqualTo(1 - probability).Within(0.005));
    }

    // The ratios are those of an order of 4 and then 7, which no steady law explains.
    [Test]
    public void ErraticRatiosProveNoHighOrder() => Assert.That(Of([1, 0.06, 5e-4]).Size, Is.GreaterThan(0.01));

    [Test]
    public void WildDescriptionIsNotBelieved()
    {
        static double? Claiming(double ratio) =>
            Of(
                [0.5, 0.01],
                assumptions: new([
                    .. Enumerable.Range(0, 3).Select(l => new LevelInfo { MeshSize = Math.Pow(ratio, l) }),
                ])
            ).Size;
        Assert.That(Claiming(1e-4), Is.EqualTo(Claiming(1e-2)).And.LessThan(Claiming(0.25)));
    }

    [Test]
    public void WorkThatHardlyGrowsTellsLinearRefinement() => Assert.That(Refinement.LooksLinear([40, 50, 62]));

    // An error of 1/(l + 1), of which 1/9 is left. The last ratio would give 0.049.
    [Test]
    public void CorrectionsAloneCanTellLinearRefinement() =>
        Assert.That(
            Of([.. Enumerable.Range(1, 8).Select(l => 1.0 / l / (l + 1))], noise: 1e-3).Size,
            Is.GreaterThan(0.09)
        );

    [Test]
    public void NoiseIsTakenOutOfANorm() => Assert.That(Correction.OfNorm(5, 3).Size, Is.EqualTo(4).Within(1e-12));

    private static BiasEstimate Of(double[] sizes, double noise = 0.01, BiasAssumptions assumptions = null) =>
        new(
            [new Correction(100, 1), .. sizes.Select(size => new Correction(size, noise * Math.Abs(size)))],
            assumptions ?? new([.. sizes.Prepend(0).Select(_ => new LevelInfo())])
        );
}
