using System.Numerics.Tensors;
using HpMlmc.Analysis.Fitting;
using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>The mean of a quantity: each level adds the mean of Q_l − Q_(l−1).</summary>
/// <param name="quantity">The quantity's index.</param>
/// <param name="deviation">The norm of its standard deviation.</param>
internal sealed class MeanSum(int quantity, double deviation) : ITelescopingSum
{
    public QuantitySpace Space(LevelState level) => level.Layout.Spaces[quantity];

    public void Prolong(LevelState level, ReadOnlySpan<double> below, Span<double> values) =>
        level.Layout.Prolong(quantity, below, values);

    public Scatter SingleScatter(LevelState level) => level.Corrections[quantity].Scatter;

    public bool IsTied(LevelState level) => level.Corrections[quantity].IsTied;

    public bool IsFlat(LevelState level) => level.Corrections[quantity].IsFlat;

    public bool LooksLikeIndicator(LevelState level) =>
        IsFlat(level) && !level.FineMean(quantity).ContainsAnyExcept(0, 1);

    public double Rounding(LevelState level) => level.Corrections[quantity].Rounding;

    /// <summary>The root mean square of the quantity, given the norm of its mean.</summary>
    public double ValueSize(double norm) => double.Hypot(norm, deviation);

    // Rounding goes with the size of the values, which a mean near zero does not show.
    public double EffectOfRounding(double share, QuantitySpace space, double[] values) =>
        share * ValueSize(space.Norm(values));

    public void Term(LevelState level, SampleBlock plain, Span<double> values) =>
        plain.Correction.Means(level.Layout.Offset(quantity), values.Length).CopyTo(values);

    public void ReplicateTerm(LevelState level, SampleBlock replicate, Span<double> values) =>
        Term(level, replicate, values);

    public FittedTerm Fit(LevelState level, FitPoints points) =>
        points.Term(nameof(MeanSum), quantity, () => FitAnew(level, points));

    private FittedTerm FitAnew(LevelState level, FitPoints points)
    {
        (int offset, var space) = (level.Layout.Offset(quantity), Space(level));
        void Difference(FitRow point, Span<double> values)
        {
            point.Fine.Span.Slice(offset, values.Length).CopyTo(values);
            if (!point.Coarse.IsEmpty)
            {
                TensorPrimitives.Subtract(values, point.Coarse.Span.Slice(offset, values.Length), values);
            }
        }

        (double[] weights, var scatter) = points.Fit(space, Difference);
        return new(scatter, new(() => points.Mean(weights, space.Length, Difference)));
    }
}
