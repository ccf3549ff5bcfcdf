using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

public class RandomStreamTests
{
    // The known-answer vectors that the authors publish with Random123.
    [TestCase(0UL, 0UL, 0UL, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c)]
    [TestCase(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41c83b0e_408f276dUL, 0x6d5451fd_a20bc7c6UL)]
    [TestCase(
        0x299f31d0_a4093822UL,
        0x85a308d3_243f6a88,
        0x03707344_13198a2eUL,
        0x94fdcceb_d16cfe09,
        0x24126ea1_5001e420UL
    )]
    public void PhiloxGivesThePublishedAnswers(ulong key, ulong counterLow, ulong counterHigh, ulong low, ulong high) =>
        Assert.That(Philox.Block(key, counterLow, counterHigh), Is.EqualTo((low, high)));

    [Test]
    public void NormalsFollowTheNormalLawIntoTheTails()
    {
        double[] values = new double[4_000_000];
        new RandomStream(1, 2, 3).FillNormal(values);

        // Bins a tenth wide, and one for each tail beyond 4.
        int[] counts = new int[82];
        Array.ForEach(values, x => counts[(int)Math.Clamp(Math.Floor(10 * x) + 41, 0, 81)]++);
        static double Below(int bin) =>
            bin == 0 ? 0
            : bin == 82 ? 1
            : Normal.CDF(0, 1, (bin - 41) / 10.0);
        double statistic = counts
            .Select(
                (count, bin) =>
                {
                    double expected = values.Length * (Below(bin + 1) - Below(bin));
                    return Math.Pow(count - expected, 2) / expected;
                }
            )
            .Sum();

        Assert.That(ChiSquared.CDF(81, statistic), Is.InRange(0.001, 0.999));
        Assert.That(
            values.Zip(values.Skip(1), (x, y) => x * y).Average(),
            Is.EqualTo(0).Within(4 / Math.Sqrt(values.Length))
        );
    }

    [Test]
    public void EveryMethodDependsOnTheSampleAlone()
    {
        Func<RandomStream, object>[] methods =
        [
            s => s.NextUniform(),
            s => s.NextNormal(),
            s => s.NextDouble(),
            s => s.NextSingle(),
            s => s.Next(),
            s => s.Next(1 << 30),
            s => s.Next(int.MinValue, int.MaxValue),
            s => s.NextInt64(),
            s => s.NextInt64(1L << 50),
            s => s.NextInt64(long.MinValue, long.MaxValue),
            s => s.GetHexString(16),
            s => Gamma.Sample(s, 2, 1),
            Bytes,
        ];
        var reused = new RandomStream();
        foreach (var method in methods)
        {
            reused.NextUniform();
            reused.Reset(5, 1, 9);
            Assert.That(
                method(reused),
                Is.EqualTo(method(new RandomStream(5, 1, 9))).And.Not.EqualTo(method(new RandomStream(5, 1, 10)))
            );
        }

        static object Bytes(RandomStream stream)
        {
            byte[] bytes = new byte[11];
            stream.NextBytes(bytes);
            return bytes;
        }
    }

    [Test]
    public void FillingEqualsRepeatedCalls()
    {
        var (one, other, values) = (new RandomStream(), new RandomStream(), new double[8]);
        one.FillUniform(values.AsSpan(0, 3));
        one.FillNormal(values.AsSpan(3));
        Assert.That(
            values,
            Is.EqualTo(Enumerable.Range(0, 8).Select(i => i < 3 ? other.NextUniform() : other.NextNormal()).ToArray())
        );
    }

    [Test]
    public void IntegersCoverTheirRangeEvenly()
    {
        var stream = new RandomStream();
        var counts = Enumerable.Range(0, 50_000).CountBy(_ => stream.Next(-2, 3)).ToDictionary();
        Assert.That(counts.Keys, Is.EquivalentTo(Enumerable.Range(-2, 5)));
        Assert.That(counts.Values, Is.All.EqualTo(10_000).Within(400));
        Assert.That(stream.Next(7, 7), Is.EqualTo(7));
    }
}
