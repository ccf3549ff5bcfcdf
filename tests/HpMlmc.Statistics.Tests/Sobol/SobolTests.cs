using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using FsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace HpMlmc.Statistics.Tests;

public class SobolTests
{
    // The numbers of primitive polynomials of degree 1 to 13, φ(2^s − 1)/s.
    private static readonly int[] _polynomialCounts = [1, 1, 2, 2, 6, 6, 18, 16, 48, 60, 176, 144, 630];

    private static readonly int[] _degrees =
    [
        1,
        .. _polynomialCounts.SelectMany((count, s) => Enumerable.Repeat(s + 1, count)),
    ];

    [Test]
    public void ThePrimitivePolynomialsAreAllFound()
    {
        uint polynomial = 1;
        int[] degrees =
        [
            .. _degrees.Skip(1).Select(_ => BitOperations.Log2(polynomial = PrimitivePolynomials.After(polynomial))),
        ];
        Assert.That(degrees, Is.EqualTo(_degrees[1..]).And.Length.EqualTo(SobolDirections.MaxDimension - 1));
    }

    [TestCase(200)]
    [TestCase(SobolDirections.MaxDimension, Explicit = true, Category = "Slow")]
    public void TheTableHoldsWhatTheSearchFinds(int coordinates)
    {
        var search = new DirectionSearch();
        ulong[][] table = SobolDirections.AtLeast(coordinates);
        for (int j = 0; j < coordinates; j++)
        {
            Assert.That(table[j], Is.EqualTo(search.NextCoordinate()), $"coordinate {j}");
        }
    }

    // Stored runs depend on these bits.
    [Test]
    public void TheNumbersNeverChange()
    {
        ulong[] all = [.. SobolDirections.AtLeast(SobolDirections.MaxDimension).SelectMany(directions => directions)];
        Assert.That(
            Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(all.AsSpan())))[..16],
            Is.EqualTo("D748F7CFF5B20CC6")
        );
        Assert.That(
            Points(7, 3, 1000, 1)[0],
            Is.EqualTo(new[] { 0.202739588332996, 0.5924761470978285, 0.47247905620089725 })
        );
    }

    [FsCheck.NUnit.Property(Replay = "3,5", MaxTest = 30)]
    public void EachAlignedRunHasOnePointInEachIntervalOfEveryCoordinate(long seed, DoNotSize<uint> run, byte power)
    {
        int count = 1 << (power % 8);
        double[][] points = Points(seed, SobolDirections.MaxDimension, (long)run.Item * count, count);
        for (int j = 0; j < SobolDirections.MaxDimension; j++)
        {
            Assert.That(
                points.DistinctBy(point => (int)(point[j] * count)).Count(),
                Is.EqualTo(count),
                $"coordinate {j}"
            );
        }
    }

    // Sobol's theorem: a (t, m, s)-net with t the sum of the degrees less one each. For the first two coordinates t =
    // 0.
    [FsCheck.NUnit.Property(Replay = "7,9", MaxTest = 150)]
    public void EachAlignedRunFillsEveryElementaryBoxEqually(long seed, NonNegativeInt run, byte size, int shape)
    {
        const int Power = 11;
        var random = new Random(shape);
        int[] coordinates =
        [
            .. Enumerable.Range(0, 2 + (size % 12)).OrderBy(_ => random.Next()).Take(random.Next(2, 4)),
        ];
        int t = coordinates.Sum(j => _degrees[j] - 1);
        int[] digits = new int[coordinates.Length];
        for (int i = 0; i < Power - t; i++)
        {
            digits[random.Next(digits.Length)]++;
        }

        var counts = Points(seed, coordinates.Max() + 1, (long)run.Get << Power, 1 << Power)
            .CountBy(point =>
                coordinates
                    .Zip(digits)
                    .Aggregate(0, (box, c) => (box << c.Second) | (int)(point[c.First] * (1 << c.Second)))
            )
            .Select(box => box.Value);
        Assert.That(counts.Distinct(), Is.EqualTo(new[] { 1 << Math.Min(t, Power) }));
    }

    [FsCheck.NUnit.Property(Replay = "21,23", MaxTest = 20)]
    public void APointDoesNotDependOnTheDimensionAndStaysInsideTheCube(long seed, DoNotSize<long> index)
    {
        double[] wide = Points(seed, SobolDirections.MaxDimension + 50, index.Item & long.MaxValue, 1)[0];
        Assert.That(Points(seed, 5, index.Item & long.MaxValue, 1)[0], Is.EqualTo(wide[..5]));
        Assert.That(wide.All(u => u is > 0 and < 1) && wide.Distinct().Count() == wide.Length);
    }

    // Nested scrambling puts each point uniformly and independently in its interval. A digital shift would give
    // 1/(12·N²).
    [Test]
    public void TheMeanOfACoordinateIsUnbiasedWithOwensVariance([Values(1, 8, 64)] int count)
    {
        const int Seeds = 4000;
        double[][][] sets = [.. Enumerable.Range(0, Seeds).Select(seed => Points(seed, 4, 0, count))];
        for (int j = 0; j < 4; j++)
        {
            double[] errors =
            [
                .. sets.Select(points =>
                    (points.Average(point => point[j]) - 0.5) * Math.Sqrt(12 * Math.Pow(count, 3))
                ),
            ];
            Assert.That(errors.Mean(), Is.EqualTo(0).Within(4 / Math.Sqrt(Seeds)));
            Assert.That(errors.Variance(), Is.EqualTo(1).Within(0.09));
            Assert.That(errors.Kurtosis(), Is.EqualTo(-1.2 / count).Within(0.3));
        }
    }

    [Test]
    public void LevelsAndReplicatesAreScrambledIndependently()
    {
        static double[] First(int level, int replicate) =>
            [.. Enumerable.Range(0, 4000).Select(seed => Points(seed, 1, 5, 1, level, replicate)[0][0])];
        Assert.That(Correlation.Pearson(First(0, 0), First(0, 1)), Is.EqualTo(0).Within(0.06));
        Assert.That(Correlation.Pearson(First(1, 0), First(0, 1)), Is.EqualTo(0).Within(0.06));
    }

    [TestCase(2, 1.0)]
    [TestCase(10, 0.1)]
    [TestCase(10, 0.2)]
    public void TheErrorOnASmoothIntegrandFallsNearlyAsOneOverNOrFaster(int dimension, double slope)
    {
        double exact = Math.Pow((Math.Exp(slope) - 1) / slope, dimension);
        int[] powers = [.. Enumerable.Range(4, 10)];
        double[] squares = new double[powers.Length];
        for (int seed = 0; seed < 32; seed++)
        {
            double[] values =
            [
                .. Points(seed, dimension, 0, 1 << powers[^1]).Select(point => Math.Exp(slope * point.Sum())),
            ];
            for (int i = 0; i < powers.Length; i++)
            {
                squares[i] += Math.Pow(values.Take(1 << powers[i]).Average() - exact, 2);
            }
        }

        double rate = -Fit.Line(
            [.. powers.Select(m => (double)m)],
            [.. squares.Select(square => Math.Log2(square) / 2)]
        ).B;
        TestContext.Out.WriteLine($"{dimension} dimensions, slope {slope}: rate {rate:F2}");
        Assert.That(rate, Is.GreaterThan(0.9));
    }

    // With arbitrary first numbers some pairs of coordinates cover only half of a coarse grid.
    [Test]
    public void EarlyAndNeighbouringCoordinatesCoverTheirSquare()
    {
        double[][] points = Points(0, 1000, 0, 1024);
        IEnumerable<(int, int)> pairs = Enumerable
            .Range(1, 999)
            .SelectMany(j => Enumerable.Range(0, j).Where(i => j < 20 || i == 0 || i == j - 1).Select(i => (i, j)));
        foreach ((int i, int j) in pairs)
        {
            Assert.That(
                points.CountBy(point => (int)(4 * point[i]) + (4 * (int)(4 * point[j]))).All(cell => cell.Value == 64),
                $"{i} and {j}"
            );
        }
    }

    private static double[][] Points(
        long seed,
        int dimension,
        long first,
        int count,
        int level = 0,
        int replicate = 0
    ) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    double[] point = new double[dimension];
                    ScrambledSobol.Fill(seed, level, replicate, first + i, point);
                    return point;
                }),
        ];
}
