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

    // The cover reaches this far from the edge towards the nearest examples that are short of it.
    private static readonly double Doubtful = Environment.GetEnvironmentVariable("DOUBT") is { } s ? double.Parse(s) : -0.3;

    private const int Probes = 1024;

    private readonly Network[] _networks;
    private readonly long _seed;

    /// <param name="examples">The examples, on both sides.</param>
    /// <param name="seed">The seed of the training and of the search.</param>
    /// <param name="least">The probability beyond which the search does not go.</param>
    public Guide(Network.Example[] examples, long seed, double least)
    {
        (int dimension, _seed) = (examples[0].Scores.Length, seed);
        var sides = examples.ToLookup(example => example.IsBeyond);
        Network Without(int fold)
        {
            Network.Example[] Seen(bool side) => [.. sides[side].Where((_, i) => i % Folds != fold)];
            return new([Seen(false), Seen(true)], dimension, new(seed, CounterPurpose.Stream, ushort.MaxValue, 1 + fold));
        }

        _networks = [.. Enumerable.Range(0, Folds).Select(Without)];
        double[][] beyond = [.. sides[true].Select(example => example.Scores)];
        bool IsUnforeseen(double[] point, int i) =>
            Math.Max(_networks[i % Folds].At(point), _networks[i % Folds].At(Array.ConvertAll(point, score => Further * score)))
            < Math.Min(Doubtful, _networks[i % Folds].At(new double[dimension]) / 2);
        Unforeseen = [.. beyond.Where(IsUnforeseen)];
        (double[][] points, double reached) = new TailSearch(At, dimension, seed).Find(Doubtful, least, beyond);
        Cover = Clusters.Weighed(Clusters.Of(points), seed, points => [.. At(points).Select(side => side >= reached)]);
    }

    /// <summary>The law that covers the far side.</summary>
    public NormalMixture Cover { get; }

    /// <summary>The examples beyond the threshold that the others gave no sign of.</summary>
    public double[][] Unforeseen { get; }

    /// <summary>A number for each point that is positive beyond the threshold.</summary>
    public double[] At(double[][] points) =>
        Array.ConvertAll(points, point => _networks.Sum(network => network.At(point)) / Folds);

    /// <summary>
    /// The variance that a weighted count of the far side is to expect. A count shows none of it where it has no point.
    /// </summary>
    /// <param name="weightAt">The probability that a point of the count would stand for.</param>
    public double VarianceOfCount(Func<double[], double> weightAt)
    {
        double[][] probes = [.. Enumerable.Range(0, Probes).Select(i => Cover.Point(_seed, ushort.MaxValue, int.MaxValue - 1, i))];
        (double Mass, double Weight)[] inside =
        [
            .. probes.Zip(At(probes)).Where(one => one.Second > 0).Select(one => (1 / Cover.Ratio(one.First) / Probes, weightAt(one.First))),
        ];
        double mass = inside.Sum(point => point.Mass);
        return inside.Sum(point => point.Mass * Math.Min(point.Weight, mass));
    }
}
