using MathNet.Numerics.Distributions;

namespace HpMlmc.ErrorModel;

/// <summary>The distribution of the bias that is left after the finest level, given the corrections.</summary>
/// <remarks>Level 0 is left out, since its term is the quantity itself and says nothing of the bias.</remarks>
internal sealed class BiasPosterior
{
    // The odds that a law sets in one level later, since the coarse levels are not yet in its range.
    private const double LateOdds = 0.3;

    // Corrections that are zero within their noise are no sign of divergence. It gets half of its prior where the first
    // correction is so many standard errors from zero.
    private const double ResolvingErrors = 5;

    // A law with less of the probability changes no answer.
    private const double Negligible = 1e-5;

    // The noise, against the largest correction, that keeps exact corrections from ruling out every law.
    private const double LeastNoise = 1e-12;

    // Before its law sets in, a correction may be any of these times the one before.
    private static readonly double[] AnyRatio = [1.0 / 256, 1.0 / 64, 1.0 / 16, 1.0 / 4, 1, 4];

    private readonly Outcome[] _outcomes;
    private readonly int _finest;

    private BiasPosterior(Outcome[] outcomes, int finest) => (_outcomes, _finest) = (outcomes, finest);

    /// <summary>The chance that the corrections do not shrink, so that no number bounds the bias.</summary>
    public double ChanceOfDivergence =>
        _outcomes.Where(outcome => outcome.Law.Order <= 0).Sum(outcome => outcome.Chance);

    /// <summary>The chance that the decay which the solver stated is the true one.</summary>
    public double ChanceOfStated => _outcomes.Where(outcome => outcome.Law.IsStated).Sum(outcome => outcome.Chance);

    /// <summary>The median of the factor by which the next correction will be smaller.</summary>
    public double Decay
    {
        get
        {
            double sum = 0;
            return _outcomes
                .Select(outcome => (outcome.Chance, Ratio: outcome.Law.Ratio(_finest + 1)))
                .OrderBy(outcome => outcome.Ratio)
                .First(outcome => (sum += outcome.Chance) >= 0.5)
                .Ratio;
        }
    }

    /// <summary>Weighs some laws by how well each predicts the corrections.</summary>
    /// <param name="corrections">Each level's term, with finite errors. There are at least two levels.</param>
    /// <param name="laws">The laws, with their priors.</param>
    /// <param name="earliest">The coarsest level whose correction is weighed.</param>
    public static BiasPosterior Of(IReadOnlyList<Correction> corrections, IReadOnlyList<DecayLaw> laws, int earliest)
    {
        int finest = corrections.Count - 1;
        double unit = corrections.Skip(earliest).Max(term => Math.Max(Math.Abs(term.Size), term.Error));
        Correction[] scaled =
        [
            .. corrections.Select(term =>
                unit == 0
                    ? term with
                    {
                        Error = 1,
                    }
                    : term with
                    {
                        Size = term.Size / unit,
                        Error = Math.Max(term.Error / unit, LeastNoise),
                    }
            ),
        ];

        // A law must explain at least one ratio where there is one, or any small correction would pass for the limit.
        List<Outcome> outcomes = [];
        double beforeLaw = 1;
        for (int first = earliest; first == earliest || first < finest; first++)
        {
            if (first > earliest)
            {
                (var before, var next) = (scaled[first - 1], scaled[first]);
                double square = (before.Size * before.Size) + (before.Error * before.Error);
                beforeLaw *= LateOdds * AnyRatio.Average(ratio => next.Likelihood(0, ratio * ratio * square));
            }

            double signal = scaled[first].Size * scaled[first].Size;
            double resolved = signal / (signal + Math.Pow(ResolvingErrors * scaled[first].Error, 2));
            foreach (var law in laws)
            {
                (double likelihood, double bias, double deviation) = law.Fit(scaled, first);
                outcomes.Add(
                    new(
                        law,
                        law.Prior * (law.Order > 0 ? 1 : resolved) * beforeLaw * likelihood,
                        unit * bias,
                        unit * deviation
                    )
                );
            }
        }

        double total = outcomes.Sum(outcome => outcome.Chance);
        return new BiasPosterior(
            [
                .. outcomes
                    .Where(outcome => outcome.Chance > Negligible * total)
                    .Select(outcome => outcome with { Chance = outcome.Chance / total }),
            ],
            finest
        );
    }

    /// <summary>What the bias would be after one more level, by the same laws.</summary>
    public BiasPosterior AfterFurtherLevel() =>
        new(
            [
                .. _outcomes.Select(outcome =>
                    outcome.Law.Shrink(_finest + 1) is var shrink
                        ? outcome with
                        {
                            Bias = shrink * outcome.Bias,
                            Deviation = shrink * outcome.Deviation,
                        }
                        : outcome
                ),
            ],
            _finest + 1
        );

    /// <summary>The posterior of one who gives the stated decay so much less credit.</summary>
    public BiasPosterior Doubting(double odds)
    {
        double total = 1 - ((1 - odds) * ChanceOfStated);
        return new(
            [
                .. _outcomes.Select(outcome =>
                    outcome with
                    {
                        Chance = outcome.Chance * (outcome.Law.IsStated ? odds : 1) / total,
                    }
                ),
            ],
            _finest
        );
    }

    /// <summary>The chance that the size of the bias exceeds a bound.</summary>
    public double ChanceAbove(double bound)
    {
        double chance = 0;
        foreach (var outcome in _outcomes)
        {
            chance +=
                outcome.Chance
                * (
                    outcome.Deviation > 0 && bound >= 0
                        ? Normal.CDF(bound, outcome.Deviation, outcome.Bias)
                            + Normal.CDF(bound, outcome.Deviation, -outcome.Bias)
                    : outcome.Bias > bound ? 1
                    : 0
                );
        }

        return chance;
    }

    /// <summary>The size that the bias stays within with a given probability. It may be infinite.</summary>
    public double Quantile(double probability)
    {
        Outcome[] finite = [.. _outcomes.Where(outcome => outcome.Law.Order > 0)];
        if (ChanceOfDivergence >= 1 - probability)
        {
            return double.PositiveInfinity;
        }

        // Bisection in the logarithm, from a bracket that reaches far beyond every law on both sides.
        double high = 100 * finite.Max(outcome => outcome.Bias + outcome.Deviation);
        double low = LeastNoise * LeastNoise * high;
        while (high > 1.001 * low && low > 0)
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = ChanceAbove(middle) > 1 - probability ? (middle, high) : (low, middle);
        }

        return high;
    }

    private readonly record struct Outcome(DecayLaw Law, double Chance, double Bias, double Deviation);
}
