using FsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Statistics.Tests;

public class MomentTests
{
    [FsCheck.NUnit.Property(Replay = "11,13", MaxTest = 200)]
    public void MergedMomentsEqualThoseOfOnePassAndOfTwo(int seed, NonNegativeInt first, NonNegativeInt second)
    {
        double[] values = Skewed(seed, first.Get + second.Get + 4);
        var merged = Scalar(values[..first.Get]);
        merged.Merge(Scalar(values[first.Get..^second.Get]));
        merged.Merge(Scalar(values[^second.Get..]));

        double mean = values.Average();
        double m = values.Length;
        double variance = values.Sum(x => Math.Pow(x - mean, 2)) / (m - 1);
        foreach (var moments in new[] { merged, Scalar(values) })
        {
            Assert.That(moments.Count, Is.EqualTo(values.Length));
            Assert.That(moments.Mean, Is.EqualTo(mean).Within(1e-12));
            Assert.That(moments.Variance, Is.EqualTo(variance).Within(1e-10).Percent);
            Assert.That(moments.ExcessKurtosis, Is.EqualTo(values.Kurtosis()).Within(1e-9));
        }
    }

    [FsCheck.NUnit.Property(Replay = "17,19", MaxTest = 100)]
    public void AFieldMergedInATreeHasTheMomentsOfItsEntries(int seed, PositiveInt count, bool secondOrderOnly)
    {
        int length = 1 + (count.Get % 9);
        double[][] samples = [.. Skewed(seed, (count.Get + 3) * length).Chunk(length)];
        var onePass = new FieldMoments(length, secondOrderOnly);
        Array.ForEach(samples, sample => onePass.Add(sample));

        foreach (var field in new[] { Tree(samples, secondOrderOnly), onePass })
        {
            for (int i = 0; i < length; i++)
            {
                double[] entry = [.. samples.Select(sample => sample[i])];
                Assert.That(field.Mean[i], Is.EqualTo(entry.Mean()).Within(1e-12));
                Assert.That(field.PointwiseVariances()[i], Is.EqualTo(entry.Variance()).Within(1e-10).Percent);
                Assert.That(field.Variance(i, [3]), Is.EqualTo(3 * entry.Variance()).Within(1e-10).Percent);
                if (!secondOrderOnly)
                {
                    Assert.That(field.ExcessKurtosis(i, [3]), Is.EqualTo(entry.Kurtosis()).Within(1e-9));
                }
            }
        }
    }

    [Test]
    public void ALargeOffsetCostsNoDigits()
    {
        var moments = Scalar([.. Enumerable.Range(0, 10_000).Select(i => 1e12 + (i % 2 == 0 ? 1 : -1))]);
        Assert.That(moments.Variance, Is.EqualTo(1).Within(1e-3));
        Assert.That(moments.ExcessKurtosis, Is.EqualTo(-2).Within(1e-2));
    }

    [Test]
    public void EqualValuesHaveExactlyNoVariance([Values(0.1, -1e300, 1e-300)] double value)
    {
        var field = Tree([.. Enumerable.Repeat(new[] { value, value }, 37)], secondOrderOnly: false);
        Assert.That(
            (field.Mean[1], field.Variance([1, 2]), field.ExcessKurtosis([1, 2])),
            Is.EqualTo((value, 0.0, 0.0))
        );
    }

    [Test]
    public void ThreeSamplesHaveNoKurtosis() => Assert.That(Scalar([1, 2, 9]).ExcessKurtosis, Is.Zero);

    [Test]
    public void APeakedGaussianFieldHasNoExcessKurtosisInAnyUnit([Values(1e-70, 1, 1e70)] double unit)
    {
        var random = new Random(5);
        var field = new FieldMoments(3);
        for (int i = 0; i < 50_000; i++)
        {
            double shared = Normal.Sample(random, 0, unit);
            field.Add([100 * shared, shared + Normal.Sample(random, 0, unit), 0]);
        }

        Assert.That(field.ExcessKurtosis([1e-3 * unit, 5 * unit, unit]), Is.EqualTo(0).Within(0.07));
    }

    [Test]
    public void TheStoredFormIsFixed()
    {
        var moments = new FieldMoments(1);
        moments.Add([1]);
        Assert.That(
            Convert.ToHexString(Bytes(moments)),
            Is.EqualTo("0100000000000000" + "01000000" + "04000000" + "000000000000F03F")
        );

        moments.Add([3]);
        Assert.That(
            Bytes(moments)[16..].Chunk(8).Select(bytes => BitConverter.ToDouble(bytes)),
            Is.EqualTo(new[] { 2.0, 2, 0, 2 })
        );
    }

    [Test]
    public void StoredMomentsReadBackAndDamagedOnesDoNot([Values(1, 7)] int count, [Values] bool secondOrderOnly)
    {
        byte[] bytes = Bytes(Tree([.. Skewed(1, 3 * count).Chunk(3)], secondOrderOnly));
        Assert.That(Bytes(Read(bytes).Clone()), Is.EqualTo(bytes));
        Assert.That(() => Read(bytes[..^1]), Throws.TypeOf<EndOfStreamException>());
        bytes[12] = 3;
        Assert.That(() => Read(bytes), Throws.TypeOf<InvalidDataException>());
    }

    [Test, NonParallelizable]
    public void ResettingAndMergingForgetThePastAndAllocateNothing([Values(1, 5)] int length)
    {
        var total = new FieldMoments(length);
        var leaf = Tree([.. Skewed(2, 4 * length).Chunk(length)], secondOrderOnly: false);
        total.Merge(leaf);
        total.Clear();
        double[] sample = Skewed(3, length);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 100; i++)
        {
            leaf.Reset(sample);
            total.Merge(leaf);
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        Assert.That((total.Count, total.PointwiseVariances().Max()), Is.EqualTo((100L, 0.0)));
    }

    [Test]
    public void OtherLengthsAndNegativeWeightsAreRefused()
    {
        var field = Tree(
            [
                [1, 2],
                [3, 5],
            ],
            secondOrderOnly: false
        );
        Assert.That(
            () => field.Add([1]),
            Throws.ArgumentException.With.Message.Contains("Expected 2 entries, but got 1")
        );
        Assert.That(() => field.Merge(new FieldMoments(3)), Throws.ArgumentException);
        Assert.That(() => field.Variance([1]), Throws.ArgumentException);
        Assert.That(() => field.Variance([1, -1]), Throws.ArgumentException);
        Assert.That(field.Variance([1, 2]), Is.EqualTo(11));
    }

    private static double[] Skewed(int seed, int count) => [.. LogNormal.Samples(new Random(seed), 0, 1).Take(count)];

    private static ScalarMoments Scalar(double[] values)
    {
        var moments = new ScalarMoments();
        Array.ForEach(values, moments.Add);
        return moments;
    }

    private static FieldMoments Tree(double[][] samples, bool secondOrderOnly)
    {
        if (samples.Length == 1)
        {
            var leaf = new FieldMoments(samples[0].Length, secondOrderOnly);
            leaf.Reset(samples[0]);
            return leaf;
        }

        int split = (samples.Length + 2) / 3;
        var left = Tree(samples[..split], secondOrderOnly);
        left.Merge(Tree(samples[split..], secondOrderOnly));
        return left;
    }

    private static byte[] Bytes(FieldMoments moments)
    {
        var stream = new MemoryStream();
        moments.Write(new BinaryWriter(stream));
        return stream.ToArray();
    }

    private static FieldMoments Read(byte[] bytes) => FieldMoments.Read(new BinaryReader(new MemoryStream(bytes)));
}
