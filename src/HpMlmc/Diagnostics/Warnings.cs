using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Results;

namespace HpMlmc.Diagnostics;

/// <summary>Finds what a user should know about an estimate, and says what to do.</summary>
internal static class Warnings
{
    private const double HighKurtosis = 100;

    // This is 1/√2. If corrections shrink more slowly, extrapolating the bias from them magnifies their noise.
    private const double SlowDecay = 0.7071067811865476;

    public static IEnumerable<MlmcWarning> Of(RunState state, IReadOnlyList<QuantityEstimate> estimates) =>
        [
            .. Skipped(state),
            .. state.Quantities.SelectMany(quantity =>
                ModelFaults
                    .Of(state, quantity)
                    .Concat(SlowBias(quantity))
                    .Concat(Unresolved(quantity, estimates[quantity.Index]))
                    .Concat(Kurtosis(state, quantity))
                    .Concat(LevelGain.Of(state, quantity, estimates[quantity.Index].Diagnostics.Saving))
                    .Select(found => new MlmcWarning
                    {
                        Kind = found.Kind,
                        Quantity = quantity.Name,
                        Level = found.Level,
                        Message = found.Message,
                    })
            ),
        ];

    public static MlmcWarning NotRepeatable(int level) =>
        new()
        {
            Kind = WarningKind.NotRepeatable,
            Level = level,
            Message =
                $"The model gave other results on level {level} when some of its samples were solved again, so the "
                + "estimate may be wrong. Look for random numbers of its own, which belong in the inputs, and for "
                + "state that threads share or that one solve leaves to the next.",
        };

    private static IEnumerable<MlmcWarning> Skipped(RunState state)
    {
        long skipped = state.Groups.Sum(level => level.Skipped);
        if (skipped > 0)
        {
            yield return new MlmcWarning
            {
                Kind = WarningKind.SkippedSamples,
                Message = state.Study.Options.FailedSolveIsFailure
                    ? $"{skipped} failed {(skipped == 1 ? "solve counts" : "solves count")} as beyond the "
                        + "threshold of each probability. All other figures leave them out, and may be biased."
                    : $"{skipped} failed {(skipped == 1 ? "sample was" : "samples were")} skipped. Whether a solve "
                        + "fails depends on its inputs, so the estimate may be biased by more than its error says. "
                        + "Mend the solver for those inputs.",
            };
        }
    }

    private static IEnumerable<Finding> Unresolved(QuantityState quantity, QuantityEstimate estimate)
    {
        // A run for risk figures or Sobol′ indices alone does not sample for the variance, and need not resolve it.
        bool wantsMoments = quantity.OfMean is not null || quantity.Spread.Targets.Any() || quantity.Questions.IsEmpty;
        bool isWarned = wantsMoments && estimate.VarianceIsUnresolved;
        if (wantsMoments && (quantity.Mean.IsTooSmall || (isWarned && quantity.Variance.IsTooSmall)))
        {
            yield return new Finding(
                WarningKind.UnresolvedVariance,
                null,
                $"The variance of '{estimate.Name}' is too small for a double. Give the quantity a smaller unit."
            );
        }
        else if (isWarned && estimate.VarianceEstimate is { StatisticalError: < double.PositiveInfinity } variance)
        {
            yield return new Finding(
                WarningKind.UnresolvedVariance,
                null,
                $"The variance of '{estimate.Name}' comes out as {Format.Number(variance.Value)}, which is "
                    + $"{(variance.Value < 0 ? "negative" : "less than its error")}. If you need it, give it a "
                    + "tolerance with Statistic.Variance."
            );
        }
    }

    private static IEnumerable<Finding> SlowBias(QuantityState quantity)
    {
        var bias = quantity.Mean.Error.Bias;
        if (bias.Decay is { } decay && (decay > SlowDecay || !bias.IsKnown))
        {
            string how = !bias.IsKnown
                ? "do not shrink beyond sampling noise"
                : $"shrink only by a factor {Format.Number(decay)} a level";
            yield return new Finding(
                WarningKind.SlowBiasDecay,
                null,
                $"The corrections to '{quantity.Name}' {how}, so its bias is poorly known. Refine more between "
                    + "levels, and check that the solver converges. If even level 0 is accurate, start coarser. "
                    + "If no single solve converges, as in a chaotic flow, ask for an average over time or space."
            );
        }
    }

    private static IEnumerable<Finding> Kurtosis(RunState state, QuantityState quantity)
    {
        (int level, var worst) = state
            .Terms.Where(term => !term.IsLeftOut)
            .Select(term => (term.Level, Correction: term.Samples.Corrections[quantity.Index]))
            .MaxBy(term => term.Correction.Kurtosis);
        // A fit for other questions than the mean does not rest on that variance.
        if (worst.Kurtosis > HighKurtosis && (quantity.OfMean is not null || !state.Study.FitsQuestions))
        {
            yield return new Finding(
                WarningKind.HighKurtosis,
                level,
                $"The kurtosis of '{quantity.Name}' is {Format.Number(worst.Kurtosis)} on level {level}: a few rare "
                    + "samples make its variance, so the statistical error may be too small. Raise the warm-up, or "
                    + "smooth the quantity."
            );
        }
    }
}
