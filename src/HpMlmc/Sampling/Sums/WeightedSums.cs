using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>Makes weighted samples look like as many ordinary ones, so that the two can be merged.</summary>
internal static class WeightedSums
{
    /// <param name="samples">Each sample's fine values, and its coarse values or none.</param>
    /// <param name="weights">Their weights, in any unit.</param>
    /// <param name="isPaired">Whether the sums have a coarse side, which is zero where the samples have none.</param>
    public static HeldSums Of(
        IReadOnlyList<(ReadOnlyMemory<double> Fine, ReadOnlyMemory<double> Coarse)> samples,
        IReadOnlyList<double> weights,
        bool isPaired
    )
    {
        int n = samples[0].Fine.Length;
        double total = weights.Sum();
        double[] none = new double[n];
        ReadOnlySpan<double> Coarse(int sample) => samples[sample].Coarse is { IsEmpty: false } some ? some.Span : none;

        var sums = new HeldSums(n, isPaired);
        var correction = sums.Correction.Raw;
        var pair = (sums.Pair ?? new FieldMoments(2 * n, secondOrderOnly: true)).Raw;
        var cross = (sums.Cross ?? new CrossMoments(n)).Raw;

        // Each mean is taken from the first sample on, so that equal values have a variance of exactly zero.
        ReadOnlySpan<double> firstFine = samples[0].Fine.Span,
            firstCoarse = Coarse(0);
        for (int sample = samples.Count - 1; sample >= 0; sample--)
        {
            ReadOnlySpan<double> fine = samples[sample].Fine.Span,
                coarse = Coarse(sample);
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
            ReadOnlySpan<double> fine = samples[sample].Fine.Span,
                coarse = Coarse(sample);
            double weight = samples.Count * weights[sample] / total;
            for (int i = 0; i < n; i++)
            {
                (double f, double c) = (fine[i] - pair[i], coarse[i] - pair[n + i]);
                (double d, double s) = (fine[i] - coarse[i] - correction[i], f + c);
                double square = weight * d * d;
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

        sums.Correction.Assume(samples.Count);
        sums.Pair?.Assume(samples.Count);
        return sums;
    }
}
