namespace HpMlmc.ErrorModel;

/// <summary>What the solver and the options say of a hierarchy, before any sample.</summary>
/// <param name="levels">The description of each level that has samples.</param>
/// <param name="statedDecay">The decay of the bias that the solver states, if it does.</param>
/// <param name="truth">The level whose mean is wanted, or null for the limit of ever finer levels.</param>
/// <param name="looksLinear">Whether the work grows as it would if the levels refined linearly.</param>
internal sealed class BiasAssumptions(
    IReadOnlyList<LevelInfo> levels,
    double? statedDecay = null,
    int? truth = null,
    bool looksLinear = false
)
{
    /// <summary>The fewest levels that show a ratio of two corrections.</summary>
    public const int LevelsForARatio = 3;

    private readonly Refinement? _described = Refinement.Described(levels);

    public Refinement Refinement => _described ?? Refinement.Halving;

    public IReadOnlyList<DecayLaw> Laws => field ??= DecayPrior.Of(_described, statedDecay, looksLinear);

    /// <summary>
    /// The coarsest level whose correction is weighed. Slow refinement needs more to span two halvings.
    /// </summary>
    public int EarliestLevel
    {
        get
        {
            var refinement = _described ?? (looksLinear ? Refinement.Linear(1) : Refinement.Halving);
            int level = levels.Count - 1;
            for (double span = 1; level > 1 && (span < 2 * 2 || levels.Count - level < Tuning.Window); level--)
            {
                span /= refinement.Ratio(level);
            }

            return level;
        }
    }

    public double? StatedDecay => statedDecay;

    public int? Truth => truth;

    /// <summary>Whether two corrections show a ratio to extrapolate with, or the solver states one.</summary>
    public bool CanExtrapolate => truth is null && levels.Count >= LevelsForARatio - (statedDecay is null ? 0 : 1);

    public BiasAssumptions WithFinestAsTruth() => new(levels, statedDecay, levels.Count - 1, looksLinear);

    /// <summary>Whether the finest level with samples is the one whose mean is wanted.</summary>
    public bool IsExact => truth == levels.Count - 1;
}
