using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>
/// The mixed central sums C₂₁, C₁₂ and C₂₂ of D = fine − coarse and S = fine + coarse, for each value.
/// </summary>
/// <remarks>
/// A level adds the covariance of D and S to the variance, and C₂₂ = Σ(D − D̄)²(S − S̄)² tells how well that is known.
/// The other two are needed to merge it. The lower sums follow from the moments of the correction and of the pair.
/// </remarks>
internal sealed class CrossMoments
{
    public const int SumsPerValue = 3;

    private readonly double[] _sums;
    private readonly SumReader? _elsewhere;
    private readonly int _length;

    public CrossMoments(int length) => (_sums, _length) = (new double[SumsPerValue * length], length);

    /// <summary>A view, which cannot be changed, of sums that are kept elsewhere.</summary>
    public CrossMoments(int length, SumReader sums) => (_sums, _length, _elsewhere) = ([], length, sums);

    /// <summary>Each of the three sums in turn.</summary>
    public Span<double> Raw => _sums;

    /// <summary>C₂₂ of some values.</summary>
    public ReadOnlySpan<double> SquaredProducts(int offset, int length) =>
        _elsewhere is null ? _sums.AsSpan((2 * _length) + offset, length) : _elsewhere((2 * _length) + offset, length);

    /// <summary>
    /// Estimates the sums for samples that were stored without them, by giving S the shape of D. This is exact where
    /// the two are jointly normal, or in proportion.
    /// </summary>
    public void Impute(FieldMoments correction, FieldMoments pair)
    {
        Clear();
        for (int i = 0, n = _length; i < n; i++)
        {
            (double c20, double c11, double c02) = SecondSums(correction.Raw, pair.Raw, n, i);
            if (c20 > 0)
            {
                double slope = c11 / c20;
                _sums[i] = slope * correction.CentralCubes[i];
                _sums[n + i] = slope * _sums[i];
                _sums[(2 * n) + i] = correction.CentralFourths[i] * ((c02 / c20) + (2 * slope * slope)) / 3;
            }
        }
    }

    /// <summary>Reads what <see cref="Write"/> wrote for so many samples.</summary>
    public void Read(BinaryReader reader, long count) => reader.BaseStream.ReadExactly(Stored(count));

    /// <summary>Writes the sums, unless there are so few samples that all are zero.</summary>
    public void Write(BinaryWriter writer, long count) => writer.Write(Stored(count));

    public void Clear() => Array.Clear(_sums);

    public CrossMoments Clone()
    {
        var copy = new CrossMoments(_length);
        _sums.CopyTo(copy._sums, 0);
        return copy;
    }

    /// <summary>
    /// Adds another block's sums by Pébay's formulas. The lower moments must not have been merged yet.
    /// </summary>
    public void Merge(FieldMoments correction, FieldMoments pair, HeldSums other)
    {
        (var theirCorrection, var theirPair) = (other.Correction, other.Pair!);
        if (theirCorrection.Count == 0)
        {
            return;
        }

        double total = correction.Count + theirCorrection.Count;
        (double a, double b) = (correction.Count / total, theirCorrection.Count / total);
        double reduced = correction.Count * b;
        (double[] own, double[] theirs) = (_sums, other.Cross!._sums);
        ReadOnlySpan<double> ownD = correction.Raw,
            ownPair = pair.Raw;
        ReadOnlySpan<double> otherD = theirCorrection.Raw,
            otherPair = theirPair.Raw;
        for (int i = 0, n = _length; i < n; i++)
        {
            double d = otherD[i] - ownD[i];
            double s = otherPair[i] - ownPair[i] + (otherPair[n + i] - ownPair[n + i]);
            (double a20, double a11, double a02) = SecondSums(ownD, ownPair, n, i);
            (double b20, double b11, double b02) = SecondSums(otherD, otherPair, n, i);
            double between = d * s * reduced;
            double covariances = (a * b11) - (b * a11);
            own[(2 * n) + i] +=
                theirs[(2 * n) + i]
                + (d * s * ((between * ((a * a) - (a * b) + (b * b))) + (4 * ((a * a * b11) + (b * b * a11)))))
                + (d * ((d * ((a * a * b02) + (b * b * a02))) + (2 * ((a * theirs[n + i]) - (b * own[n + i])))))
                + (s * ((s * ((a * a * b20) + (b * b * a20))) + (2 * ((a * theirs[i]) - (b * own[i])))));
            own[i] += theirs[i] + (d * ((between * (a - b)) + (2 * covariances))) + (s * ((a * b20) - (b * a20)));
            own[n + i] +=
                theirs[n + i] + (s * ((between * (a - b)) + (2 * covariances))) + (d * ((a * b02) - (b * a02)));
        }
    }

    /// <summary>The lower sums of value i of n, from the raw sums of the correction and of the pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double C20, double C11, double C02) SecondSums(
        ReadOnlySpan<double> correction,
        ReadOnlySpan<double> pair,
        int n,
        int i
    )
    {
        (double c20, double fine, double coarse) = (correction[n + i], pair[(2 * n) + i], pair[(3 * n) + i]);
        return (c20, fine - coarse, (2 * (fine + coarse)) - c20);
    }

    private Span<byte> Stored(long count) => count > 1 ? MemoryMarshal.AsBytes(Raw) : [];
}
