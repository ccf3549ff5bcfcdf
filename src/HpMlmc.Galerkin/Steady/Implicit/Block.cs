using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// Arithmetic on the 16 × 16 matrices that couple two elements of degree 1, held column by column. They only steer an
/// iteration, so floats will do. No sum depends on the processor's vector width.
/// </summary>
internal static class Block
{
    public const int Size = 16,
        Length = Size * Size;

    /// <summary>Takes a block times some columns from as many others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(Span<float> from, ReadOnlySpan<float> block, ReadOnlySpan<float> columns)
    {
        var entries = MemoryMarshal.Cast<float, Vector256<float>>(block[..Length]);
        var sums = MemoryMarshal.Cast<float, Vector256<float>>(from);
        for (int column = 0; column < sums.Length / 2; column++)
        {
            var factors = columns.Slice(column * Size, Size);
            Vector256<float> top = default,
                bottom = default,
                oddTop = default,
                oddBottom = default;
            for (int k = 0; k < Size; k += 2)
            {
                (top, bottom) = (top + entries[2 * k] * factors[k], bottom + entries[2 * k + 1] * factors[k]);
                oddTop += entries[2 * k + 2] * factors[k + 1];
                oddBottom += entries[2 * k + 3] * factors[k + 1];
            }

            sums[2 * column] -= top + oddTop;
            sums[2 * column + 1] -= bottom + oddBottom;
        }
    }

    /// <summary>The inverse with its sign turned, so that <see cref="Subtract"/> multiplies by the inverse.</summary>
    public static float[] NegatedInverse(float[] block) =>
        Array.ConvertAll(
            Matrix<double>
                .Build.Dense(Size, Size, (row, column) => block[column * Size + row])
                .Inverse()
                .ToColumnMajorArray(),
            entry => (float)-entry
        );
}
