using HpMlmc.Analysis;
using HpMlmc.Results;

namespace HpMlmc.Diagnostics;

/// <summary>Finds what a user should know about an estimate, and says what to do.</summary>
internal static class Warnings
{
    private const double HighKurtosis = 100;

    // Variances from fewer samples are too rough to advise on.
    private const long LeastSamples = 10;

    public static IEnumerable<MlmcWarning> Of(RunState state) =>
    [
        .. Skipped(state),
        .. state.Quantities.SelectMany(quantity =>
            Mismatches(quantity)
                .Concat(SlowBias(quantity))
                .Concat(Kurtosis(quantity))
                .Concat(StalledVariance(quantity))
                .Concat(NeedlessLevels(state, quantity))
                .Select(found => new MlmcWarning { Kind = found.Kind, Quantity = quantity.Name, Level = found.Level, Message = found.Message })),
    ];

    public static MlmcWarning NotRepeatable(int level) => new()
    {
        Kind = WarningKind.NotRepeatable,
        Level = level,
        Message = $"The model gave other results on level {level} when some of its samples were solved again, so the "
            + "estimate may be wrong. Look for random numbers of its own, which belong in the inputs, and for state that "
            + "threads share or that one solve leaves to the next.",
    };

    private static IEnumerable<MlmcWarning> Skipped(RunState state)
    {
        long skipped = state.Levels.Sum(level => level.Pooled.Skipped);
        if (skipped > 0)
        {
            yield return new MlmcWarning
            {
                Kind = WarningKind.SkippedSamples,
                Message = $"{skipped} failed {(skipped == 1 ? "sample was" : "samples were")} skipped. Whether a solve fails depends on its "
                    + "inputs, so the estimate may be biased by more than its error says. Mend the solver for those inputs.",
            };
        }
    }

    private static IEnumerable<Finding> Mismatches(QuantityState quantity) => quantity.Mismatches.Select(mismatch => new Finding(
        WarningKind.InconsistentLevels,
        mismatch.Level,
        $"The coarse values of '{quantity.Name}' on level {mismatch.Level} differ from the fine values on level {mismatch.Level - 1} by "
        + $"{Format.Number(mismatch.Difference)} in the mean, where sampling explains {Format.Number(mismatch.StandardError)}. "
        + "That breaks the telescoping sum. Make the coarse half of a sample follow the same distribution as the level below."));

    private static IEnumerable<Finding> SlowBias(QuantityState quantity)
    {
        if (quantity.Bias.Decay is { } decay && (decay > BiasEstimate.SlowDecay || quantity.Bias.Size is null))
        {
            string how = quantity.Bias.Size is null ? "do not shrink beyond sampling noise" : $"shrink only by a factor {Format.Number(decay)} a level";
            yield return new Finding(
                WarningKind.SlowBiasDecay,
                null,
                $"The corrections to '{quantity.Name}' {how}, so its bias is poorly known. Refine more between levels, and check that the solver converges.");
        }
    }

    private static IEnumerable<Finding> Kurtosis(QuantityState quantity)
    {
        (int level, LevelStatistics worst) = quantity.Statistics.Index().MaxBy(level => level.Item.ExcessKurtosis);
        if (worst.ExcessKurtosis + 3 > HighKurtosis)
        {
            yield return new Finding(
                WarningKind.HighKurtosis,
                level,
                $"The kurtosis of '{quantity.Name}' is {Format.Number(worst.ExcessKurtosis + 3)} on level {level}: a few rare samples make "
                + "its variance, so the statistical error may be too small. Raise the warm-up, or smooth the quantity.");
        }
    }

    private static IEnumerable<Finding> StalledVariance(QuantityState quantity)
    {
        int level = quantity.Corrections.ToList().FindLastIndex(one => one.Statistics.Samples >= LeastSamples && !one.IsConstant);
        if (level < 1)
        {
            yield break;
        }

        // Over two levels where there are that many, so that one noisy variance raises no alarm.
        double variance = quantity.Corrections[level].Statistics.Variance;
        CorrectionState earlier = quantity.Corrections[level == 1 ? 0 : Math.Max(level - 2, 1)];
        if (!earlier.IsConstant && variance > (level == 1 ? 1.5 : 0.75) * earlier.Statistics.Variance)
        {
            yield return new Finding(
                WarningKind.VarianceNotDecaying,
                level,
                $"The variance of the corrections to '{quantity.Name}' has not fallen by level {level}, so the fine levels need many samples. "
                + "Check that fine and coarse use the same random inputs, or choose a smoother quantity.");
        }
    }

    /// <summary>The total work goes with (Σ σ_l·√w_l)², so a level is needless if the sum is smaller without it.</summary>
    private static IEnumerable<Finding> NeedlessLevels(RunState state, QuantityState quantity)
    {
        LevelState[] levels = [.. state.Levels.TakeWhile(level => level.Samples >= LeastSamples)];
        double[] solveWork = RateFit.SolveWork(levels);
        double Sigma(int l) => Math.Sqrt(quantity.Corrections[l].Statistics.Variance);

        for (int l = 0; l + 1 < levels.Length; l++)
        {
            double with = (Sigma(l) * Math.Sqrt(levels[l].Work)) + (Sigma(l + 1) * Math.Sqrt(levels[l + 1].Work));
            double without = l == 0
                ? Math.Sqrt(quantity.Corrections[1].FineVariance * solveWork[1])
                : (Sigma(l) + Sigma(l + 1)) * Math.Sqrt(solveWork[l + 1] + solveWork[l - 1]);
            if (without < 0.9 * with && without > 0)
            {
                yield return new Finding(
                    WarningKind.LevelNotWorthwhile,
                    l,
                    $"Level {l} costs more than it saves for '{quantity.Name}'. Leave it out of the hierarchy.");
            }
        }
    }

    private sealed record Finding(WarningKind Kind, int? Level, string Message);
}
