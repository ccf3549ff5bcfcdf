using HpMlmc.ErrorModel;
using HpMlmc.Statistics;
using static HpMlmc.Statistics.Vectors;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A level's solves that passed a threshold where the model saw nothing coming, as beyond a cliff.</summary>
/// <remarks>
/// Such a solve may lie far out and weigh nothing, while its region reaches in to where it matters. So until solves
/// have been placed between it and the origin, one more of them might pass with the large weight that it has there.
/// </remarks>
internal sealed class Surprises
{
    // A solve was foretold to lie at least this far short of the threshold, in normal scores.
    private const double Short = 1;
    private const int MostRegions = 4;

    // Further solves also lie about the solve itself, this share of the way from the origin.
    private const double Kinship = 0.7;

    // A region that is known by a solve with no others about it may hold this share of the probability.
    private const double AloneShare = 0.3;

    // A law is visited if the solves cover this share of it densely, as so many probes show.
    private const double Visited = 0.4;
    private const int Probes = 16;

    private readonly FittedTail _tail;
    private readonly LocatedSolves _solves;
    private readonly double _score;

    /// <summary>The further points count as beyond the threshold, whatever the model says.</summary>
    public Surprises(FittedTail tail, int level, double threshold, double[][] further)
    {
        (_tail, _solves, _score) = (tail, tail.Model.Levels[level].Solves, tail.Score(threshold));
        double[][] scores = _solves.Points.Scores;
        int[] unforeseen =
        [
            .. Enumerable
                .Range(0, _solves.Count)
                .Where(i =>
                    tail.Sign * tail.Model.Carried[level].Solved[i] > threshold
                    && tail.Ranks[level][i] < _score - Short
                    && _score > Short
                ),
        ];

        // Even further out, nothing was expected in the direction of these.
        bool IsStrange(int i) =>
            tail.Sign
                * tail.Model.At(tail.Model.Study.Space.At([Times(scores[i], Guide.Further)]), i % CrossFit.Places)[0]
            <= threshold;
        double[][] strange =
            level > 0
                ? further
                : tail.Guide?.Unforeseen ?? [.. unforeseen.Where(IsStrange).Select(i => scores[i]), .. further];
        double[][] open = [.. unforeseen.Select(i => scores[i]).Union(strange).OrderBy(Length)];
        Found = [.. open.Select(point => (point, _solves.WeightAt(point)))];

        // One solve says little of where its region is nearest, so the base must have others about it.
        double mass = Math.Max(tail.MassAbove(threshold), ScoreTable.Probability(-_score));
        var alone =
            level > 0 ? [] : (tail.Guide?.Regions ?? []).Concat(strange.OrderBy(Length).Select(Kin)).Where(IsUnvisited);
        List<NormalPart> parts = [.. alone.Take(MostRegions).Select(part => part with { Share = mass })];
        bool isAlone = parts.Count > 0;
        Variance = isAlone ? Math.Pow(AloneShare * mass, 2) : 0;
        foreach (double[][] together in Regions(open).Take(MostRegions))
        {
            double[] direction = Direction(together);
            double distance = together.Min(point => OrderedSum.Dot(point, direction));
            double[] nearest = Times(direction, Math.Clamp(distance, Short, Math.Max(Short, _score)));
            Nearest.Add(Times(direction, distance));
            double weight = Math.Min(_solves.WeightAt(nearest), Tuning.Growth * mass);
            Variance += isAlone
                ? Math.Pow(_solves.WeightAt(nearest), 2)
                : TermSamples.LeastJumpChance * weight * weight;
            parts.Add(NormalPart.Centred(nearest.Length) with { Share = 2 * weight, Mean = nearest, IsTail = true });
            parts.Add(Kin(together[0]) with { Share = weight });
        }

        Parts = [.. parts.Where(part => part.Share > 0)];
    }

    /// <summary>The solves, each with the probability that it stands for.</summary>
    public (double[] Scores, double Mass)[] Found { get; }

    /// <summary>The most likely point of each region that they lie in.</summary>
    public List<double[]> Nearest { get; } = [];

    /// <summary>What the regions may add to the variance of the probability.</summary>
    public double Variance { get; }

    /// <summary>Where further solves would show them, with shares in any unit.</summary>
    public NormalPart[] Parts { get; }

    /// <summary>The most likely point of each region that some points seem to lie in.</summary>
    public static IEnumerable<double[]> NearestOf(double[][] points) =>
        Regions([.. points.OrderBy(Length)]).Take(MostRegions).Select(NearestIn);

    private static double[] NearestIn(double[][] together)
    {
        double[] direction = Direction(together);
        return Times(direction, together.Min(point => OrderedSum.Dot(point, direction)));
    }

    // With many scores, even points of one region are nearly at right angles.
    private static double Leaning(int dimension) => 1.5 / dimension;

    /// <summary>The direction of some points' mean, without the scores that may be its noise.</summary>
    private static double[] Direction(double[][] points)
    {
        double[] mean = [.. points[0].Select((_, j) => points.Average(point => point[j]))];
        double usual =
            mean.Select(Math.Abs).Order().ElementAt((mean.Length - 1) / 2) * Math.Sqrt(2 * Math.Log(mean.Length));
        double[] clear = Array.ConvertAll(mean, score => Math.Abs(score) > usual ? score : 0);
        double[] chosen = Length(clear) > 0 && points.Length < mean.Length ? clear : mean;
        return Times(chosen, 1 / Math.Max(Length(chosen), double.Epsilon));
    }

    /// <summary>Groups points by their direction, each group about the first that is left.</summary>
    private static IEnumerable<double[][]> Regions(double[][] open)
    {
        while (open is [var first, ..])
        {
            double[][] together =
            [
                .. open.Where(point =>
                    point == first
                    || OrderedSum.Dot(point, first) > Length(point) * Length(first) * Leaning(first.Length)
                ),
            ];
            open = [.. open.Except(together)];
            yield return together;
        }
    }

    /// <summary>A law about a solve, on its way from the origin.</summary>
    private NormalPart Kin(double[] point) =>
        NormalPart.Centred(
            point.Length,
            Math.Max(1, Kinship * Length(point) / Math.Sqrt(point.Length + (_score * _score)))
        ) with
        {
            Mean = Times(point, Kinship),
            IsTail = true,
        };

    /// <summary>Whether the solves lie thinner than a few draws of a law would, and one more for each score.</summary>
    private bool IsUnvisited(NormalPart part)
    {
        var law = new NormalMixture([part]);
        return Enumerable
                .Range(0, Probes)
                .Select(i => law.Probe(_tail.Model.Study.Space.Seed, scrambling: int.MaxValue, i))
                .Average(point =>
                    Math.Min(1, 1 / (_solves.WeightAt(point) * law.Ratio(point) * (Tuning.FewSamples + point.Length)))
                ) < Visited;
    }
}
