using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace HpMlmc.Statistics;

/// <summary>
/// A matrix L with L·Lᵀ a covariance. Its columns are the modes, and each row leaves out its last zeros.
/// </summary>
internal sealed class CovarianceFactor
{
    // The first modes hold a field's large scales. Sorting more than these would cost time and change little.
    private const int SortedModes = 256;

    private readonly double[][] _rows;

    public CovarianceFactor(double[][] rows, double[] scales)
    {
        _rows = rows;
        for (int i = 0; i < rows.Length; i++)
        {
            TensorPrimitives.Multiply(rows[i], scales[i], rows[i]);
        }
    }

    /// <summary>Turns independent standard normals into correlated ones of mean zero, in place.</summary>
    public void Correlate(Span<double> values)
    {
        double[] normals = ArrayPool<double>.Shared.Rent(values.Length);
        values.CopyTo(normals);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = OrderedSum.Dot(_rows[i], normals);
        }

        ArrayPool<double>.Shared.Return(normals);
    }

    /// <summary>
    /// Rotates the first modes into their principal components, greatest variance first, which leaves the covariance
    /// as it is. Where there are no other modes, the result is the Karhunen–Loève expansion.
    /// </summary>
    public void SortModes()
    {
        int count = Math.Min(_rows.Max(row => row.Length), SortedModes);
        if (count < 2)
        {
            return;
        }

        double[] axes = PrincipalAxes(count);
        for (int i = 0; i < _rows.Length; i++)
        {
            double[] before = _rows[i][..Math.Min(_rows[i].Length, count)];
            Array.Resize(ref _rows[i], Math.Max(_rows[i].Length, count));
            for (int mode = 0; mode < count; mode++)
            {
                _rows[i][mode] = OrderedSum.Dot(before, axes.AsSpan((count - 1 - mode) * count));
            }
        }
    }

    // The eigenvectors of LᵀL for the first columns of L, one after another, by ascending eigenvalue.
    private double[] PrincipalAxes(int count)
    {
        double[] Column(int k) => Array.ConvertAll(_rows, row => k < row.Length ? row[k] : 0);
        double[][] columns = [.. Enumerable.Range(0, count).Select(Column)];
        double[] products = [.. columns.SelectMany(left => columns.Select(right => OrderedSum.Dot(left, right)))];
        TensorPrimitives.Divide(products, products.Max(), products);

        // A native provider that the user has switched on could give the vectors other signs, and so other draws.
        double[] axes = new double[products.Length];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(
            isSymmetric: true,
            count,
            products,
            axes,
            new Complex[count],
            new double[products.Length]
        );
        return axes;
    }
}
