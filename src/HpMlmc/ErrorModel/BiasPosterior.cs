using HpMlmc.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.ErrorModel;

/// <summary>The distribution of the bias that is left after the finest level, given the corrections.</summary>
/// <remarks>Level 0 is left out, since its term is the quantity itself and says nothing of the bias.</remarks>
internal sealed class BiasPosterior
{
    // A law with less of the probability changes no answer.
    private const double Negligible = 1e-5;

    // The noise, against the largest correction, that keeps exact corrections from ruling out every law.
    private const double LeastNoise = 1e-12;

    // Before its law sets in, a correction may follow the one before at any order that is tried.
    private static readonly double[] AnyRatio =
    [
        .. Generate.LinearRange(-DecayPrior.GreatestOrder, 2, 2).Select(double.Exp2),
    ];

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

    /// <summary>Weighs some laws by how well each predicts the corrections from the earliest on.</summary>
    public static BiasPosterior Of(IReadOnlyList<Correction> corrections, IReadOnlyList<DecayLaw> laws, int earliest)
    {
        int finest = corrections.Count - 1;
        double unit = corrections.Skip(earliest).Max(term => Math.Max(Math.Abs(term.Size), term.Error));
        Correction Scaled(Correction term) =>
            new(
                unit == 0 ? 0 : term.Size / unit,
                unit == 0 ? 1 : Math.Max(term.Error / unit, LeastNoise),
                term.HasSign
            );
        Correction[] scaled = [.. corrections.Select(Scaled)];

        // A law must explain at least one ratio where there is one, or any small correction would pass for the limit.
        List<Outcome> outcomes = [];
        (double beforeLaw, double total) = (1, 0);
        for (int first = earliest; first == earliest || first < finest; first++)
        {
            if (first > earliest)
            {
                (var before, var next) = (scaled[first - 1], scaled[first]);
                double square = (before.Size * before.Size) + (before.Error * before.Error);
                beforeLaw *= Tuning.Irregular * AnyRatio.Average(ratio => next.Likelihood(0, ratio * ratio * square));
            }

            // Corrections that are zero within their noise are no sign of divergence.
            double signal = scaled[first].Size * scaled[first].Size;
            double resolved = signal / (signal + Math.Pow(Tuning.BeyondChance * scaled[first].Error, 2));
            foreach (var law in laws)
            {
                (double likelihood, double bias, double deviation) = law.Fit(scaled, first);
                double chance = law.Prior * (law.Order > 0 ? 1 : resolved) * beforeLaw * likelihood;
                total += chance;
                if (chance > Negligible * total)
                {
                    outcomes.Add(new(law, chance, unit * bias, unit * deviation));
                }
            }
        }

        var likely = outcomes.Where(outcome => outcome.Chance > Negligible * total);
        return new([.. likely.Select(outcome => outcome.Times(1 / total))], finest);
    }

    /// <summary>What the bias would be after one more level, by the same laws.</summary>
    public BiasPosterior AfterFurtherLevel() =>
        new([.. _outcomes.Select(outcome => outcome.Shrunk(outcome.Law.Shrink(_finest + 1)))], _finest + 1);

    /// <summary>The posterior of one who gives the stated decay so much less credit.</summary>
    public BiasPosterior Doubting(double odds)
    {
        double total = 1 - ((1 - odds) * ChanceOfStated);
        return new([.. _outcomes.Select(one => one.Times((one.Law.IsStated ? odds : 1) / total))], _finest);
    }

    /// <summary>The chance that the size of the bias exceeds a bound.</summary>
    public double ChanceAbove(double bound) => _outcomes.Sum(outcome => outcome.Chance * outcome.ChanceAbove(bound));

    /// <summary>The size that the bias stays within with a given probability. It may be infinite.</summary>
    public double Quantile(double probability)
    {
        if (ChanceOfDivergence >= 1 - probability)
        {
            return double.PositiveInfinity;
        }

        // The bracket reaches far beyond every law on both sides.
        double high = 100 * _outcomes.Where(one => one.Law.Order > 0).Max(one => one.Bias + one.Deviation);
        double low = LeastNoise * LeastNoise * high;
        return Bisection.RoughlyFirst(size => ChanceAbove(size) <= 1 - probability, low, high);
    }

    private readonly record struct Outcome(DecayLaw Law, double Chance, double Bias, double Deviation)
    {
        // Most laws lie so many deviations from a bound that their chance is 0 or 1 to nine digits.
        private const double Far = 6;

        public Outcome Times(double odds) => this with { Chance = odds * Chance };

        public Outcome Shrunk(double factor) => this with { Bias = factor * Bias, Deviation = factor * Deviation };

        public double ChanceAbove(double bound) =>
            Deviation > 0 && bound >= 0 ? Above((bound - Bias) / Deviation) + Above((bound + Bias) / Deviation)
            : Bias > bound ? 1
            : 0;

        private static double Above(double score) =>
            score > Far ? 0
            : score < -Far ? 1
            : Normal.CDF(0, 1, -score);
    }
}
