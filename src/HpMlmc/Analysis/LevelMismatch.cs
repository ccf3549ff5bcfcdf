using System.Numerics.Tensors;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>
/// A level whose coarse values have another mean than the fine values of the level below, though both are the same
/// solve.
/// </summary>
internal sealed record LevelMismatch(int Level, double Difference, double StandardError)
{
    // Far beyond chance, even for skewed values and few samples, since a mismatch denies convergence.
    private const double Threshold = 5;

    // Fewer samples on the better-sampled side tell too little of the scatter.
    private const int LeastSamples = 10;

    public static LevelMismatch? Find(LevelState below, LevelState level, int quantity)
    {
        if (Math.Max(below.Samples, level.Samples) < LeastSamples)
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
        double threshold = Threshold * (1 + (10.0 / Math.Max(below.Samples, level.Samples)));
        return size > (threshold * error) + rounding ? new LevelMismatch(layout.Level, size, error) : null;
    }
}
