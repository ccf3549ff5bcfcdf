namespace HpMlmc.ErrorModel;

/// <summary>
/// What is said of a statistic's bias: the posterior where there is one, plus the solver's own rounding.
/// </summary>
internal sealed class BiasEstimate
{
    /// <summary>The chance that the bias exceeds the figure that is reported for it.</summary>
    public const double Risk = 0.2;

    // With a greater chance that the corrections do not shrink, the bias counts as unknown.
    private const double MostChanceOfDivergence = 0.05;

    // Multiplying the odds of a stated decay by this makes it as likely wrong as right before any sample.
    private const double DoubtingOdds = (1 - DecayPrior.Trust) / DecayPrior.Trust;

    private readonly IReadOnlyList<Correction> _corrections;
    private readonly BiasAssumptions _assumptions;
    private readonly double _rounding;
    private readonly Lazy<double?> _size;

    /// <param name="corrections">The term of each level that has samples.</param>
    /// <param name="assumptions">What is known of those levels beforehand.</param>
    /// <param name="rounding">The finest level's rounding error, which no correction shows.</param>
    public BiasEstimate(IReadOnlyList<Correction> corrections, BiasAssumptions assumptions, double rounding = 0)
        : this(corrections, assumptions, rounding, PosteriorOf(corrections, assumptions)) { }

    private BiasEstimate(
        IReadOnlyList<Correction> corrections,
        BiasAssumptions assumptions,
        double rounding,
        BiasPosterior? posterior
    )
    {
        (_corrections, _assumptions, _rounding, Posterior) = (corrections, assumptions, rounding, posterior);
        _size = new(() => IsKnown ? Quantile(1 - Risk) : null);
    }

    /// <summary>
    /// The posterior, or null with too few levels or samples, and where the finest level is the truth.
    /// </summary>
    public BiasPosterior? Posterior { get; }

    public bool IsKnown => _assumptions.IsExact || Posterior?.ChanceOfDivergence <= MostChanceOfDivergence;

    /// <summary>The figure that is reported, or null if the bias is unknown.</summary>
    public double? Size => _size.Value;

    /// <summary>Whether the solver states a decay that is more likely right than wrong.</summary>
    public bool IsStated => Posterior?.ChanceOfStated >= 0.5;

    public bool ContradictsStatedDecay => Posterior is not null && _assumptions.StatedDecay is not null && !IsStated;

    /// <summary>The factor by which the next correction is expected to be smaller.</summary>
    public double? Decay => IsStated ? _assumptions.StatedDecay : Posterior?.Decay;

    public double Quantile(double probability) =>
        _assumptions.IsExact ? 0 : _rounding + (Posterior?.Quantile(probability) ?? double.PositiveInfinity);

    public double ChanceAbove(double bound) =>
        _assumptions.IsExact ? 0 : Posterior?.ChanceAbove(bound - _rounding) ?? 1;

    /// <summary>
    /// The same chance as a plan reckons with it. Samples that could test a stated decay are worth their price.
    /// </summary>
    public double RiskAbove(double bound) =>
        _assumptions.StatedDecay is null || Posterior is null
            ? ChanceAbove(bound)
            : Math.Max(ChanceAbove(bound), Posterior.Doubting(DoubtingOdds).ChanceAbove(bound - _rounding));

    /// <summary>The estimate to expect after one more level.</summary>
    public BiasEstimate AfterFurtherLevel() =>
        new(_corrections, _assumptions, _rounding, Posterior?.AfterFurtherLevel());

    /// <summary>
    /// The estimate to hope for from more samples: the errors shrink by some factors, and the finest correction turns
    /// out to have been too large by as much as its error shrinks.
    /// </summary>
    public BiasEstimate AtBest(IReadOnlyList<double> factors)
    {
        Correction[] sharper =
        [
            .. _corrections.Select(
                (term, l) => term with { Error = factors[l] * term.Error, NoiseBelow = factors[l] * term.NoiseBelow }
            ),
        ];
        double size = Math.Max(0, Math.Abs(sharper[^1].Size) - (_corrections[^1].Error - sharper[^1].Error));
        sharper[^1] = sharper[^1] with { Size = double.CopySign(size, sharper[^1].Size) };
        return new BiasEstimate(sharper, _assumptions, _rounding);
    }

    private static BiasPosterior? PosteriorOf(IReadOnlyList<Correction> corrections, BiasAssumptions assumptions) =>
        assumptions.CanExtrapolate && corrections.All(term => double.IsFinite(term.Size + term.Error))
            ? BiasPosterior.Of(corrections, assumptions.Laws, assumptions.EarliestLevel)
            : null;
}
