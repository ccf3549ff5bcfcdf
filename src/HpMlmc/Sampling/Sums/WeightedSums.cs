using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpMlmc.Sampling.Sums;

/// <summary>Makes weighted samples look like ordinary ones, so that the two can be merged.</summary>
internal static class WeightedSums
{
    /// <param name="samples">Each sample's fine values, and its coarse values or none.</param>
    /// <param name="weights">Their weights, in any unit.</param>
    /// <param name="isPaired">Whether the sums have a coarse side, which is zero where the samples have none.</param>
    /// <param name="count">How many ordinary samples they are to look like.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static HeldSums Of(
        IReadOnlyList<(ReadOnlyMemory<double> Fine, ReadOnlyMemory<double> Coarse)> samples,
        IReadOnlyList<double> weights,
        bool isPaired,
        long count
    )
    {
        // Every iteration does this anew while the workers wait, so it works on whole vectors, the last one padded.
        int length = samples[0].Fine.Length;
        int n = (length + Vector<double>.Count - 1) / Vector<double>.Count;
        double total = weights.Sum();
        var (fine, coarse) = (new Vector<double>[n], new Vector<double>[n]);
        var (correction, pair) = (new Vector<double>[4 * n], new Vector<double>[4 * n]);
        var cross = new Vector<double>[CrossMoments.SumsPerValue * n];

        // Each mean is taken from the first sample on, so that equal values have a variance of exactly zero.
        Load(samples[0], fine, coarse);
        (Vector<double>[] firstFine, Vector<double>[] firstCoarse) = ([.. fine], [.. coarse]);
        for (int sample = samples.Count - 1; sample >= 0; sample--)
        {
            Load(samples[sample], fine, coarse);
            (double share, double origin) = sample > 0 ? (weights[sample] / total, 1) : (1, 0);
            for (int i = 0; i < n; i++)
            {
                correction[i] += share * (fine[i] - coarse[i] - (origin * (firstFine[i] - firstCoarse[i])));
                pair[i] += share * (fine[i] - (origin * firstFine[i]));
                pair[n + i] += share * (coarse[i] - (origin * firstCoarse[i]));
            }
        }

        for (int sample = 0; sample < samples.Count; sample++)
        {
            Load(samples[sample], fine, coarse);
            double weight = count * weights[sample] / total;
            for (int i = 0; i < n; i++)
            {
                var (f, c) = (fine[i] - pair[i], coarse[i] - pair[n + i]);
                var (d, s) = (fine[i] - coarse[i] - correction[i], f + c);
                var square = weight * d * d;
                correction[n + i] += square;
                correction[(2 * n) + i] += square * d;
                correction[(3 * n) + i] += square * d * d;
                pair[(2 * n) + i] += weight * f * f;
                pair[(3 * n) + i] += weight * c * c;
                cross[i] += square * s;
                cross[n + i] += weight * d * s * s;
                cross[(2 * n) + i] += square * s * s;
            }
        }

        var sums = new HeldSums(length, isPaired);
        Store(correction, sums.Correction.Raw);
        sums.Correction.Assume(count);
        if (isPaired)
        {
            Store(pair, sums.Pair!.Raw);
            Store(cross, sums.Cross!.Raw);
            sums.Pair.Assume(count);
        }

        return sums;

        void Store(Vector<double>[] padded, Span<double> raw)
        {
            for (int sum = 0; sum * length < raw.Length; sum++)
            {
                Numbers(padded.AsSpan(sum * n))[..length].CopyTo(raw[(sum * length)..]);
            }
        }
    }

    private static void Load(
        (ReadOnlyMemory<double> Fine, ReadOnlyMemory<double> Coarse) sample,
        Vector<double>[] fine,
        Vector<double>[] coarse
    )
    {
        sample.Fine.Span.CopyTo(Numbers(fine));
        sample.Coarse.Span.CopyTo(Numbers(coarse));
        Numbers(coarse)[sample.Coarse.Length..].Clear();
    }

    private static Span<double> Numbers(Span<Vector<double>> vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors);
}
