using FsCheck;

namespace HpMlmc.Tests;

public class OptimizerTests
{
    [FsCheck.NUnit.Property(Replay = "11,23", MaxTest = 200, QuietOnSuccess = true)]
    public void CountsMeetTheToleranceAndBoundsLieBelow(NonEmptyArray<Tuple<byte, byte, byte>> seeds, byte accuracy)
    {
        double tolerance = Math.Pow(10, -accuracy / 100.0);
        LevelStatistics[] levels =
        [
            .. seeds
                .Get.Take(8)
                .Select(seed => new LevelStatistics
                {
                    Variance = Math.Pow(10, -seed.Item1 / 30.0),
                    Work = Math.Pow(10, seed.Item2 / 40.0),
                    WorkDeviation = seed.Item3,
                    Samples = 2 + seed.Item3,
                    ExcessKurtosis = seed.Item2 - 2,
                }),
        ];
        var sizes = SampleSizeOptimizer.Optimize(levels, tolerance);
        Assert.That(
            levels.Zip(sizes, (level, size) => level.Variance / size.Estimated).Sum(),
            Is.AtMost(tolerance * tolerance / 4 * (1 + 1e-12))
        );
        Assert.That(sizes.All(size => size.LowerBound >= 0 && size.LowerBound <= size.Estimated));
    }

    [Test]
    public void CountsAreTheLagrangeOptimum()
    {
        // Σσ√w = 3·1 + 1·2 = 5 and (ε/2)⁻² = 64.
        LevelStatistics[] levels =
        [
            new()
            {
                Samples = 9,
                Variance = 9,
                Work = 1,
            },
            new()
            {
                Samples = 9,
                Variance = 1,
                Work = 4,
            },
        ];
        Assert.That(
            SampleSizeOptimizer.Optimize(levels, 0.25).Select(size => size.Estimated),
            Is.EqualTo(new[] { 960, 160 })
        );
    }

    [Test]
    public void BoundIsTightWithManySamples()
    {
        LevelStatistics[] levels =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(l => new LevelStatistics
                {
                    Samples = 10_000,
                    Variance = Math.Pow(0.1, l),
                    Work = Math.Pow(8, l),
                    WorkDeviation = 0.1 * Math.Pow(8, l),
                }),
        ];
        Assert.That(
            SampleSizeOptimizer.Optimize(levels, 1e-3).Select(size => (double)size.LowerBound / size.Estimated),
            Has.All.InRange(0.9, 0.999)
        );
    }
}
