using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// A matrix that a half turn maps to plus or minus itself, as every operator on symmetric nodes is. Acting on the even
/// and the odd part of a vector separately halves the multiplications.
/// </summary>
internal sealed class EvenOddMatrix(int rows, int parity, Func<int, int, double> entry)
{
    public Lanes[] Apply(Lanes[] values)
    {
        var result = new Lanes[rows];
        for (int row = 0; 2 * row < rows; row++)
        {
            Lanes even = 0,
                odd = 0;
            for (int column = 0, mirror = values.Length - 1; column <= mirror; column++, mirror--)
            {
                var sum = column == mirror ? values[column] : values[column] + values[mirror];
                even += (entry(row, column) + entry(row, mirror)) / 2 * sum;
                odd += (entry(row, column) - entry(row, mirror)) / 2 * (values[column] - values[mirror]);
            }

            result[rows - 1 - row] = parity * (even - odd);
            result[row] =
                2 * row + 1 < rows ? even + odd
                : parity > 0 ? even
                : odd;
        }

        return result;
    }

    /// <summary>Acts on each component of a line of points, given and returned as [point][component].</summary>
    public Lanes[][] Apply(Lanes[][] points) => Transpose([.. Transpose(points).Select(Apply)]);

    private static Lanes[][] Transpose(Lanes[][] values) =>
        [.. values[0].Select((_, i) => values.Select(row => row[i]).ToArray())];
}
