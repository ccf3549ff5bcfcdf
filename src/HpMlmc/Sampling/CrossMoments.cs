using HpMlmc.Statistics;

namespace HpMlmc.Sampling;

/// <summary>
/// The mixed central sums C₂₁, C₁₂ and C₂₂ of D = fine − coarse and S = fine + coarse, for each value.
/// </summary>
/// <remarks>
/// A level adds the covariance of D and S to the variance, and C₂₂ = Σ(D − D̄)²(S − S̄)² tells how well that is known.
/// The other two are needed to merge it. The lower sums follow from the moments of the correction and of the pair.
/// </remarks>
internal sealed class CrossMoments
{
    private const int SumsPerValue = 3;

    private readonly double[] _sums;

    public CrossMoments(int length) => _sums = new double[SumsPerValue * length];

    /// <summary>C₂₂ of each value.</summary>
    public ReadOnlySpan<double> SquaredProducts => _sums.AsSpan(2 * Length);

    private int Length => _sums.Length / SumsPerValue;

    /// <summary>
    /// Estimates the sums for samples that were stored without them, by giving S the shape of D. This is exact where
    /// the two are jointly normal, or in proportion.
    /// </summary>
    public static CrossMoments Imputed(FieldMoments correction, FieldMoments pair)
    {
        int n = correction.Length;
        var cross = new CrossMoments(n);
        for (int i = 0; i < n; i++)
        {
            (double c20, double c11, double c02) = SecondSums(correction, pair, i);
            if (c20 > 0)
            {
                double slope = c11 / c20;
                cross._sums[i] = slope * correction.CentralCubes[i];
                cross._sums[n + i] = slope * cross._sums[i];
                cross._sums[(2 * n) + i] = correction.CentralFourths[i] * ((c02 / c20) + (2 * slope * slope)) / 3;
            }
        }

        return cross;
    }

    /// <summary>Reads what <see cref="Write"/> wrote for so many samples and values.</summary>
    public static CrossMoments Read(BinaryReader reader, long count, int length)
    {
        var cross = new CrossMoments(length);
        for (int i = 0; count > 1 && i < cross._sums.Length; i++)
        {
            cross._sums[i] = reader.ReadDouble();
        }

        return cross;
    }

    /// <summary>Writes the sums, unless there are so few samples that all are zero.</summary>
    public void Write(BinaryWriter writer, long count)
    {
        for (int i = 0; count > 1 && i < _sums.Length; i++)
        {
            writer.Write(_sums[i]);
        }
    }

    public void Clear() => Array.Clear(_sums);

    public CrossMoments Clone()
    {
        var copy = new CrossMoments(Length);
        _sums.CopyTo(copy._sums, 0);
        return copy;
    }

    /// <summary>Adds another block's sums by Pébay's formulas. The lower moments must not have been merged yet.</summary>
    public void Merge(FieldMoments correction, FieldMoments pair, SampleBlock other)
    {
        (FieldMoments theirCorrection, FieldMoments theirPair) = (other.Correction, other.Pair!);
        if (theirCorrection.Count == 0)
        {
            return;
        }

        double total = correction.Count + theirCorrection.Count;
        (double a, double b) = (correction.Count / total, theirCorrection.Count / total);
        double reduced = correction.Count * b;
        (double[] own, double[] theirs) = (_sums, other.Cross!._sums);
        for (int i = 0, n = correction.Length; i < n; i++)
        {
            double d = theirCorrection.Mean[i] - correction.Mean[i];
            double s = theirPair.Mean[i] - pair.Mean[i] + (theirPair.Mean[n + i] - pair.Mean[n + i]);
            (double a20, double a11, double a02) = SecondSums(correction, pair, i);
            (double b20, double b11, double b02) = SecondSums(theirCorrection, theirPair, i);
            double between = d * s * reduced;
            double covariances = (a * b11) - (b * a11);
            own[(2 * n) + i] += theirs[(2 * n) + i]
                + (d * s * ((between * ((a * a) - (a * b) + (b * b))) + (4 * ((a * a * b11) + (b * b * a11)))))
                + (d * ((d * ((a * a * b02) + (b * b * a02))) + (2 * ((a * theirs[n + i]) - (b * own[n + i])))))
                + (s * ((s * ((a * a * b20) + (b * b * a20))) + (2 * ((a * theirs[i]) - (b * own[i])))));
            own[i] += theirs[i] + (d * ((between * (a - b)) + (2 * covariances))) + (s * ((a * b20) - (b * a20)));
            own[n + i] += theirs[n + i]
                + (s * ((between * (a - b)) + (2 * covariances))) + (d * ((a * b02) - (b * a02)));
        }
    }

    private static (double C20, double C11, double C02) SecondSums(FieldMoments correction, FieldMoments pair, int i)
    {
        double c20 = correction.CentralSquares[i];
        (double fine, double coarse) = (pair.CentralSquares[i], pair.CentralSquares[correction.Length + i]);
        return (c20, fine - coarse, (2 * (fine + coarse)) - c20);
    }
}
