using System.Globalization;
using System.Numerics;

namespace HpMlmc.Statistics;

/// <summary>The direction numbers, worked out from an embedded table as far as they are needed.</summary>
/// <remarks>
/// DirectionTable.txt has a line for each coordinate after the first: its primitive polynomial, with bit k as the
/// coefficient of x^k, and then its free numbers, Sobol's odd integers m_1 to m_s. DirectionSearch, in the tests, chose
/// them. Stored runs depend on them, so they must not change.
/// </remarks>
internal static class SobolDirections
{
    /// <summary>The first coordinate, and one for each primitive polynomial of degree up to 13.</summary>
    public const int MaxDimension = 1111;

    /// <summary>The binary digits of a coordinate, and of a point's index.</summary>
    public const int Digits = 64;

    private static readonly Lock _gate = new();
    private static readonly StreamReader _table = new(
        typeof(SobolDirections).Assembly.GetManifestResourceStream("DirectionTable.txt")!
    );

    private static volatile ulong[][] _known =
    [
        [.. Enumerable.Range(0, Digits).Select(Diagonal)],
    ];

    /// <summary>For each coordinate, the binary fraction that each bit of a point's index adds to it.</summary>
    public static ulong[][] AtLeast(int dimension)
    {
        if (_known.Length < dimension)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, MaxDimension);
            lock (_gate)
            {
                List<ulong[]> known = [.. _known];
                while (known.Count < dimension)
                {
                    known.Add(Expand(_table.ReadLine()!));
                }

                _known = [.. known];
            }
        }

        return _known;
    }

    /// <summary>The binary fraction whose only 1 is digit <paramref name="k"/>, counted from 0.</summary>
    public static ulong Diagonal(int k) => 1UL << (Digits - 1 - k);

    /// <summary>Sobol's recurrence, which balances the coordinates whatever their free numbers are.</summary>
    public static ulong Recur(ReadOnlySpan<ulong> earlier, uint polynomial)
    {
        int degree = BitOperations.Log2(polynomial);
        ulong next = earlier[^degree] >> degree;
        for (int back = 1; back <= degree; back++)
        {
            next ^= ((polynomial >> (degree - back)) & 1) * earlier[^back];
        }

        return next;
    }

    private static ulong[] Expand(string line)
    {
        uint[] numbers = Array.ConvertAll(line.Split(' '), text => uint.Parse(text, CultureInfo.InvariantCulture));
        (uint polynomial, uint[] free) = (numbers[0], numbers[1..]);
        ulong[] directions = new ulong[Digits];
        for (int k = 0; k < Digits; k++)
        {
            directions[k] = k < free.Length ? free[k] * Diagonal(k) : Recur(directions.AsSpan(0, k), polynomial);
        }

        return directions;
    }
}
