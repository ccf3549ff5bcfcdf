namespace HpMlmc.Statistics;

/// <summary>
/// Where the points beyond a threshold seem to lie, by networks that have learnt it from examples. It only guides the
/// choice of further points, and no estimate rests on it.
/// </summary>
internal sealed class Guide
{
    /// <summary>A point is foreseen if it seems beyond the threshold at least so many times as far out.</summary>
    public const double Further = 1.5;

    // Each example is withheld from one network, which shows whether it could have been foreseen.
    private const int Folds = 3;

    // The cover reaches this far from the edge towards the examples that are short of it, unless under this share of
    // those that lie there are beyond it, by a few more than chance would give.
    private const double Doubtful = -0.3;
    private const double LeastShare = 0.2;
    private const double Surplus = 2;

    private const int Probes = 1024;

    private readonly Network[] _networks;
    private readonly long _seed;
    private readonly double _edge;

    /// <param name="examples">The examples, on both sides.</param>
    /// <param name="seed">The seed of the training and of the search.</param>
    /// <param name="least">The probability beyond which the search does not go.</param>
    /// <param name="weightAt">The probability that an example at some scores stands for.</param>
    public Guide(Network.Example[] examples, long seed, double least, Func<double[], double> weightAt)
    {
        (int dimension, _seed) = (examples[0].Scores.Length, seed);
        var sides = examples.ToLookup(example => example.IsBeyond);
        Network Without(int fold)
        {
            Network.Example[] Seen(bool side) => [.. sides[side].Where((_, i) => i % Folds != fold)];
            return new(
                [Seen(false), Seen(true)],
                dimension,
                new(seed, CounterPurpose.Stream, CounterSequence.SpareLevel, 1 + fold)
            );
        }

        _networks = [.. Enumerable.Range(0, Folds).Select(Without)];
        double[][] beyond = [.. sides[true].Select(example => example.Scores)];
        bool IsUnforeseen(double[] point, int i) =>
            Math.Max(
                _networks[i % Folds].At(point),
                _networks[i % Folds].At(Array.ConvertAll(point, score => Further * score))
            ) < Math.Min(Doubtful, _networks[i % Folds].At(new double[dimension]) / 2);
        Unforeseen = [.. beyond.Where(IsUnforeseen)];

        // A network gives both sides the same say, and so overrates the rarer one. Withheld examples show by how much.
        (double Side, bool IsBeyond)[] tests =
        [
            .. sides
                .SelectMany(side => side.Select((example, i) => (_networks[i % Folds].At(example.Scores), side.Key)))
                .Order(),
        ];
        double Level(double from, double share)
        {
            (double level, double sum, double lowest) = (from, 0, -Surplus);
            foreach (var test in tests.Where(test => test.Side > from))
            {
                sum += (test.IsBeyond ? 1 : 0) - share;
                (level, lowest) = sum < lowest ? (test.Side, sum) : (level, lowest);
            }

            return level;
        }

        double doubtful = Level(Doubtful, LeastShare);
        _edge = Level(0, 0.5);
        Mistakes = tests.Count(test => test.Side > _edge != test.IsBeyond);

        // The search starts from the examples that have the fewest others about them.
        var lonely = beyond.OrderByDescending(point => Math.Log(weightAt(point)) + (OrderedSum.Dot(point, point) / 2));
        var search = new TailSearch(At, dimension, seed);
        (double[][] points, double reached) = search.Find(doubtful - _edge, least, lonely, looksWidely: false);
        Regions = Clusters.Of(search.Wander(points, reached));
        Cover = Clusters.Weighed(Regions, seed, points => [.. At(points).Select(side => side >= reached)]);
        Variance = VarianceOfCount(weightAt, reached);
    }

    /// <summary>How many withheld examples it has put on the wrong side.</summary>
    public int Mistakes { get; }

    /// <summary>The parts of the far side, however little probability they seem to hold.</summary>
    public NormalPart[] Regions { get; }

    /// <summary>The law that covers the far side.</summary>
    public NormalMixture Cover { get; }

    /// <summary>The examples beyond the threshold that the others gave no sign of.</summary>
    public double[][] Unforeseen { get; }

    /// <summary>
    /// The variance that a weighted count of the examples is to expect. It shows none of that where it has no example.
    /// </summary>
    public double Variance { get; }

    /// <summary>A number for each point that is positive beyond the threshold.</summary>
    public double[] At(double[][] points) =>
        Array.ConvertAll(points, point => _networks.Sum(network => network.At(point)) / Folds - _edge);

    private double VarianceOfCount(Func<double[], double> weightAt, double doubtful)
    {
        double[][] probes =
        [
            .. Enumerable.Range(0, Probes).Select(i => Cover.Probe(_seed, scrambling: int.MaxValue - 1, i)),
        ];
        (double Mass, double Weight)[] inside =
        [
            .. probes
                .Zip(At(probes))
                .Where(one => one.Second > doubtful)
                .Select(one =>
                    ((one.Second > 0 ? 1 : LeastShare) / Cover.Ratio(one.First) / Probes, weightAt(one.First))
                ),
        ];
        double mass = inside.Sum(point => point.Mass);
        return inside.Sum(point => point.Mass * Math.Min(point.Weight, mass));
    }
}
