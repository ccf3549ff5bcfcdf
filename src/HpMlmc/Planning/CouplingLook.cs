using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>
/// Buys the samples that <see cref="CouplingCheck"/> needs. An antithetic coupling makes the corrections small, so the
/// mean alone would leave its levels too few samples to show it.
/// </summary>
internal static class CouplingLook
{
    // Level 1 shows an averaged coarse value, and level 2 an averaged fine one.
    private const int LastLevel = 2;

    // So many samples reveal a variance that is off by about a third.
    private const long Samples = 1000;

    // Each of the two levels may take this share of the work, and is not topped up by less than half.
    private const double WorkShare = 0.15;
    private const double LeastGrowth = 1.5;

    public static Purchase Next(RunState state, Standing standing, IAllocator allocator)
    {
        bool isOpen =
            state.Study.Model.Inputs is null
            && state.Quantities.Any(quantity => !quantity.HasNoVariation && quantity.VarianceMismatch is null);
        double Wanted(LevelCost level, int l)
        {
            double most = Math.Min(Samples, WorkShare * standing.Work / level.Work);
            return isOpen && l is > 0 and <= LastLevel && most > LeastGrowth * level.Samples ? Math.Floor(most) : 0;
        }

        return Purchase.AtLeast(standing, allocator, Wanted);
    }
}
