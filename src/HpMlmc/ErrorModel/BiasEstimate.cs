namespace HpMlmc.ErrorModel;

/// <summary>A statistic's bias: the posterior where there is one, plus the solver's own rounding.</summary>
internal sealed class BiasEstimate
{
    // Multiplying the odds of a stated decay by this makes it as likely wrong as right before any sample.
    private const double DoubtingOdds = (1 - Tuning.Trust) / Tuning.Trust;

    private readonly IReadOnlyList<Correction> _corrections;
    private readonly BiasAssumptions _assumptions;
    private readonly double _rounding;
    private readonly int _blind;
    private readonly Lazy<double?> _size;

    /// <summary>
    /// The rounding is the finest level's own error, which no correction shows. The first so many levels are blind to
    /// the inputs, and are no evidence.
    /// </summary>
    public BiasEstimate(
        IReadOnlyList<Correction> corrections,
        BiasAssumptions assumptions,
        double rounding = 0,
        int blind = 0
    )
        : this(corrections, assumptions, rounding, blind, PosteriorOf(corrections, assumptions, blind)) { }

    private BiasEstimate(
        IReadOnlyList<Correction> corrections,
        BiasAssumptions assumptions,
        double rounding,
        int blind,
        BiasPosterior? posterior
    )
    {
        (_corrections, _assumptions, _rounding, _blind, Posterior) = (
            corrections,
            assumptions,
            rounding,
            blind,
            posterior
        );
        _size = new(() => IsKnown ? Quantile(1 - Tuning.BiasRisk) : null);
    }

    /// <summary>The posterior, or null with too few levels or samples, or if the finest is the truth.</summary>
    public BiasPosterior? Posterior { get; }

    public bool IsKnown => _assumptions.IsExact || Posterior?.ChanceOfDivergence <= 1 - TotalError.Confidence;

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

    /// <summary>The same for a plan, which doubts a stated decay, so that samples are bought to test it.</summary>
    public double RiskAbove(double bound) =>
        _assumptions.StatedDecay is null || Posterior is null
            ? ChanceAbove(bound)
            : Math.Max(ChanceAbove(bound), Posterior.Doubting(DoubtingOdds).ChanceAbove(bound - _rounding));

    /// <summary>The estimate to expect after one more level.</summary>
    public BiasEstimate AfterFurtherLevel() =>
        new(_corrections, _assumptions, _rounding, _blind, Posterior?.AfterFurtherLevel());

    /// <summary>
    /// The estimate to hope for from more samples: the errors shrink by some factors, and the finest correction turns
    /// out to have been too large by as much as its error shrinks.
    /// </summary>
    public BiasEstimate AtBest(IReadOnlyList<double> factors)
    {
        Correction[] sharper = [.. _corrections.Select((term, l) => term with { Error = factors[l] * term.Error })];
        double size = Math.Max(0, Math.Abs(sharper[^1].Size) - (_corrections[^1].Error - sharper[^1].Error));
        sharper[^1] = sharper[^1] with { Size = double.CopySign(size, sharper[^1].Size) };
        return new BiasEstimate(sharper, _assumptions, _rounding, _blind);
    }

    private static BiasPosterior? PosteriorOf(
        IReadOnlyList<Correction> corrections,
        BiasAssumptions assumptions,
        int blind
    ) =>
        assumptions.CanExtrapolate
        && (blind <= assumptions.EarliestLevel || blind + 1 < corrections.Count)
        && corrections.All(term => double.IsFinite(term.Size + term.Error))
            ? BiasPosterior.Of(corrections, assumptions.Laws, Math.Max(blind, assumptions.EarliestLevel))
            : null;
}
