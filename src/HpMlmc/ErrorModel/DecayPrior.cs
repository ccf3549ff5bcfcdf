namespace HpMlmc.ErrorModel;

/// <summary>What is believed of the decay of the corrections before any sample.</summary>
internal static class DecayPrior
{
    /// <summary>What a solver says of its levels or its decay is believed nine times in ten.</summary>
    public const double Trust = 0.9;

    // The prior on log p is centred on first order, and second order lies little more than one width away.
    private const double UsualOrder = 1;
    private const double OrderWidth = 0.6;

    // The orders that are tried, in equal ratios. Under halving they stand for decays from 0.97 to 1/256 a level.
    private const double LeastOrder = 0.05;
    private const double GreatestOrder = 8;
    private const int OrderCount = 48;

    // Only a steady pattern can prove a higher order than this. An erratic one would take any small correction as
    // proof.
    private const double GreatestErraticOrder = 2;

    // The chance that levels refine linearly, if their work suggests it and if it does not.
    private const double LikelyLinear = 0.5;
    private const double UnlikelyLinear = 0.03;

    // Corrections that stay, or double from level to level, get a large share, so that the samples must disprove them.
    private const double DivergentShare = 0.25;
    private const double GrowingShare = 0.25;

    // A coarse hierarchy is often outside its asymptotic range, so a steady pattern has to prove itself.
    private static readonly (DecayPattern Pattern, double Share)[] Patterns =
    [
        (DecayPattern.Steady, 0.55),
        (DecayPattern.Alternating, 0.05),
        (DecayPattern.Erratic, 0.4),
    ];

    // A law of one order, such as a drift or a stated decay, is mostly steady. Were it often erratic, any ratio could
    // be put down to chance, and three levels could never speak against it.
    private static readonly (DecayPattern Pattern, double Share)[] PatternsOfOneOrder =
    [
        (DecayPattern.Steady, 0.85),
        (DecayPattern.Alternating, 0.08),
        (DecayPattern.Erratic, 0.07),
    ];

    // Linear refinement may start as 10, 20, 30 cells do, or as 40, 50, 60.
    private static readonly int[] FirstLinearSteps = [1, 4];

    private static readonly DecayLaw[] MostlyHalving = Undescribed(UnlikelyLinear);
    private static readonly DecayLaw[] PerhapsLinear = Undescribed(LikelyLinear);

    /// <summary>The laws to weigh, whose priors sum to 1.</summary>
    /// <param name="described">The refinement that the solver describes, if it does.</param>
    /// <param name="statedDecay">The decay that the solver states, if it does.</param>
    /// <param name="looksLinear">Whether the work grows as it would if the levels refined linearly.</param>
    public static IReadOnlyList<DecayLaw> Of(Refinement? described, double? statedDecay, bool looksLinear)
    {
        var laws =
            described is not null ? Prefer(Convergent(described), MostlyHalving)
            : looksLinear ? PerhapsLinear
            : MostlyHalving;
        return statedDecay is { } decay
            ?
            [
                .. Scaled(
                    AnyPattern(Refinement.Geometric(decay), 1).Select(law => law with { IsStated = true }),
                    Trust
                ),
                .. Scaled(laws, 1 - Trust),
            ]
            : laws;
    }

    private static DecayLaw[] Undescribed(double linearShare) =>
        [
            .. Scaled(Convergent(Refinement.Halving), (1 - DivergentShare) * (1 - linearShare)),
            .. Scaled(
                FirstLinearSteps.SelectMany(steps => Convergent(Refinement.Linear(steps))),
                (1 - DivergentShare) * linearShare
            ),
            .. Scaled(AnyPattern(Refinement.Halving, 0), DivergentShare * (1 - GrowingShare)),
            .. Scaled(AnyPattern(Refinement.Halving, -1), DivergentShare * GrowingShare),
        ];

    /// <summary>
    /// Puts the described refinement first. It is no reason to think divergence rarer, so that keeps its share.
    /// </summary>
    private static DecayLaw[] Prefer(IEnumerable<DecayLaw> trusted, DecayLaw[] others) =>
        [
            .. Scaled(trusted, (1 - DivergentShare) * Trust),
            .. Scaled(others.Where(law => law.Order > 0), (1 - DivergentShare) * (1 - Trust)),
            .. others.Where(law => law.Order <= 0),
        ];

    private static IEnumerable<DecayLaw> AnyPattern(Refinement refinement, double order) =>
        PatternsOfOneOrder.Select(pattern => new DecayLaw(refinement, order, pattern.Pattern, pattern.Share));

    private static IEnumerable<DecayLaw> Convergent(Refinement refinement) =>
        Patterns.SelectMany(pattern =>
            Scaled(
                Enumerable
                    .Range(0, OrderCount)
                    .Select(i => LeastOrder * Math.Pow(GreatestOrder / LeastOrder, i / (OrderCount - 1.0)))
                    .Where(order => pattern.Pattern != DecayPattern.Erratic || order <= GreatestErraticOrder)
                    .Select(order => new DecayLaw(
                        refinement,
                        order,
                        pattern.Pattern,
                        Student.Density(Math.Log(order / UsualOrder) / OrderWidth)
                    )),
                pattern.Share
            )
        );

    private static IEnumerable<DecayLaw> Scaled(IEnumerable<DecayLaw> laws, double share)
    {
        DecayLaw[] all = [.. laws];
        double sum = all.Sum(law => law.Prior);
        return all.Select(law => law with { Prior = law.Prior * share / sum });
    }
}
