using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Planning;
using HpMlmc.Results;

namespace HpMlmc.Diagnostics;

/// <summary>
/// Finds where the samples speak against what the model says or should do, and says what to look for.
/// </summary>
internal static class ModelFaults
{
    // Only rare events excuse ties, and a smooth but skewed correction can just reach their kurtosis.
    private const double SurelyEvents = 2 * Tuning.KurtosisOfEvents;

    public static IEnumerable<Finding> Of(RunState state, QuantityState quantity) =>
        [
            .. quantity.Mismatches.Select(mismatch => Mismatch(quantity, mismatch)),
            .. Identical(state, quantity),
            .. StatedDecay(state, quantity),
            .. Constant(state, quantity),
            .. Antithetic(state, quantity),
        ];

    private static Finding Mismatch(QuantityState quantity, LevelMismatch mismatch) =>
        new(
            WarningKind.InconsistentLevels,
            mismatch.Level,
            $"The coarse values of '{quantity.Name}' on level {mismatch.Level} differ from the fine values on level "
                + $"{mismatch.Level - 1} by {Format.Number(mismatch.Difference)} in the mean, where sampling explains "
                + $"{Format.Number(mismatch.StandardError)}. That breaks the telescoping sum. Make the coarse half of "
                + "a sample follow the same distribution as the level below."
        );

    private static IEnumerable<Finding> Identical(RunState state, QuantityState quantity)
    {
        var levels = quantity.Corrections;
        bool IsChance(int l) =>
            levels.Take(l).Skip(1).LastOrDefault(below => !below.IsTied) is { Kurtosis: > SurelyEvents } rare
            && levels[l].Samples * state.Assumptions.Refinement.Ratio(l) / rare.Kurtosis < Tuning.Visits;

        int level = Enumerable
            .Range(1, levels.Count - 1)
            .FirstOrDefault(l => levels[l] is { IsTied: true, IsFlat: false, Samples: > 1 } && !IsChance(l));
        if (level > 0 && !quantity.HasNoVariation && !quantity.Mean.IsTooSmall)
        {
            string what = state.Assumptions.Truth is null ? "bias" : "error";
            string shared = state.Study.Model.Inputs is null
                ? ", and that fine and coarse are not one array or object"
                : "";
            yield return new Finding(
                WarningKind.IdenticalLevels,
                level,
                $"Levels {level - 1} and {level} gave identical values of '{quantity.Name}' in all "
                    + $"{levels[level].Samples} samples. Unless level {level - 1} is exact, the {what} is then larger "
                    + $"than it looks. Check that the level is not ignored or clamped{shared}."
            );
        }
    }

    private static IEnumerable<Finding> StatedDecay(RunState state, QuantityState quantity)
    {
        // A quantity that is the same on all levels has no decay to contradict with.
        if (
            quantity.Mean.Error.Bias is { ContradictsStatedDecay: true, Decay: { } observed }
            && !quantity.Corrections[^1].IsTied
        )
        {
            yield return new Finding(
                WarningKind.StatedDecayContradicted,
                null,
                $"The solver states a BiasDecay of {Format.Number(state.Assumptions.StatedDecay!.Value)}, but the "
                    + $"corrections to '{quantity.Name}' shrink by about {Format.Number(observed)} a level, which was "
                    + "used instead. Check the order of the scheme for this quantity, and how much each level "
                    + "refines."
            );
        }
    }

    private static IEnumerable<Finding> Constant(RunState state, QuantityState quantity)
    {
        if (quantity.HasNoVariation && !state.HasNoVariation)
        {
            yield return new Finding(WarningKind.ConstantQuantity, null, Verdict.NoVariation(state, quantity));
        }
    }

    private static IEnumerable<Finding> Antithetic(RunState state, QuantityState quantity)
    {
        if (!state.Study.Model.IsAntithetic && quantity.VarianceMismatch is { } level)
        {
            yield return new Finding(
                WarningKind.VarianceWithheld,
                level,
                $"The coarse values of '{quantity.Name}' on level {level} have another variance than the level below, "
                    + "as with an antithetic coupling. That does not harm the mean, but the variance and any risk "
                    + "figure would be wrong and are not given. If you need the variance, estimate the mean of the "
                    + "square as a further quantity, squaring before you average."
            );
        }
    }
}
