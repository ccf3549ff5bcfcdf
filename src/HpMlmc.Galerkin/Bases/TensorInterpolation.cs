using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin;

/// <summary>Evaluates an element's polynomial on a tensor grid, one direction after the other.</summary>
internal sealed class TensorInterpolation(LagrangeBasis basis, ReadOnlySpan<double> xi, ReadOnlySpan<double> eta)
{
    private static readonly ConcurrentDictionary<(int From, int To), TensorInterpolation> Known = new();

    private readonly double[] _alongXi = basis.InterpolationMatrix(xi);
    private readonly double[] _alongEta = basis.InterpolationMatrix(eta);
    private readonly int _columns = xi.Length;
    private readonly int _rows = eta.Length;

    /// <summary>From the Gauss nodes of one degree to those of another.</summary>
    public static TensorInterpolation Between(int fromDegree, int toDegree) =>
        Known.GetOrAdd((fromDegree, toDegree), static key =>
            new(LagrangeBasis.Gauss(key.From), LagrangeBasis.Gauss(key.To).Nodes, LagrangeBasis.Gauss(key.To).Nodes)
        );

    /// <summary>Both have their first index fastest. A value is a double, or a vector of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(ReadOnlySpan<T> values, Span<T> result)
        where T : unmanaged, IAdditionOperators<T, T, T>, IMultiplyOperators<T, double, T>
    {
        int n = basis.Count;
        Span<T> column = stackalloc T[n];
        for (int i = 0; i < _columns; i++)
        {
            for (int row = 0; row < n; row++)
            {
                column[row] = Dot(values.Slice(row * n, n), _alongXi.AsSpan(i * n, n));
            }

            for (int j = 0; j < _rows; j++)
            {
                result[j * _columns + i] = Dot<T>(column, _alongEta.AsSpan(j * n, n));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> weights)
        where T : unmanaged, IAdditionOperators<T, T, T>, IMultiplyOperators<T, double, T>
    {
        var sum = values[0] * weights[0];
        for (int k = 1; k < values.Length; k++)
        {
            sum += values[k] * weights[k];
        }

        return sum;
    }
}
