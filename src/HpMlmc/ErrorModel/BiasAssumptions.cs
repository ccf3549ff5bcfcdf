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
    // Corrections are weighed over at least so many levels, and so far back that the scale is so many times the finest.
    private const int LeastWindow = 6;
    private const double WindowSpan = 4;

    private readonly Refinement? _described = Refinement.Described(levels);
    private IReadOnlyList<DecayLaw>? _laws;

    public Refinement Refinement => _described ?? Refinement.Halving;

    public IReadOnlyList<DecayLaw> Laws => _laws ??= DecayPrior.Of(_described, statedDecay, looksLinear);

    /// <summary>The coarsest level whose correction is weighed. Coarser ones say little about what follows.</summary>
    public int EarliestLevel
    {
        get
        {
            var refinement = _described ?? (looksLinear ? Refinement.Linear() : Refinement.Halving);
            int level = levels.Count - 1;
            for (double span = 1; level > 1 && (span < WindowSpan || levels.Count - level < LeastWindow); level--)
            {
                span /= refinement.Ratio(level);
            }

            return level;
        }
    }

    public double? StatedDecay => statedDecay;

    public int? Truth => truth;

    /// <summary>
    /// Whether there is a ratio to extrapolate with: two corrections show one, or the solver states it.
    /// </summary>
    public bool CanExtrapolate => truth is null && levels.Count >= (statedDecay is null ? 3 : 2);

    public BiasAssumptions WithFinestAsTruth() => new(levels, statedDecay, levels.Count - 1, looksLinear);

    /// <summary>Whether the finest level with samples is the one whose mean is wanted.</summary>
    public bool IsExact => truth == levels.Count - 1;
}
