using System.Numerics.Tensors;

namespace HpMlmc.Analysis;

/// <summary>
/// A level whose coarse values have another mean than the fine values of the level below, though both are the same
/// solve.
/// </summary>
internal sealed record LevelMismatch(int Level, double Difference, double StandardError)
{
    public static LevelMismatch? Find(GroupState below, GroupState level, int quantity)
    {
        if (Math.Max(below.Samples, level.Samples) < Tuning.FewSamples)
        {
            return null;
        }

        var layout = level.Layout;
        var space = layout.Spaces[quantity];
        double[] difference = new double[space.Length];
        layout.Prolong(quantity, below.FineMean(quantity), difference);
        var coarse = level.Pooled.Pair!.Means(layout.Length + layout.Offset(quantity), space.Length);
        TensorPrimitives.Subtract(difference, coarse, difference);
        double size = space.Norm(difference);

        // If the two agree they have one variance, and the larger estimate is the safe one.
        double variance = Math.Max(
            below.Corrections[quantity].FineVariance,
            level.Pooled.Pair.Variance(layout.Length + layout.Offset(quantity), space.Weights.AsSpan())
        );
        double error = Math.Sqrt(variance * ((1.0 / below.Samples) + (1.0 / level.Samples)));
        double rounding = 1e-14 * space.Norm(level.FineMean(quantity));
        double threshold =
            Tuning.BeyondChance * (1 + ((double)Tuning.FewSamples / Math.Max(below.Samples, level.Samples)));
        return size > (threshold * error) + rounding ? new LevelMismatch(layout.Level, size, error) : null;
    }
}
