using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpMlmc.Statistics;

/// <summary>A sum in one order on every processor. That of TensorPrimitives depends on the vector width.</summary>
internal static class OrderedSum
{
    /// <summary>The sum of the products of the first list's entries with the second's, which may be longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector256<double>>(right);
        (var even, var odd) = (Vector256<double>.Zero, Vector256<double>.Zero);
        int block = 0;
        for (; block + 1 < lefts.Length; block += 2)
        {
            even += lefts[block] * rights[block];
            odd += lefts[block + 1] * rights[block + 1];
        }

        var lanes = even + odd;
        double sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (int i = block * Vector256<double>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }
}
