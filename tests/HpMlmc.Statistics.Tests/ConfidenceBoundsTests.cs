using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

public class ConfidenceBoundsTests
{
    // Computed with SciPy 1.10.
    [TestCase(3, 0, 0.00208333333333, 2, 0.402461378642)]
    [TestCase(4, 0, 0.00208333333333, 3, 0.451621011204)]
    [TestCase(10, 0, 0.0125, 9, 0.654123260426)]
    [TestCase(10, 2.5, 0.00208333333333, 4.23529411765, 0.494657609472)]
    [TestCase(100, -1.2, 0.0125, 243.842364532, 0.907631221046)]
    [TestCase(100, 6, 0.0015625, 24.9370277078, 0.699284413911)]
    [TestCase(5, 400, 0.00208333333333, 0.0248447204969, 0.102909882581)]
    [TestCase(30931, 0, 0.005, 30930, 0.989742802458)]
    [TestCase(61329, 0.7, 0.00208333333333, 45428.3401897, 0.990576255025)]
    [TestCase(1606176, 1.5, 0.0015625, 917814.530612, 0.997823149847)]
    [TestCase(100000000, 0, 0.05, 99999999, 0.999883705889)]
    public void TheLowerBoundMatchesSciPy(long samples, double kurtosis, double miss, double degrees, double ratio)
    {
        double bound = ConfidenceBounds.LowerStandardDeviation(2, samples, kurtosis, miss);
        TestContext.Out.WriteLine($"relative error {Math.Abs((bound / 2 / ratio) - 1):G2}");
        Assert.That(ConfidenceBounds.DegreesOfFreedom(samples, kurtosis), Is.EqualTo(degrees).Within(1e-8).Percent);
        Assert.That(bound, Is.EqualTo(2 * ratio).Within(1e-5).Percent);
    }

    [Test]
    public void TwoDegreesOfFreedomGiveTheExponentialQuantiles([Values(1e-100, 1e-6, 0.05)] double miss)
    {
        double lowerTail = miss < 1e-20 ? miss : -Math.Log(1 - miss);
        Assert.That(
            ConfidenceBounds.LowerStandardDeviation(1, 3, 0, miss),
            Is.EqualTo(Math.Pow(-Math.Log(miss), -0.5)).Within(1e-7).Percent
        );
        Assert.That(
            ConfidenceBounds.UpperStandardDeviation(1, 3, 0, miss),
            Is.EqualTo(Math.Pow(lowerTail, -0.5)).Within(1e-7).Percent
        );
    }

    [Test]
    public void TheBoundsEncloseTheEstimateAtAnyDegreesOfFreedom()
    {
        long[] counts = [2, 3, 4, 10, 1000, 30931, 50_000, 50_002, 1_000_000_000, long.MaxValue];
        double[] kurtoses = [-2, -1.2, 0, 3, 400, 1e4, 1e8, 1e15, 1e20, 1e300, double.MaxValue];
        double[] misses = [double.Epsilon, 1e-300, 1e-12, 0.005, 0.5, 0.995, 1 - 1e-16];
        foreach (
            (long count, double kurtosis, double miss) in counts.SelectMany(c =>
                kurtoses.SelectMany(k => misses.Select(p => (c, k, p)))
            )
        )
        {
            string where = $"{count} samples, kurtosis {kurtosis}, probability {miss}";
            Assert.That(ConfidenceBounds.LowerStandardDeviation(1, count, kurtosis, miss), Is.InRange(0, 1), where);
            Assert.That(ConfidenceBounds.UpperStandardDeviation(1, count, kurtosis, miss) >= 1, where);
            Assert.That(ConfidenceBounds.UpperStandardDeviation(0, count, kurtosis, miss), Is.Zero, where);
        }
    }

    [Test]
    public void OnNormalDataTheBoundsMissNoMoreOftenThanTheySay([Values(3, 4, 6, 10, 100)] int count)
    {
        const int Trials = 4000;
        const double Miss = 0.025;
        var random = new Random(count);
        (int lower, int upper) = (0, 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            var moments = new ScalarMoments();
            while (moments.Count < count)
            {
                moments.Add(Normal.Sample(random, 5, 2));
            }

            (double deviation, double kurtosis) = (Math.Sqrt(moments.Variance), Math.Max(moments.ExcessKurtosis, 0));
            lower += ConfidenceBounds.LowerStandardDeviation(deviation, count, kurtosis, Miss) > 2 ? 1 : 0;
            upper += ConfidenceBounds.UpperStandardDeviation(deviation, count, kurtosis, Miss) < 2 ? 1 : 0;
        }

        TestContext.Out.WriteLine($"{count} samples: {lower} lower and {upper} upper misses in {Trials}");
        double expected = Miss * Trials;
        Assert.That(new[] { lower, upper }, Is.All.InRange(expected / 3, expected + (3 * Math.Sqrt(expected))));
    }

    [Test]
    public void TheBoundsOnAMeanUseTheNormalQuantile()
    {
        Assert.That(ConfidenceBounds.LowerMean(1, 10, 100, 0.025), Is.EqualTo(1 - 1.959963985).Within(1e-9));
        Assert.That(ConfidenceBounds.UpperMean(1, 10, 100, 0.025), Is.EqualTo(1 + 1.959963985).Within(1e-9));
    }

    [TestCase(-1, 10, 0, 0.1, "standardDeviation")]
    [TestCase(double.NaN, 10, 0, 0.1, "standardDeviation")]
    [TestCase(1, 1, 0, 0.1, "samples")]
    [TestCase(1, 4, -3, 0.1, "excessKurtosis")]
    [TestCase(1, 4, double.NaN, 0.1, "excessKurtosis")]
    [TestCase(1, 4, 0, 0, "missProbability")]
    [TestCase(1, 4, 0, double.NaN, "missProbability")]
    public void BadArgumentsAreNamed(double deviation, long samples, double kurtosis, double miss, string name) =>
        Assert.That(
            () => ConfidenceBounds.LowerStandardDeviation(deviation, samples, kurtosis, miss),
            Throws.TypeOf<ArgumentOutOfRangeException>().With.Property("ParamName").EqualTo(name)
        );
}
