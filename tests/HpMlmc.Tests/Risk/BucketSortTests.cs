using HpMlmc.Analysis.Table;

namespace HpMlmc.Tests.Risk;

public class BucketSortTests
{
    [Test]
    public void ValuesAreSortedAndKeepTheirTags(
        [Values("even", "heavy tails", "atoms", "equal", "huge", "tiny")] string shape,
        [Values(0, 70, 20_000)] int count
    )
    {
        var random = new Random(count);
        double Draw(double u) =>
            shape switch
            {
                "even" => 1e9 + u,
                "heavy tails" => Math.Pow(Math.Tan(Math.PI * (u - 0.5)), 3),
                "atoms" => u < 0.6 ? Math.Floor(5 * u) : 10 * u,
                "equal" => 3,
                "huge" => double.MaxValue * ((2 * u) - 1),
                _ => 1000 * u * double.Epsilon,
            };

        double[] values = [.. Enumerable.Range(0, count).Select(_ => Draw(random.NextDouble()))];
        byte[] tags = [.. values.Select((_, i) => (byte)i)];
        (double, byte)[] sorted = [.. values.Zip(tags).Order()];

        BucketSort.Sort(values, tags);
        Assert.That(values.SequenceEqual(sorted.Select(pair => pair.Item1)), "The values are in order.");
        Assert.That(values.Zip(tags).Order().SequenceEqual(sorted), "Each has its own tag.");
    }
}
