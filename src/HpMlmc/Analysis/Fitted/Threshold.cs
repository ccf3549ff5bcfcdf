using HpMlmc.ErrorModel;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>The probability above a threshold: that of a model, corrected by the solves of each level.</summary>
internal sealed class Threshold
{
    /// <summary>
    /// The least probability that is looked for. Its normal score is still well within a double's reach.
    /// </summary>
    public const double LeastMass = 1e-11;

    /// <summary>The solves must have met any half-space that holds this share of the probability.</summary>
    private const double LookShare = 0.1;

    private const double LookStep = 1.0 / 300;

    // A level has no say on a part of the threshold where a solve would stand for so many times the probability.
    private const double Thin = 5;

    public Threshold(FittedTail tail, double value, int failureSide = 0)
    {
        (Tail, Value, Nearby) = (tail, value, tail.At(value));
        Weights = [.. tail.Model.Levels.Select(level => Nearby.WeightOf(level.Solves))];
        Levels = new Crossing[Weights.Length];
        for (int level = 0; level < Levels.Length; level++)
        {
            Levels[level] = new(tail, level, value, Weights[level], level > 0 ? Levels[level - 1] : null);
        }

        (FailureSide, Failures) = (
            failureSide,
            failureSide == 0 ? new(0, 0, 0, []) : FailedSolves.Of(tail, value, isBeyond: failureSide < 0)
        );
        Leads =
        [
            .. Levels.Select(
                (_, level) =>
                    new Surprises(tail, level, value, failureSide > 0 && level == Failures.Level ? Failures.Points : [])
            ),
        ];

        CloudVariance = tail.Cloud.VarianceOf(tail.Beyond(value).Select(point => (point.Point, 1.0)));
        Uncounted = tail.Guide is null
            ? Math.Pow(Overlooked(), 2)
            : Math.Max(0, tail.Guide.Variance - CloudVariance - Failures.Variance);
    }

    public FittedTail Tail { get; }

    public double Value { get; }

    public FittedTail.Delegation Nearby { get; }

    /// <summary>The probability that a solve of each level stands for there.</summary>
    public double[] Weights { get; }

    public Crossing[] Levels { get; }

    /// <summary>1 if a failed solve counts as above it, −1 if as below, and 0 if it is left out.</summary>
    public int FailureSide { get; }

    /// <summary>The failed solves that count on another side than the model has them.</summary>
    public FailedSolves Failures { get; }

    public Surprises[] Leads { get; }

    /// <summary>What the integration of the model adds to the variance of the probability.</summary>
    public double CloudVariance { get; }

    /// <summary>
    /// The variance for what the points may lack. A count may have few solves where its guide expects the threshold to
    /// be passed, and a cloud may have missed a region of the model.
    /// </summary>
    public double Uncounted { get; }

    /// <summary>
    /// What each level adds to that variance. However good a fit is, one more solve might cross the threshold, and the
    /// coarsest level is the cheapest to rule that out.
    /// </summary>
    public double[] Variances =>
        field ??= [
            .. Levels.Select(
                (level, l) =>
                    level.Variance
                    + Leads[l].Variance
                    + Unvisited(l)
                    + (l == Failures.Level ? Failures.Variance : 0)
                    + (l == 0 ? CloudVariance + Uncounted + (TermSamples.LeastJumpChance * Weights[0] * Weights[0]) : 0)
            ),
        ];

    /// <summary>The least value that has at most some probability above it, by the corrected model.</summary>
    public static Threshold WithMass(FittedTail tail, double mass)
    {
        var first = new Threshold(tail, tail.ValueAt(mass));
        double value = first.ValueAt(mass);
        return Math.Abs(tail.MassAbove(value) - mass) < Tuning.SmallShare * mass ? first : new(tail, value);
    }

    public static double ToLookFor(double mass, double allowed) =>
        Math.Max(LeastMass, LookShare * Math.Min(Math.Max(mass, allowed), 1));

    /// <summary>The probability above this threshold, or above one nearby.</summary>
    public double MassAbove(double value) =>
        Tail.MassAbove(value) + (FailureSide * Failures.Mass) + Levels.Sum(level => level.Correction(value));

    /// <summary>
    /// The value with some probability above it. The corrections are noise far off, so the search stays near.
    /// </summary>
    public double ValueAt(double mass)
    {
        (double low, double high) = (Tail.ValueAt(mass), Tail.ValueAt(mass));
        for (
            double factor = Tuning.Slack;
            factor < 1 / LeastMass && !(MassAbove(low) > mass && MassAbove(high) <= mass);
            factor *= factor
        )
        {
            low = MassAbove(low) > mass ? low : Math.BitDecrement(Tail.ValueAt(mass * factor));
            high = MassAbove(high) <= mass ? high : Tail.ValueAt(mass / factor);
        }

        return Bisection.First(value => MassAbove(value) <= mass, low, high);
    }

    /// <summary>
    /// The probability of the half-spaces that the solves must meet and may not have met, or 0, and the variance that
    /// this leaves. A cliff that nothing announces is found only by looking.
    /// </summary>
    /// <param name="level">The level's place in the model.</param>
    /// <param name="mass">The probability above the threshold.</param>
    /// <param name="allowed">The error that it may have, or 0.</param>
    public (double Mass, double Variance) Unlooked(int level, double mass, double allowed)
    {
        // The base looks for all levels, unless one has shown that it can differ by much from the level below.
        if (level > 0 && !Levels[level].IsErratic)
        {
            return (0, 0);
        }

        var solves = Tail.Model.Levels[level].Solves;
        bool IsMet(double share) => solves.LackingVisits(-NormalQuantile.At(share)) == 0;
        double wanted = ToLookFor(mass, allowed);
        double unseen = Bisection.RoughlyFirst(IsMet, LeastMass, 0.5);
        double variance = Math.Pow(Math.Max(0, unseen - (LookShare * mass)) / TotalError.StandardErrors, 2);
        if (IsMet(wanted))
        {
            return (0, level == 0 ? variance : 0);
        }

        // Extreme inputs break solvers. So while the fit cannot tell how small the probability is, the look goes no
        // further than the largest that it may be, and where nothing is in sight it goes out in steps.
        double likely = LookShare * Tail.MassAbove(Value - Levels[0].Miss);
        double next =
            mass < LeastMass ? Math.Max(wanted, unseen * LookStep)
            : likely > Tuning.Growth * wanted && Variances.Sum() > Math.Pow(Math.Max(allowed, LookShare * mass), 2)
                ? likely
            : wanted;
        return (IsMet(next) ? 0 : next, variance);
    }

    /// <summary>
    /// Where a level has no solve nearby, it may move the threshold as far as it or the level below seems to.
    /// </summary>
    private double Unvisited(int level)
    {
        if (level == 0 || Tail.MassAbove(Value) == 0)
        {
            return 0;
        }

        // A small region that the levels move far may soon hold most of the probability, so each point counts alone.
        double[] weights = Nearby.WeightsOf(Tail.Model.Levels[level].Solves);
        double Moved(double weight, int point)
        {
            double shift = Math.Max(Math.Abs(Nearby.Moves[level - 1][point]) / 2, Math.Abs(Nearby.Moves[level][point]));
            return Tail.MassWithin(Value, shift) / 2 / (1 + Math.Pow(Thin * Tail.MassAbove(Value) / weight, 2));
        }

        return Math.Pow(Nearby.Mean([.. weights.Select(Moved)]), 2);
    }

    /// <summary>
    /// By how much the solves that the model has beyond the threshold surely outweigh the cloud's points.
    /// </summary>
    private double Overlooked()
    {
        double[] weights =
        [
            .. Tail
                .Model.Levels[0]
                .Solves.Weights.Where((_, i) => Tail.Sign * Tail.Model.Carried[0].Foretold[i] > Value),
        ];
        double doubt = Math.Sqrt(OrderedSum.Dot(weights, weights) + CloudVariance);
        return weights.Sum() - Tail.MassAbove(Value) is var excess && excess > Tuning.BeyondChance / 2 * doubt
            ? excess
            : 0;
    }
}
