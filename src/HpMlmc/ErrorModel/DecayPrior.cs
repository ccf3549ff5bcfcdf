using MathNet.Numerics;
using static HpMlmc.Tuning;

namespace HpMlmc.ErrorModel;

/// <summary>What is believed of the decay of the corrections before any sample.</summary>
internal static class DecayPrior
{
    // The orders that are tried, in equal ratios. Under halving they stand for decays from 0.97 to 1/256 a level.
    public const double GreatestOrder = 8;
    private static readonly double[] Orders = Generate.LogSpaced(48, Math.Log10(0.05), Math.Log10(GreatestOrder));

    private static readonly DecayLaw[] MostlyHalving = Undescribed(UnlikelyLinear);
    private static readonly DecayLaw[] PerhapsLinear = Undescribed(linear: 0.5);

    // Corrections that stay as they are, or that double from level to level.
    private static DecayLaw[] Divergent =>
        Mix(Irregular, OfOrder(Refinement.Halving, -1), OfOrder(Refinement.Halving, 0));

    /// <summary>The laws to weigh, whose priors sum to 1.</summary>
    public static IReadOnlyList<DecayLaw> Of(Refinement? described, double? statedDecay, bool looksLinear)
    {
        // A description is no reason to think divergence rarer, so that keeps its share.
        var laws =
            described is not null
                ? Mix(
                    Irregular,
                    Divergent,
                    Mix(Trust, Convergent(described), MostlyHalving.Where(law => law.Order > 0))
                )
            : looksLinear ? PerhapsLinear
            : MostlyHalving;
        return statedDecay is { } decay
            ? Mix(Trust, OfOrder(Refinement.Geometric(decay), 1).Select(law => law with { IsStated = true }), laws)
            : laws;
    }

    // Linear refinement may start as 10, 20, 30 cells do, or as 40, 50, 60.
    private static DecayLaw[] Undescribed(double linear)
    {
        var inSteps = Convergent(Refinement.Linear(1)).Concat(Convergent(Refinement.Linear(4)));
        return Mix(Irregular, Divergent, Mix(linear, inSteps, Convergent(Refinement.Halving)));
    }

    /// <summary>
    /// A law of one order, such as a drift or a stated decay, is mostly steady. Were it often erratic, any ratio could
    /// be put down to chance, and three levels could never speak against it.
    /// </summary>
    private static DecayLaw[] OfOrder(Refinement refinement, double order) =>
        Patterns(1 - Trust, pattern => [new(refinement, order, pattern, 1)]);

    // An erratic law of a high order would take any small correction as its proof.
    private static DecayLaw[] Convergent(Refinement refinement) =>
        Patterns(Irregular, pattern =>
            from order in Orders
            where pattern != DecayPattern.Erratic || order <= BelievedOrder
            select new DecayLaw(refinement, order, pattern, Correction.Student(Math.Log(order) / OrderWidth))
        );

    // Signs that alternate are as rare as a description that is wrong.
    private static DecayLaw[] Patterns(double erratic, Func<DecayPattern, IEnumerable<DecayLaw>> laws) =>
        Mix(erratic, laws(DecayPattern.Erratic), Mix(Trust, laws(DecayPattern.Steady), laws(DecayPattern.Alternating)));

    /// <summary>Some laws with a share of the probability, and others with the rest.</summary>
    private static DecayLaw[] Mix(double share, IEnumerable<DecayLaw> some, IEnumerable<DecayLaw> others)
    {
        static IEnumerable<DecayLaw> Scaled(DecayLaw[] laws, double total)
        {
            double factor = total / laws.Sum(law => law.Prior);
            return laws.Select(law => law with { Prior = factor * law.Prior });
        }

        return [.. Scaled([.. some], share), .. Scaled([.. others], 1 - share)];
    }
}
