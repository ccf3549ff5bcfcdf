using System.Numerics.Tensors;

namespace HpMlmc.Analysis.Table;

/// <summary>Sorts numbers that each have a tag, by first dealing them into buckets of equal width.</summary>
/// <remarks>
/// A run sorts its kept values at every iteration. With a cheap model there are millions, and sorting them by
/// comparisons alone would take longer than the solves.
/// </remarks>
internal static class BucketSort
{
    // The ends of this many buckets stay in the processor's cache while the values are dealt.
    private const int MostBuckets = 2048;

    // Fewer values than this are sorted as quickly by comparisons.
    private const int LeastValues = 64;
    private const int ValuesPerBucket = 4;

    public static void Sort(double[] values, byte[] tags) =>
        Sort(values, tags, new double[values.Length], new byte[tags.Length]);

    private static void Sort(Span<double> values, Span<byte> tags, Span<double> spareValues, Span<byte> spareTags)
    {
        if (values.Length < LeastValues || Deal(values, tags, spareValues, spareTags) is not { } ends)
        {
            values.Sort(tags);
            return;
        }

        int start = 0;
        foreach (int end in ends)
        {
            // Outliers can crowd most values into one bucket, and dealing those again might gain as little.
            if (end - start > values.Length / 2)
            {
                values[start..end].Sort(tags[start..end]);
            }
            else if (end - start > 1)
            {
                Sort(values[start..end], tags[start..end], spareValues, spareTags);
            }

            start = end;
        }
    }

    /// <summary>Puts the values in the order of their buckets.</summary>
    /// <returns>The index at which each bucket ends, or null if the values' range cannot be divided.</returns>
    private static int[]? Deal(Span<double> values, Span<byte> tags, Span<double> spareValues, Span<byte> spareTags)
    {
        int buckets = Math.Min(values.Length / ValuesPerBucket, MostBuckets);
        double least = TensorPrimitives.Min<double>(values);
        double scale = (buckets - 1) / (TensorPrimitives.Max<double>(values) - least);
        if (!double.IsNormal(scale))
        {
            return null;
        }

        // This holds each bucket's count, then its next free place, and so at last its end.
        int[] places = new int[buckets];
        foreach (double value in values)
        {
            places[(int)((value - least) * scale)]++;
        }

        for (int bucket = 0, start = 0; bucket < buckets; bucket++)
        {
            (places[bucket], start) = (start, start + places[bucket]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            int place = places[(int)((values[i] - least) * scale)]++;
            (spareValues[place], spareTags[place]) = (values[i], tags[i]);
        }

        spareValues[..values.Length].CopyTo(values);
        spareTags[..tags.Length].CopyTo(tags);
        return places;
    }
}
