using System.Numerics;
using System.Runtime.CompilerServices;
using static HpMlmc.Statistics.SobolDirections;

namespace HpMlmc.Statistics.Tests;

/// <summary>
/// Chooses the free direction numbers of a Sobol' sequence, one coordinate after another, by a beam search. It
/// minimises the product, over 2, 4, ..., 2^16 points, of the variance that the new coordinate adds after scrambling to
/// a model integrand: a weighted sum of products of linear functions.
/// </summary>
/// <remarks>
/// It only adds, multiplies and divides, in a fixed order, so every platform finds the same numbers.
/// The library embeds them as a table, since the search takes seconds.
/// </remarks>
internal sealed class DirectionSearch
{
    private const int ScoredDigits = 16;
    private const int MaxChoices = 32;
    private const double NeighbourWeight = 0.02;
    private const double NeighbourDecay = 0.9;

    // The covariance of a standardised linear function at two scrambled points that share exactly k leading digits.
    private static readonly double[] _covariance =
    [
        .. Enumerable.Range(0, Digits + 1).Select(k => 1 - Math.ScaleB(1.75, -2 * k)),
    ];

    // For each point, in Gray code order, its covariance with point 0 in the coordinates so far. The model integrand
    // has all interactions, with weight 1/(4j) for coordinate j, and also pairs of coordinates that are near each
    // other.
    private readonly double[] _interactions = [.. Enumerable.Repeat(1.0, 1 << ScoredDigits)];
    private readonly double[] _neighbours = new double[1 << ScoredDigits];

    private uint _polynomial = 1;
    private int _coordinates;

    public ulong[] NextCoordinate()
    {
        ulong[] directions = _coordinates == 0 ? [.. Enumerable.Range(0, Digits).Select(Diagonal)] : Search();
        Include(directions);
        return directions;
    }

    private ulong[] Search()
    {
        _polynomial = PrimitivePolynomials.After(_polynomial);
        int degree = BitOperations.Log2(_polynomial);

        // Few free numbers must serve many point counts at a low degree, so the beam is widest there.
        int width = Math.Max(2, 4096 >> degree);
        Candidate[] beam = [new([], _interactions[0] + _neighbours[0], 1)];
        for (int k = 0; k < ScoredDigits; k++)
        {
            beam =
            [
                .. beam.SelectMany(candidate =>
                        Choices(candidate.Directions, degree).Select(next => Extend(candidate, next))
                    )
                    .OrderBy(candidate => candidate.Score)
                    .Take(width),
            ];
        }

        ulong[] directions = beam[0].Directions;
        Array.Resize(ref directions, Digits);
        for (int k = ScoredDigits; k < Digits; k++)
        {
            directions[k] = Recur(directions.AsSpan(0, k), _polynomial);
        }

        return directions;
    }

    private IEnumerable<ulong> Choices(ulong[] earlier, int degree)
    {
        int k = earlier.Length;
        if (k >= degree)
        {
            return [Recur(earlier, _polynomial)];
        }

        // Digit k is 1 and the k before it are free: try them all, or a fixed pseudo-random few.
        return Enumerable
            .Range(0, Math.Min(1 << k, MaxChoices))
            .Select(choice =>
                1 << k <= MaxChoices ? (ulong)choice : Philox.Block(_polynomial, (ulong)k, (ulong)choice).Low
            )
            .Select(free => ((free << 1) | 1) * Diagonal(k))
            .Distinct();
    }

    // In a digital net the differences of points are points, so one sum over the points gives the variance of their
    // mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate Extend(Candidate candidate, ulong next)
    {
        ulong[] directions = [.. candidate.Directions, next];
        (double[] covariance, double[] interactions, double[] neighbours) = (_covariance, _interactions, _neighbours);
        int half = 1 << candidate.Directions.Length;
        ulong point = half == 1 ? 0 : directions[^2];
        double sum = candidate.Sum;
        for (int i = half; i < 2 * half; i++)
        {
            point ^= directions[BitOperations.TrailingZeroCount(i)];
            sum += covariance[BitOperations.LeadingZeroCount(point)] * (interactions[i] + neighbours[i]);
        }

        return new Candidate(directions, sum, candidate.Score * sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Include(ulong[] directions)
    {
        double weight = 0.25 / ++_coordinates;
        double[] covariances = _covariance;
        ulong point = 0;
        for (int i = 0; i < _interactions.Length; i++)
        {
            double covariance = covariances[BitOperations.LeadingZeroCount(point)];
            _interactions[i] *= 1 + (weight * covariance);
            _neighbours[i] = (NeighbourDecay * _neighbours[i]) + (NeighbourWeight * covariance);
            point ^= directions[BitOperations.TrailingZeroCount(i + 1)];
        }
    }

    private sealed record Candidate(ulong[] Directions, double Sum, double Score);
}
