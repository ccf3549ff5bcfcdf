using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.Vectors;

namespace HpMlmc.Statistics;

/// <summary>Finds points all over the region where a cheap function of the normal scores exceeds a level.</summary>
/// <remarks>
/// Particles climb to it by subset simulation: the lower half gives way to copies of the upper half, and all then move
/// at random without falling back. They may lose a separate part of the region, so widely spread points look too.
/// </remarks>
/// <param name="function">Gives the values at several points.</param>
/// <param name="dimension">The number of scores.</param>
/// <param name="seed">The seed of the moves.</param>
internal sealed class TailSearch(Func<double[][], double[]> function, int dimension, long seed)
{
    private const int Particles = 256;
    private const int WidePoints = 1024;
    private const int MovesOfAClimb = 3;
    private const int LastMoves = 30;

    // A wandering point is noted once more for every so many scores.
    private const int ScoresPerVisit = 8;
    private const int MostVisits = 5;

    // A plane at the region's distance is this many deviations of the wide points away, so that 5% lie beyond it.
    private const double WideScore = 1.65;

    // Random moves mix best if about this share of them is accepted.
    private const double Acceptance = 0.4;

    // Halving a ray so often finds the region's edge on it to a percent.
    private const int Halvings = 7;

    private CounterSequence _random = new(seed, CounterPurpose.Stream, CounterSequence.SpareLevel, index: 0);
    private double _step = 0.6;

    /// <summary>The points, and the level that they all reach.</summary>
    /// <param name="level">The level to climb to.</param>
    /// <param name="least">The probability at which the climb ends even below that level.</param>
    /// <param name="known">Points that may lie in the region. The first count most.</param>
    /// <param name="looksWidely">Whether to look for separate parts that none of those lies in.</param>
    public (double[][] Points, double Level) Find(
        double level,
        double least,
        IEnumerable<double[]> known,
        bool looksWidely
    )
    {
        double[][] points = Draw(Particles, width: 1);
        (double[] values, double reached, double mass) = (function(points), double.NegativeInfinity, 1);
        while (reached < level && mass > least)
        {
            reached = Math.Min(level, values.Order().ElementAt(Particles / 2));
            int[] kept = [.. Enumerable.Range(0, Particles).Where(i => values[i] >= reached)];
            mass *= Math.Clamp((double)kept.Length / Particles, 0.5, 0.75);
            (points, values) = (Copies(points, kept), Copies(values, kept));
            Move(points, values, reached, MovesOfAClimb);
        }

        double width = Math.Max(1, -Normal.InvCDF(0, 1, mass) / WideScore);
        double[][] wide = [.. known, .. Draw(looksWidely ? WidePoints : 0, width)];
        double[] there = function(wide);

        // On a plateau the climb stalls, and only those points can show the region.
        if (reached < level && there.Max() >= level)
        {
            (points, reached) = ([], level);
        }

        points = [.. points, .. Nearer([.. wide.Where((_, i) => there[i] >= reached).Take(Particles)], reached)];
        points = [.. Enumerable.Range(0, Math.Max(Particles, points.Length)).Select(i => points[i % points.Length])];
        Move(points, function(points), reached, LastMoves);
        return (points, reached);
    }

    /// <summary>More points of the region: the places that some take in turn as they go on moving.</summary>
    /// <remarks>With many scores, a point takes long to forget its start, and a mean needs many points.</remarks>
    public double[][] Wander(double[][] points, double level)
    {
        double[] values = function(points);
        Move(points, values, level, dimension);
        double[][] Later(int _)
        {
            Move(points, values, level, LastMoves);
            return [.. points];
        }

        return [.. Enumerable.Range(0, Math.Min(MostVisits, 1 + (dimension / ScoresPerVisit))).SelectMany(Later)];
    }

    private static T[] Copies<T>(T[] items, int[] kept) => [.. items.Select((_, i) => items[kept[i % kept.Length]])];

    private double[][] Draw(int count, double width) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Array.ConvertAll(new double[dimension], _ => width * Ziggurat.Next(ref _random))),
        ];

    /// <summary>Pulls points towards the origin as far as they stay in the region.</summary>
    private double[][] Nearer(double[][] points, double level)
    {
        double[] factors = [.. points.Select(_ => 1.0)];
        for (int halving = 1; halving <= Halvings; halving++)
        {
            double step = Math.ScaleB(1, -halving);
            double[] values = function([.. points.Select((point, i) => Times(point, factors[i] - step))]);
            factors = [.. factors.Select((factor, i) => values[i] >= level ? factor - step : factor)];
        }

        return [.. points.Zip(factors, Times)];
    }

    /// <summary>
    /// Makes moves that keep the inputs' law within the region. Every third one draws some scores anew, which is
    /// quickest for the inputs that do not matter.
    /// </summary>
    private void Move(double[][] points, double[] values, double level, int moves)
    {
        for (int move = 1; move <= moves; move++)
        {
            (bool isRedrawn, double kept) = (move % MovesOfAClimb == 0, Math.Sqrt(1 - (_step * _step)));
            double[][] tried = new double[points.Length][];
            for (int i = 0; i < points.Length; i++)
            {
                tried[i] = new double[dimension];
                for (int j = 0; j < dimension; j++)
                {
                    tried[i][j] =
                        !isRedrawn ? (kept * points[i][j]) + (_step * Ziggurat.Next(ref _random))
                        : _random.NextUniform() < Acceptance ? Ziggurat.Next(ref _random)
                        : points[i][j];
                }
            }

            (double[] there, int accepted) = (function(tried), 0);
            foreach (int i in Enumerable.Range(0, points.Length).Where(i => there[i] >= level))
            {
                (points[i], values[i]) = (tried[i], there[i]);
                accepted++;
            }

            _step = isRedrawn ? _step : Math.Min(1, _step * Math.Exp(((double)accepted / points.Length) - Acceptance));
        }
    }
}
