using HpMlmc.ErrorModel;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>The probability above a threshold: that of a model, corrected by the solves of each level.</summary>
internal sealed class Threshold
{
    /// <summary>The least probability that is looked for. Its normal score is still well within a double's reach.</summary>
    public const double LeastMass = 1e-11;

    /// <summary>The solves must have met any half-space that holds this share of the probability.</summary>
    private const double LookShare = 0.1;

    public Threshold(FittedTail tail, double value)
    {
        (Tail, Value, Nearby) = (tail, value, tail.At(value));
        Weights = [.. tail.Model.Levels.Select(level => Nearby.WeightOf(level.Solves))];
        Levels = [.. Weights.Select((weight, level) => new Crossing(tail, level, value, weight))];
        CloudVariance = tail.Cloud.VarianceOf(tail.Beyond(value).Select(point => (point.Point, 1.0)));
    }

    public FittedTail Tail { get; }

    public double Value { get; }

    public FittedTail.Delegation Nearby { get; }

    /// <summary>The probability that a solve of each level stands for there.</summary>
    public double[] Weights { get; }

    public Crossing[] Levels { get; }

    /// <summary>What the integration of the model adds to the variance of the probability.</summary>
    public double CloudVariance { get; }

    /// <summary>
    /// What each level adds to that variance. However good a fit is, one more solve might cross the threshold, and the
    /// coarsest level is the cheapest to rule that out.
    /// </summary>
    public double[] Variances =>
        [.. Levels.Select((level, l) => level.Variance + (l == 0 ? CloudVariance + (TermSamples.LeastJumpChance * Weights[0] * Weights[0]) : 0))];

    /// <summary>The least value that has at most some probability above it, by the corrected model.</summary>
    public static Threshold WithMass(FittedTail tail, double mass)
    {
        var first = new Threshold(tail, tail.ValueAt(mass));
        double value = first.ValueAt(mass);
        return Math.Abs(tail.MassAbove(value) - mass) < Tuning.SmallShare * mass ? first : new(tail, value);
    }

    /// <summary>The probability above this threshold, or above one nearby.</summary>
    public double MassAbove(double value) => Tail.MassAbove(value) + Levels.Sum(level => level.Correction(value));

    public double ValueAt(double mass)
    {
        double[] ends = [.. Tail.Model.Carried.SelectMany(level => level.Solved).Select(value => Tail.Sign * value), Tail.ValueAt(0), Tail.ValueAt(double.MaxValue)];
        return Statistics.Bisection.First(value => MassAbove(value) <= mass, Math.BitDecrement(ends.Min()), ends.Max());
    }

    /// <summary>
    /// The probability of the half-spaces that the solves must meet and may not have met, or 0, and the variance that
    /// this leaves. A cliff that nothing announces is found only by looking.
    /// </summary>
    /// <param name="scale">The probability that matters.</param>
    public (double Mass, double Variance) Unlooked(double scale)
    {
        var solves = Tail.Model.Levels[0].Solves;
        bool IsMet(double mass) => solves.LackingVisits(-NormalQuantile.At(mass)) == 0;
        double wanted = Math.Max(LeastMass, LookShare * Math.Min(scale, 1));
        return IsMet(wanted) ? (0, 0) : (wanted, Math.Pow((ErrorModel.Bisection.Least(wanted, 0.5, IsMet) - wanted) / TotalError.StandardErrors, 2));
    }
}
