namespace HpMlmc.Statistics;

/// <summary>Covers points in normal scores with a few normal laws.</summary>
internal static class Clusters
{
    private const int MostClusters = 32;
    private const int FewestPoints = 6;
    private const int Rounds = 5;

    // The points are copies of each other in part, and count as this share of their number.
    private const double Independent = 0.5;

    // A cluster is split if that raises the logarithm of the density at its points by this much on average.
    private const double LeastGain = 0.1;

    // A law must be wider than its points are spread, or the weights of a few draws would be huge.
    private const double Widening = 1.25;
    private const double Narrowest = 0.05;

    private const double TwinShare = 0.25;

    // So many draws weigh the parts, and one with less than this share of the probability is dropped.
    private const int Probes = 1024;
    private const double Negligible = 1e-3;

    /// <summary>One part for each cluster, with the share of the points that it has.</summary>
    public static NormalPart[] Of(double[][] points)
    {
        List<double[][]> done = [];
        Queue<double[][]> open = new([points]);
        while (open.TryDequeue(out double[][]? cluster))
        {
            if (done.Count + open.Count + 2 <= MostClusters && Split(cluster) is { } halves)
            {
                Array.ForEach(halves, open.Enqueue);
            }
            else
            {
                done.Add(cluster);
            }
        }

        return [.. done.Select(cluster => Cover(cluster, Widening))];
    }

    /// <summary>
    /// A law for drawing from a region that some parts cover. Each gets mainly the share of the region's probability
    /// that it holds. It also gets a twin that is nowhere narrower than the inputs' law, which bounds the weights.
    /// </summary>
    public static NormalMixture Weighed(NormalPart[] parts, long seed, Func<double[][], bool[]> isInside)
    {
        NormalPart[] Twins(NormalPart part, double share) =>
            [
                part with
                {
                    Share = (1 - TwinShare) * share,
                },
                part with
                {
                    Share = TwinShare * share,
                    Squeeze = Math.Max(1, part.Squeeze),
                    Scale =
                    [
                        .. part.Scale.Select(scale =>
                            Math.Max(scale, Math.Pow(scale, 1 - (1.0 / part.Scale.Count(other => other < 1))))
                        ),
                    ],
                },
            ];
        var even = new NormalMixture(parts.SelectMany(part => Twins(part, 1)));
        double[][] points = [.. Enumerable.Range(0, Probes).Select(i => even.Probe(seed, scrambling: int.MaxValue, i))];
        double[] masses = new double[parts.Length];
        foreach (double[] point in points.Zip(isInside(points)).Where(one => one.Second).Select(one => one.First))
        {
            masses[Enumerable.Range(0, even.Parts.Count).MaxBy(part => even.LogDensity(part, point)) / 2] +=
                1 / even.Ratio(point);
        }

        // The root gives a small part more than its share, since its probability is known less well.
        var kept = parts.Zip(masses).Where(one => one.Second >= Negligible * masses.Sum());
        return masses.Sum() > 0
            ? new(kept.SelectMany(one => Twins(one.First, Math.Sqrt(one.Second / masses.Sum()))))
            : even;
    }

    /// <summary>The two halves that Lloyd's method finds, if they fit better by more than chance would give.</summary>
    private static double[][][]? Split(double[][] points)
    {
        double[] centre = Mean(points);
        double[] far = points.MaxBy(point => Distance(point, centre))!;
        double[][] centres = [far, points.MaxBy(point => Distance(point, far))!];
        double[][][] halves = [];
        for (int round = 0; round < Rounds; round++)
        {
            var sides = points.ToLookup(point => Distance(point, centres[0]) < Distance(point, centres[1]));
            halves =
            [
                [.. sides[true]],
                [.. sides[false]],
            ];
            if (halves.Any(half => half.Length == 0))
            {
                return null;
            }

            centres = Array.ConvertAll(halves, Mean);
        }

        double Fit(double[][][] clusters)
        {
            var mixture = new NormalMixture(clusters.Select(cluster => Cover(cluster, 1)));
            return clusters.Select((cluster, i) => cluster.Sum(point => mixture.LogDensity(i, point))).Sum();
        }

        return
            halves.All(half => half.Length >= FewestPoints)
            && Fit(halves) - Fit([points]) > (LeastGain * points.Length) + (2 * FewestPoints)
            ? halves
            : null;
    }

    private static double[] Mean(double[][] points)
    {
        double[] mean = new double[points[0].Length];
        foreach (double[] point in points)
        {
            for (int j = 0; j < mean.Length; j++)
            {
                mean[j] += point[j] / points.Length;
            }
        }

        return mean;
    }

    private static double Distance(double[] left, double[] right)
    {
        double square = 0;
        for (int j = 0; j < left.Length; j++)
        {
            square += (left[j] - right[j]) * (left[j] - right[j]);
        }

        return square;
    }

    /// <summary>
    /// With many scores, the noise in their means and deviations would add up. So what may be noise is taken out.
    /// </summary>
    private static NormalPart Cover(double[][] points, double widening)
    {
        (double[] mean, double count) = (Mean(points), Independent * points.Length);
        double chance = 2 * Math.Log(mean.Length) / count;
        double[] centre = Array.ConvertAll(mean, entry => entry * entry > chance ? entry : 0);
        double length = Vectors.Length(centre);
        double[] axis = Array.ConvertAll(centre, entry => length > 0 ? entry / length : 0);

        // Each score's variance across the axis, over what it would be for the inputs' own law.
        (double[] across, double along) = (new double[mean.Length], 0);
        foreach (double[] point in points)
        {
            double offset = OrderedSum.Dot(axis, point) - length;
            along += offset * offset / points.Length;
            for (int j = 0; j < across.Length; j++)
            {
                across[j] += Math.Pow(point[j] - centre[j] - (offset * axis[j]), 2) / points.Length;
            }
        }

        double[] room = Array.ConvertAll(axis, entry => 1 - (entry * entry));
        double common = (across.Sum() + Narrowest) / (room.Sum() + Narrowest);
        double Scale(double variance, double space)
        {
            double own = (variance + (Narrowest * common)) / (space + Narrowest);
            double wider = 1 + ((widening - 1) / Math.Sqrt(mean.Length));
            return wider
                * Math.Max(Narrowest, Math.Sqrt(Math.Pow(Math.Log(own / common), 2) > 2 * chance ? own : common));
        }

        double[] scale = [.. across.Zip(room, Scale)];
        double usual = Math.Sqrt(axis.Zip(scale, (entry, own) => entry * entry * own * own).Sum());
        return new(
            points.Length,
            centre,
            scale,
            length > 0 ? widening * Math.Max(Narrowest, Math.Sqrt(along)) / usual : 1,
            IsTail: true
        );
    }
}
