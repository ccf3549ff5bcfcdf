using HpMlmc.ErrorModel;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Analysis.Fitted;

/// <summary>What one level's solves say of the probability that a model has on the wrong side of a threshold.</summary>
/// <remarks>
/// Solves that cross the threshold correct the probability without bias, but each by its whole weight w. The misses of
/// the solves nearby show that at most about M is on the wrong side. So by Bayes's rule the correction counts by
/// M/(M + w): in full for a bad fit, and hardly at all for a good one, whose error is then M.
/// </remarks>
internal sealed class Crossing
{
    // A third of the solves, and at most so many, count as near the threshold.
    private const int MostNear = 16;

    // Within this difference of normal scores, a solve is as good as on the threshold.
    private const double Beside = 0.5;

    // The misses nearby count as much as so many solves that cross.
    private const double Belief = 2;

    private readonly double[] _weights;
    private readonly double[] _foretold;
    private readonly double[] _solved;
    private readonly int _sign;
    private readonly double _credit;

    /// <summary>The weight is that which a solve of this level has at the threshold.</summary>
    public Crossing(FittedTail tail, int level, double threshold, double weight)
    {
        (_weights, (_foretold, _solved), _sign) = (
            tail.Model.Levels[level].Solves.Weights,
            tail.Carried(level),
            tail.Sign
        );
        (double[] ranks, double score) = (tail.Ranks[level], tail.Score(threshold));
        double Distance(int solve) => Math.Abs(ranks[solve] - score);
        int[] counted = [.. Enumerable.Range(0, ranks.Length).Where(solve => _weights[solve] > 0)];
        int count = Math.Clamp(counted.Length / 3, 2, MostNear);
        double reach = Math.Max(Beside / 2, counted.Select(Distance).Order().ElementAt(count - 1));
        int[] near = [.. counted.Where(solve => Distance(solve) <= reach)];

        // A solve stands for its weight over the density of its rank. One that is far off may miss by far less than one
        // on the threshold would.
        double[] shares =
        [
            .. near.Select(solve =>
                _weights[solve]
                / Normal.PDF(0, 1, ranks[solve])
                / Math.Pow(1 + Math.Pow(Distance(solve) / Beside, 2), 2)
            ),
        ];
        double[] misses =
        [
            .. near.Select(solve =>
                Math.Abs(_solved[solve] - _foretold[solve]) * Math.Max(1, 1 + Distance(solve) - Beside)
            ),
        ];
        double few = 1 + (1 / (shares.Sum() * shares.Sum() / shares.Sum(share => share * share)));
        double Mean(Func<double, double> function) =>
            shares.Zip(misses, (share, miss) => share * function(few * miss)).Sum() / shares.Sum();
        Miss = Math.Sqrt(Mean(miss => miss * miss));

        // A miss says nothing of more probability than the near solves cover.
        double covered = reach * Normal.PDF(0, 1, score);
        double expected = Mean(miss => Math.Min(covered, tail.MassWithin(threshold, miss) / 2));
        int[] crossed = [.. counted.Where(solve => Step(solve, threshold) != 0)];
        double wrong =
            Math.Max(
                expected,
                (Belief + crossed.Count(solve => Distance(solve) <= reach)) / ((Belief / expected) + (1 / weight))
            ) + crossed.Where(solve => Distance(solve) > reach).Sum(solve => _weights[solve]);
        double seen = crossed.Sum(solve => _weights[solve] * _weights[solve]);
        double noise = Math.Max(weight * wrong, seen);
        double credit = wrong > 0 ? wrong / (wrong + (noise / wrong)) : 0;

        // Where solves are counted there may be a cliff, and small misses do not show how far a level moves that.
        (_credit, Variance) = tail.Guide is null
            ? (credit, (credit * noise) + (level == 0 ? Math.Pow((1 - credit) * crossed.Sum(solve => _weights[solve] * Step(solve, threshold)), 2) : 0))
            : (1, seen + (level > 0 ? TermSamples.LeastJumpChance * weight * weight : 0));
    }

    /// <summary>The root mean square by which the fit misses at the threshold.</summary>
    public double Miss { get; }

    /// <summary>The variance of the corrected probability.</summary>
    public double Variance { get; }

    /// <summary>What the level adds to the probability above the threshold, or above one nearby.</summary>
    public double Correction(double threshold)
    {
        double sum = 0;
        for (int solve = 0; solve < _weights.Length; solve++)
        {
            sum += _weights[solve] * Step(solve, threshold);
        }

        return _credit * sum;
    }

    /// <summary>What each solve adds to the mean excess over the threshold.</summary>
    public IEnumerable<double> Excesses(double threshold) =>
        _weights.Select(
            (weight, i) =>
                weight
                * (Math.Max(0, (_sign * _solved[i]) - threshold) - Math.Max(0, (_sign * _foretold[i]) - threshold))
        );

    private int Step(int solve, double threshold) =>
        (_sign * _solved[solve] > threshold ? 1 : 0) - (_sign * _foretold[solve] > threshold ? 1 : 0);
}
