using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>
/// Buys the samples that <see cref="CouplingCheck"/> needs. An antithetic coupling makes the corrections small, so the
/// mean alone would leave its levels too few samples to show it.
/// </summary>
internal static class CouplingLook
{
    // Level 1 shows an averaged coarse value, and level 2 an averaged fine one.
    private static readonly int[] Levels = [1, 2];

    // Each of the two levels may take this share of the work.
    private const double WorkShare = 0.15;

    public static Purchase Next(RunState state, Standing standing, IAllocator allocator, Budget budget)
    {
        bool isOpen =
            state.Study.Model.Inputs is null
            && state.Quantities.Any(quantity => !quantity.HasNoVariation && quantity.VarianceMismatch is null);
        return Purchase.Look(standing, allocator, budget, isOpen ? Levels : [], WorkShare);
    }
}
