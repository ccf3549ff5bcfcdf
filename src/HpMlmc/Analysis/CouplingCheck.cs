using MathNet.Numerics.Distributions;

namespace HpMlmc.Analysis;

/// <summary>
/// Checks that a level's coarse values scatter as the level below does. An antithetic coupling keeps the means, but
/// averages away part of the scatter on one side, and then nothing but the mean telescopes.
/// </summary>
internal static class CouplingCheck
{
    // With fewer degrees of freedom a variance is too rough to compare. With more, the test would resolve a few
    // percent, which the borrowed kurtosis is too rough for.
    private const int LeastDegrees = Tuning.FewSamples / 2;
    private const int MostDegrees = 2 * Tuning.LookSamples;

    /// <summary>The first level whose coarse values have another variance than the levels below sum to.</summary>
    public static int? FirstMismatch(MlmcModel model, IReadOnlyList<GroupState> levels, int quantity)
    {
        // Only a sampler that couples its levels itself can break this.
        if (model.Inputs is not null || levels.Count < 2)
        {
            return null;
        }

        if (model.IsAntithetic)
        {
            return 1;
        }

        (double Ratio, double Degrees)[] compared = [.. Compare(levels, quantity)];
        for (int l = 1; l < levels.Count; l++)
        {
            // What one level loses is missing from the sum under every finer one, so their few samples count together.
            double degrees = compared[l..].Sum(level => level.Degrees);
            double pooled = compared[l..].Sum(level => level.Degrees * level.Ratio) / degrees;

            // The sum is known at least as well as the level below knows its own values.
            double below = compared[l - 1].Degrees;
            if (Differs(compared[l].Ratio, compared[l].Degrees, below) || Differs(pooled, degrees, below))
            {
                return l;
            }
        }

        return null;
    }

    private static bool Differs(double ratio, double degrees, double degreesBelow) =>
        ratio > 0
        && Math.Min(degrees, degreesBelow) >= LeastDegrees
        && FisherSnedecor.CDF(Math.Min(degrees, MostDegrees), Math.Min(degreesBelow, MostDegrees), ratio)
            is < Tuning.FalseAlarm
                or > 1 - Tuning.FalseAlarm;

    /// <summary>Each level's coarse variance over the sum below it, and its degrees of freedom.</summary>
    private static IEnumerable<(double Ratio, double Degrees)> Compare(IReadOnlyList<GroupState> levels, int quantity)
    {
        (double sum, double squares, double fourths) = (0, 0, 0);
        foreach (var level in levels)
        {
            // The values' own kurtosis is kept on level 0 alone, so the corrections so far lend theirs by their size.
            var correction = level.Corrections[quantity];
            squares += correction.Variance;
            fourths += correction.Variance * Math.Sqrt(correction.Scatter.Tails);
            double degrees = squares > 0 ? 2 * (level.Samples - 1) / (Math.Pow(fourths / squares, 2) - 1) : 0;

            var layout = level.Layout;
            var weights = layout.Spaces[quantity].Weights.AsSpan();
            double coarse = level.Pooled.Pair?.Variance(layout.Length + layout.Offset(quantity), weights) ?? 0;
            yield return (sum > 0 ? coarse / sum : 1, degrees);
            sum += correction.FineVariance - coarse;
        }
    }
}
