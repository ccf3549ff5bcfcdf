using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Fitted;

/// <summary>The probability of the inputs whose solves fail, on one side of a threshold by the model.</summary>
/// <param name="Level">
/// The place of the level that shows the most of it. A finer level mostly fails where a coarser does.
/// </param>
/// <param name="Mass">The probability.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Points">The scores of those solves.</param>
internal sealed record FailedSolves(int Level, double Mass, double Variance, double[][] Points)
{
    /// <summary>What it may be, at 95% confidence.</summary>
    public double Most => Mass + (TotalError.StandardErrors * Math.Sqrt(Variance));

    public static FailedSolves Of(FittedTail tail, double threshold, bool isBeyond)
    {
        FailedSolves On(LevelFit level, int index)
        {
            var failed = level.Solves.Failed;
            double[] values = failed.Count > 0 ? tail.Model.At(failed) : [];
            double[][] points = [.. failed.Scores.Where((_, i) => tail.Sign * values[i] > threshold == isBeyond)];
            double[] weights = Array.ConvertAll(points, level.Solves.WeightAt);
            return new(index, weights.Sum(), weights.Sum(weight => weight * weight), points);
        }

        return tail.Model.Levels.Select(On).MaxBy(level => level.Mass)!;
    }
}
