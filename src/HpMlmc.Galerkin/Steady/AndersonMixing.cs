using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpMlmc.Galerkin.Steady;

/// <summary>
/// Anderson's acceleration of an iteration x → g(x). Of all combinations of the latest results whose weights sum to 1,
/// it goes on from the one whose change g − x is least. That removes the few slow modes that outlast all others.
/// </summary>
internal sealed class AndersonMixing
{
    // Added to the unit diagonal of the normal equations. It is above the rounding of the stored differences.
    private const double Regularization = 1e-9;

    // How many results are kept. More would hardly save a step, and a large mesh keeps fewer to bound the memory.
    private const int GreatestDepth = 40,
        LeastDepth = 5;
    private const long HistoryBytes = 1 << 29;

    private readonly int _depth;
    private readonly double[] _lastResult;
    private readonly double[] _lastChange;

    // Differences between one iteration and the next, in a ring. Floats are exact enough, and halve the memory.
    private readonly float[][] _results;
    private readonly float[][] _changes;
    private readonly double[,] _products;
    private readonly double[,] _factor;
    private readonly double[] _weights;
    private int _count;

    public AndersonMixing(int length)
    {
        int depth = (int)Math.Clamp(HistoryBytes / (2L * sizeof(float) * length), LeastDepth, GreatestDepth);
        (_depth, _lastResult, _lastChange) = (depth, new double[length], new double[length]);
        _results = [.. Enumerable.Range(0, depth).Select(_ => new float[length])];
        _changes = [.. Enumerable.Range(0, depth).Select(_ => new float[length])];
        (_products, _factor, _weights) = (new double[depth, depth], new double[depth, depth], new double[depth]);
        Forget();
    }

    public void Forget() => _count = -1;

    /// <summary>Takes a result g(x), and the change g(x) − x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Note(ReadOnlySpan<double> result, ReadOnlySpan<double> change)
    {
        var (newest, used) = (Math.Max(_count, 0) % _depth, Math.Min(++_count, _depth));
        var (results, changes) = (_results[newest], _changes[newest]);
        for (int i = 0; i < result.Length; i++)
        {
            (results[i], changes[i]) = ((float)(result[i] - _lastResult[i]), (float)(change[i] - _lastChange[i]));
            (_lastResult[i], _lastChange[i]) = (result[i], change[i]);
        }

        for (int j = 0; j < used; j++)
        {
            (_products[j, newest], _weights[j]) = Dots(_changes[j], changes, _lastChange);
            _products[newest, j] = _products[j, newest];
        }
    }

    /// <summary>Replaces the result that was just noted by the mix.</summary>
    /// <returns>Whether there were earlier results to mix with.</returns>
    public bool Mix(Span<double> result)
    {
        int used = Math.Min(_count, _depth);
        SolveNormalEquations(used);
        for (int j = 0; j < used; j++)
        {
            Subtract(result, _weights[j], _results[j]);
        }

        return used > 0;
    }

    // By Cholesky's method, in place, since a step may not allocate. The weights come in as the right-hand side.
    private void SolveNormalEquations(int used)
    {
        for (int i = 0; i < used; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = i == j ? (1 + Regularization) * _products[i, i] + double.Epsilon : _products[i, j];
                for (int k = 0; k < j; k++)
                {
                    sum -= _factor[i, k] * _factor[j, k];
                }

                _factor[i, j] = i == j ? Math.Sqrt(sum) : sum / _factor[j, j];
                _weights[i] = i == j ? _weights[i] / _factor[i, i] : _weights[i] - _factor[i, j] * _weights[j];
            }
        }

        for (int i = used - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < used; k++)
            {
                _weights[i] -= _factor[k, i] * _weights[k];
            }

            _weights[i] /= _factor[i, i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double First, double Second) Dots(float[] common, float[] first, double[] second)
    {
        Vector<double> withFirst = default,
            withSecond = default;
        var (i, half) = (0, Vector<double>.Count);
        for (; i + 2 * half <= common.Length; i += 2 * half)
        {
            Vector.Widen(new Vector<float>(common, i), out var low, out var high);
            Vector.Widen(new Vector<float>(first, i), out var firstLow, out var firstHigh);
            withFirst += low * firstLow + high * firstHigh;
            withSecond += low * new Vector<double>(second, i) + high * new Vector<double>(second, i + half);
        }

        var sums = (First: Vector.Sum(withFirst), Second: Vector.Sum(withSecond));
        for (; i < common.Length; i++)
        {
            sums = (sums.First + (double)common[i] * first[i], sums.Second + common[i] * second[i]);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Span<double> sum, double weight, float[] term)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var terms = MemoryMarshal.Cast<float, Vector<float>>(term.AsSpan());
        for (int i = 0; i < terms.Length; i++)
        {
            Vector.Widen(terms[i], out var low, out var high);
            sums[2 * i] -= weight * low;
            sums[2 * i + 1] -= weight * high;
        }

        for (int i = terms.Length * Vector<float>.Count; i < sum.Length; i++)
        {
            sum[i] -= weight * term[i];
        }
    }
}
