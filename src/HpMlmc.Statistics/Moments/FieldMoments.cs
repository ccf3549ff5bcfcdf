using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>
/// The moments of a stream of vectors or fields, entry by entry, kept without storing the samples. Not thread-safe.
/// </summary>
/// <remarks>
/// Weights define the norm ‖x‖² = Σᵢ wᵢ·xᵢ², which is the L2 norm of a field when they are its quadrature weights.
/// No result depends on the processor's vector width. An entry that is not finite makes its mean and variance not
/// finite.
/// </remarks>
public sealed partial class FieldMoments
{
    internal const int MaxLength = 1 << 28;

    // The means, then S2, S3 and S4 (the sums of central powers), each a run of Length entries.
    private readonly double[] _sums;
    private readonly int _order;

    /// <summary>Starts with no samples.</summary>
    /// <param name="length">The number of entries in each sample, at most 2²⁸.</param>
    public FieldMoments(int length)
        : this(length, secondOrderOnly: false) { }

    internal FieldMoments(int length, bool secondOrderOnly)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, MaxLength);
        Length = length;
        _order = secondOrderOnly ? 2 : 4;
        _sums = new double[_order * length];
    }

    /// <summary>The number of entries in each sample.</summary>
    public int Length { get; }

    /// <summary>The number of samples.</summary>
    public long Count { get; private set; }

    /// <summary>
    /// The sample mean of each entry, or zeros with no samples. The view changes as samples are added.
    /// </summary>
    public ReadOnlySpan<double> Mean => Sums(0, Length);

    internal ReadOnlySpan<double> CentralSquares => Sums(Length, Length);

    internal ReadOnlySpan<double> CentralCubes => Sums(2 * Length, Length);

    internal ReadOnlySpan<double> CentralFourths => Sums(3 * Length, Length);

    /// <summary>Adds one sample.</summary>
    public void Add(ReadOnlySpan<double> sample)
    {
        if (Count == 0)
        {
            Reset(sample);
            return;
        }

        RequireLength(sample.Length, nameof(sample));
        var merge = new MomentMerge(Count++, 1);
        double[] own = _sums;
        for (int i = 0, n = Length; i < n; i++)
        {
            if (_order == 2)
            {
                merge.Apply(ref own[i], ref own[n + i], sample[i], 0);
            }
            else
            {
                merge.Apply(ref own[i], ref own[n + i], ref own[(2 * n) + i], ref own[(3 * n) + i], sample[i], 0, 0, 0);
            }
        }
    }

    /// <summary>
    /// Adds all the samples of <paramref name="other"/>. The order of merging changes the result by rounding only.
    /// </summary>
    public void Merge(FieldMoments other)
    {
        ArgumentNullException.ThrowIfNull(other);
        RequireLength(other.Length, nameof(other));
        double[] own = _sums;
        double[] theirs = other._sums;
        if (Count == 0)
        {
            theirs.AsSpan(0, own.Length).CopyTo(own);
        }
        else if (other.Count > 0)
        {
            var merge = new MomentMerge(Count, other.Count);
            for (int i = 0, n = Length; i < n; i++)
            {
                if (_order == 2)
                {
                    merge.Apply(ref own[i], ref own[n + i], theirs[i], theirs[n + i]);
                }
                else
                {
                    merge.Apply(
                        ref own[i],
                        ref own[n + i],
                        ref own[(2 * n) + i],
                        ref own[(3 * n) + i],
                        theirs[i],
                        theirs[n + i],
                        theirs[(2 * n) + i],
                        theirs[(3 * n) + i]
                    );
                }
            }
        }

        Count += other.Count;
    }

    /// <summary>The unbiased variance in the weighted norm, Σᵢ wᵢ·sᵢ², or 0 with fewer than two samples.</summary>
    /// <param name="weights">A weight for each entry, none negative.</param>
    public double Variance(ReadOnlySpan<double> weights)
    {
        RequireLength(weights.Length, nameof(weights));
        return Variance(0, weights);
    }

    /// <summary>
    /// The sample excess kurtosis, with (Σᵢ wᵢ·√S₄ᵢ)² as the sum of fourth central powers. It does not depend on units,
    /// and tends to 0 for any Gaussian field. It is 0 in the cases of <see cref="ScalarMoments.ExcessKurtosis"/>.
    /// </summary>
    /// <param name="weights">A weight for each entry, none negative.</param>
    public double ExcessKurtosis(ReadOnlySpan<double> weights)
    {
        RequireLength(weights.Length, nameof(weights));
        return ExcessKurtosis(0, weights);
    }

    /// <summary>The unbiased variance of each entry, or zeros with fewer than two samples.</summary>
    public double[] PointwiseVariances()
    {
        double[] variances = new double[Length];
        TensorPrimitives.Divide(CentralSquares, Math.Max(Count - 1, 1), variances);
        return variances;
    }

    /// <summary>Some entries' means. Of a view, this and the next two fetch no more than is asked for.</summary>
    internal ReadOnlySpan<double> Means(int offset, int length) => Sums(offset, length);

    internal ReadOnlySpan<double> Squares(int offset, int length) => Sums(Length + offset, length);

    internal ReadOnlySpan<double> Fourths(int offset, int length) => Sums((3 * Length) + offset, length);

    internal double Variance(int offset, ReadOnlySpan<double> weights) =>
        Count < 2 ? 0 : WeightedSquares(offset, weights) / (Count - 1);

    internal double ExcessKurtosis(int offset, ReadOnlySpan<double> weights)
    {
        var s4 = Fourths(offset, weights.Length);
        double root = 0;
        for (int i = 0; i < s4.Length; i++)
        {
            root += weights[i] * Math.Sqrt(Math.Max(s4[i], 0));
        }

        return MomentMerge.ExcessKurtosis(Count, WeightedSquares(offset, weights), root);
    }

    internal void Clear()
    {
        Array.Clear(_sums);
        Count = 0;
    }

    /// <summary>Becomes the moments of this one sample.</summary>
    internal void Reset(ReadOnlySpan<double> sample)
    {
        RequireLength(sample.Length, nameof(sample));
        Count = 1;
        if (sample.Length == 1 && _order == 4)
        {
            // For a scalar the two calls below would cost more than the stores.
            (_sums[3], _sums[2], _sums[1], _sums[0]) = (0, 0, 0, sample[0]);
            return;
        }

        sample.CopyTo(_sums);
        _sums.AsSpan(sample.Length).Clear();
    }

    internal FieldMoments Clone()
    {
        var copy = new FieldMoments(Length, _order == 2);
        copy.Merge(this);
        return copy;
    }

    [DoesNotReturn]
    private static void ThrowLength(int expected, int actual, string parameter) =>
        throw new ArgumentException($"Expected {expected} entries, but got {actual}.", parameter);

    // Summed in order: a vectorised dot product rounds differently at each width, and sample counts follow from this
    // sum.
    private double WeightedSquares(int offset, ReadOnlySpan<double> weights)
    {
        var s2 = Squares(offset, weights.Length);
        double sum = 0;
        for (int i = 0; i < s2.Length; i++)
        {
            if (!(weights[i] >= 0))
            {
                throw new ArgumentException($"Weight {i} is negative or NaN.", nameof(weights));
            }

            sum += weights[i] * s2[i];
        }

        return sum;
    }

    private void RequireLength(int length, string parameter)
    {
        if (length != Length)
        {
            ThrowLength(Length, length, parameter);
        }
    }
}
