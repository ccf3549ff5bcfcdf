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

    // A miss of this share of the way from the median to the threshold may, further out, be all of it. So may a far
    // smaller one that exceeds all corrections of the level below, since those should shrink.
    private const double Erratic = 0.1;
    private const double Growing = 0.01;

    // A solve has met a cliff if it has missed by this many normal scores, unless its weight is a negligible share of
    // the usual one.
    private const double Jump = 1.5;
    private const double Light = 0.05;

    private readonly double[] _weights;
    private readonly double[] _foretold;
    private readonly double[] _solved;
    private readonly int _sign;
    private readonly double _credit;
    private readonly (double[] Scores, double Weight)[] _crossed;

    // The probability that the next level is expected to move across a cliff, or 0 if none is in sight.
    private readonly double _cliff;

    /// <param name="tail">The tail.</param>
    /// <param name="level">The level's place in the model.</param>
    /// <param name="threshold">The threshold.</param>
    /// <param name="weight">The probability that a solve of this level stands for there.</param>
    /// <param name="below">The level below, if there is one.</param>
    public Crossing(FittedTail tail, int level, double threshold, double weight, Crossing? below)
    {
        (_weights, (_foretold, _solved), _sign) = (
            tail.Model.Levels[level].Solves.Weights,
            tail.Carried(level),
            tail.Sign
        );
        (double[] ranks, double score) = (tail.Ranks[level], tail.Score(threshold));
        var (solves, cliff) = (tail.Model.Levels[level].Solves, below?._cliff ?? 0);

        // A cliff lies where the solves below have crossed, and not always where the model has it.
        if (cliff > 0 && below!._crossed is [_, ..] places)
        {
            double there =
                places.Sum(place => place.Weight * solves.WeightAt(place.Scores)) / places.Sum(place => place.Weight);
            weight = Math.Clamp(there, weight, weight / Light);
        }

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
        double margin = Math.Abs(threshold - tail.ValueAt(0.5));
        double large = Math.Clamp(
            level > 1 ? tail.Model.Levels[level - 1].LargestCorrection : margin,
            Growing * margin,
            Erratic * margin
        );
        IsErratic =
            score > Jump
            && counted.Any(solve =>
                Distance(solve) > 2 * Beside && Math.Abs(_solved[solve] - _foretold[solve]) > large
            );

        // A miss says nothing of more probability than the near solves cover.
        double covered = reach * Normal.PDF(0, 1, score);
        double expected = Mean(miss => Math.Min(covered, tail.MassWithin(threshold, miss) / 2));
        int[] crossed = [.. counted.Where(solve => Step(solve, threshold) != 0)];
        double Believed(double prior, IEnumerable<int> seen) =>
            (Belief + seen.Count()) / ((Belief / prior) + (1 / weight));
        double wrong =
            Math.Max(expected, Believed(expected, crossed.Where(solve => Distance(solve) <= reach)))
            + crossed.Where(solve => Distance(solve) > reach).Sum(solve => _weights[solve]);

        // Small misses do not show how far a level moves a cliff. Only its crossings do, and those of the level below.
        int[] heavy = [.. crossed.Where(solve => _weights[solve] > Light * weight)];
        bool hasJumped = heavy.Any(solve =>
            Math.Abs(tail.Score(_sign * _solved[solve]) - ranks[solve]) > Jump
            || tail.Model.Atoms.Contains(tail.Model.Levels[level].Fine[solve])
        );
        _crossed = [.. heavy.Select(solve => (solves.Points.Scores[solve], _weights[solve]))];
        double moved = cliff > 0 ? Believed(cliff, heavy) : 0;
        wrong = Math.Max(wrong, moved);
        _cliff = !(hasJumped || cliff > 0 || tail.Guide is not null)
            ? 0
            : Tuning.CliffDecay * (level == 0 ? tail.MassAbove(threshold) : wrong);
        double noise = Math.Max(weight * wrong, crossed.Sum(solve => _weights[solve] * _weights[solve]));
        _credit = wrong > 0 ? wrong / (wrong + (noise / wrong)) : 0;

        // What is not credited counts as error on the base, whose solves are cheap, and at a cliff, which moves one
        // way.
        double doubted =
            level == 0 || cliff > 0
                ? (1 - _credit) * crossed.Sum(solve => _weights[solve] * Step(solve, threshold))
                : 0;
        Variance = (_credit * noise) + (doubted * doubted);
    }

    /// <summary>Whether the fit has missed a solve far from the threshold by what may be a new way to fail.</summary>
    public bool IsErratic { get; }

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
