using System.Numerics.Tensors;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Moments;

/// <summary>The mean of a quantity: each term is the mean of fine minus coarse.</summary>
/// <param name="quantity">The quantity's index.</param>
/// <param name="deviation">The norm of its standard deviation.</param>
internal sealed class MeanSum(int quantity, double deviation) : ITelescopingSum
{
    /// <summary>Σ(D − D̄)² of each value's corrections D in a group.</summary>
    public static double[] Squares(GroupState group, int quantity) =>
        [.. group.Pooled.Correction.Squares(group.Layout.Offset(quantity), group.Layout.Spaces[quantity].Length)];

    public int Quantity => quantity;

    public bool LooksLikeIndicator(GroupState group) =>
        group.Corrections[quantity].IsFlat && !group.FineMean(quantity).ContainsAnyExcept(0, 1);

    // Rounding goes with the size of the values, which a mean near zero does not show.
    public double EffectOfRounding(double share, QuantitySpace space, double[] values) =>
        share * double.Hypot(space.Norm(values), deviation);

    public double[] Term(GroupState group, SampleBlock samples) =>
        [.. samples.Correction.Means(group.Layout.Offset(quantity), group.Layout.Spaces[quantity].Length)];

    public Integrand Integrand(GroupState group)
    {
        int offset = group.Layout.Offset(quantity);
        void Difference(ValueRow sample, Span<double> values)
        {
            sample.Fine.Span.Slice(offset, values.Length).CopyTo(values);
            if (!sample.Coarse.IsEmpty)
            {
                TensorPrimitives.Subtract(values, sample.Coarse.Span.Slice(offset, values.Length), values);
            }
        }

        return new(Difference, mean => mean(Difference));
    }
}
