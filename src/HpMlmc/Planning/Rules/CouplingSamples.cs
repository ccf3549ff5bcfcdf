using HpMlmc.Analysis;

namespace HpMlmc.Planning.Rules;

/// <summary>
/// Buys the samples that <see cref="CouplingCheck"/> needs. An antithetic coupling makes the corrections small, so the
/// mean alone would leave its levels too few samples to show it.
/// </summary>
internal static class CouplingSamples
{
    // Level 1 shows an averaged coarse value, and level 2 an averaged fine one.
    private static readonly int[] Levels = [1, 2];

    public static Purchase Next(Situation run)
    {
        bool isOpen =
            run.Study.Model.Inputs is null
            && run.State.Quantities.Any(quantity => !quantity.HasNoVariation && quantity.VarianceMismatch is null);
        return Purchase.Look(run.Standing, run.Budget, isOpen ? Levels : [], among: 1);
    }
}
