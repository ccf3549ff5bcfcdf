using HpMlmc.Analysis;
using HpMlmc.Results;

namespace HpMlmc.Diagnostics;

/// <summary>Finds levels that save no work, and says why.</summary>
internal static class LevelGain
{
    // A correction with this share of its level's own variance leaves the level below little to contribute.
    private const double UnhelpfulShare = 0.5;

    // Two levels with this correlation follow each other, whatever their scale.
    private const double CloseCorrelation = 0.9;

    /// <param name="state">The run.</param>
    /// <param name="quantity">The quantity.</param>
    /// <param name="saving">The work of plain sampling on the finest level over the work spent.</param>
    public static IEnumerable<Finding> Of(RunState state, QuantityState quantity, double? saving) =>
        [
            .. StalledVariance(state, quantity).Concat(NoGain(state, quantity, saving)).Take(1),
            .. NeedlessLevels(state, quantity),
        ];

    /// <summary>The work saved rests on all levels together, so it tells even where each has few samples.</summary>
    private static IEnumerable<Finding> NoGain(RunState state, QuantityState quantity, double? saving)
    {
        Term[] paired = [.. quantity.Terms.Skip(1).Where(term => !term.IsLeftOut)];
        if (
            saving < 1
            && paired.Length > 0
            && paired.All(term =>
                term.Samples.Corrections[quantity.Index] is var one
                && one.Scatter.Variance > UnhelpfulShare * one.FineVariance
            )
        )
        {
            yield return new Finding(
                WarningKind.VarianceNotDecaying,
                paired[^1].Level,
                $"The corrections to '{quantity.Name}' scatter about as much as the quantity itself, so the levels do "
                    + $"not help, and the finest alone would take {Format.Number(saving.Value)} of the work. "
                    + Remedy(state, paired[^1], quantity.Index)
            );
        }
    }

    private static string Remedy(RunState state, Term term, int quantity)
    {
        var (layout, moments) = (term.Samples.Layout, term.Samples.Corrections[quantity]);
        double coarse = term.Samples.Pooled.Pair!.Variance(
            layout.Length + layout.Offset(quantity),
            layout.Spaces[quantity].Weights.AsSpan()
        );
        double correlation =
            (moments.FineVariance + coarse - moments.Variance)
            / 2
            / Math.Sqrt(moments.FineVariance)
            / Math.Sqrt(coarse);
        return state.Study.Model.Inputs is null
                ? "Check that fine and coarse use the same random numbers, or choose a smoother quantity."
            : Math.Abs(correlation) > CloseCorrelation
            && term.Samples.Samples >= Tuning.FewSamples
            && !state.Study.IsAutomatic
                ? $"Level {term.Level - 1} follows level {term.Level} on another scale or with another sign. Automatic "
                    + "sampling gives it the weight that fits."
            : "Choose a quantity that converges for each input, such as an average over time, or drop the coarse "
                + "levels."
                + (
                    state.Study.IsAutomatic
                        ? ""
                        : " If they are models of another kind, automatic sampling weighs them."
                );
    }

    private static IEnumerable<Finding> StalledVariance(RunState state, QuantityState quantity)
    {
        int level = quantity
            .Corrections.ToList()
            .FindLastIndex(one => one.Samples >= Tuning.FewSamples && !one.IsConstant);
        if (level <= 0 || state.Terms[level].IsLeftOut || state.Terms.Any(term => term.IsWeighted))
        {
            yield break;
        }

        // The comparison spans two levels where it can, so that one noisy variance raises no alarm.
        double variance = quantity.Corrections[level].Variance;
        var earlier = quantity.Corrections[level == 1 ? 0 : Math.Max(level - 2, 1)];
        if (!earlier.IsConstant && variance > (level == 1 ? 1.5 : 0.75) * earlier.Variance)
        {
            yield return new Finding(
                WarningKind.VarianceNotDecaying,
                level,
                $"The variance of the corrections to '{quantity.Name}' has not fallen by level {level}, so the fine "
                    + $"levels need many samples. {Remedy(state, state.Terms[level], quantity.Index)}"
            );
        }
    }

    /// <summary>
    /// The total work is proportional to (Σ σ_l·√w_l)², where σ_l is a level's deviation and w_l its work per sample.
    /// So a level is needless if the sum is smaller without it.
    /// </summary>
    private static IEnumerable<Finding> NeedlessLevels(RunState state, QuantityState quantity)
    {
        // Automatic sampling weighs the levels itself, by what its polynomials and points gain on each.
        if (state.Study.IsAutomatic)
        {
            yield break;
        }

        GroupState[] levels = [.. state.Corrections.TakeWhile(level => level.Samples >= Tuning.FewSamples)];
        double[] solveWork = GroupState.SolveWork(state.Study, levels);
        double Sigma(int l) => Math.Sqrt(quantity.Corrections[l].Variance);

        for (int l = 0; l + 1 < levels.Length; l++)
        {
            double with = (Sigma(l) * Math.Sqrt(levels[l].Work)) + (Sigma(l + 1) * Math.Sqrt(levels[l + 1].Work));
            double without =
                l == 0
                    ? Math.Sqrt(quantity.Corrections[1].FineVariance * solveWork[1])
                    : (Sigma(l) + Sigma(l + 1)) * Math.Sqrt(solveWork[l + 1] + solveWork[l - 1]);
            if (without < 0.9 * with && without > 0)
            {
                yield return new Finding(
                    WarningKind.LevelNotWorthwhile,
                    l,
                    $"Level {l} costs more than it saves for '{quantity.Name}'. Leave it out of the hierarchy."
                );
            }
        }
    }
}
