using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace HpMlmc.Statistics;

/// <summary>A vector of jointly normal values, to add to <see cref="RandomInputs"/>.</summary>
public sealed class CorrelatedNormals : IDependence
{
    private const int MaxLength = 4096;

    // Relative to the product of the two standard deviations, so that entries may have any units.
    private const double RoundingTolerance = 1e-13;

    private readonly double[] _mean;
    private readonly double[] _lowerTriangle;
    private readonly List<double[]> _factorColumns = [];
    private readonly CovarianceFactor? _repairedFactor;

    /// <summary>Copies the mean and the covariance.</summary>
    /// <param name="mean">The mean of each entry; at most 4,096 of them.</param>
    /// <param name="covariance">
    /// A symmetric, positive semi-definite matrix. It may be singular. If it is indefinite only by rounding, it is
    /// repaired.
    /// </param>
    public CorrelatedNormals(ReadOnlySpan<double> mean, double[,] covariance)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        int n = mean.Length;
        if (n is 0 or > MaxLength || !TensorPrimitives.IsFiniteAll(mean))
        {
            throw new ArgumentException($"The mean needs from 1 to {MaxLength} entries, all finite.", nameof(mean));
        }

        if (covariance.GetLength(0) != n || covariance.GetLength(1) != n)
        {
            throw new ArgumentException(
                $"The covariance is {covariance.GetLength(0)} by {covariance.GetLength(1)}, but the mean has {n} "
                    + "entries.",
                nameof(covariance)
            );
        }

        _mean = mean.ToArray();
        _lowerTriangle =
        [
            .. Enumerable.Range(0, n).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => covariance[i, j])),
        ];
        double[] deviations = [.. Enumerable.Range(0, n).Select(i => Math.Sqrt(covariance[i, i]))];
        double[][] rest =
        [
            .. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Select(j => covariance[i, j]).ToArray()),
        ];
        bool isSymmetric = IsSmall((i, j) => rest[i][j] - rest[j][i], deviations);
        if (isSymmetric)
        {
            Factorise(rest, deviations);
        }

        // Stored runs depend on the exact bits of this class's own factor. So the general method, which can repair a
        // matrix, is used only if the own one fails.
        if (!isSymmetric || !IsSmall((i, j) => rest[i][j], deviations))
        {
            _factorColumns.Clear();
            (_, _repairedFactor) = Covariance.Factorise(
                n,
                (i, j) => covariance[i, j],
                hasOneUnit: false,
                nameof(covariance),
                "Check the signs, or give more digits."
            );
        }
    }

    /// <summary>The number of values.</summary>
    public int Length => _mean.Length;

    string IDependence.Describe() =>
        $"CorrelatedNormals([{NumberText.Join(_mean)}], [{NumberText.Join(_lowerTriangle)}])";

    void IDependence.Correlate(Span<double> values)
    {
        if (_repairedFactor is not null)
        {
            _repairedFactor.Correlate(values);
            TensorPrimitives.Add(values, _mean, values);
            return;
        }

        double[] normals = ArrayPool<double>.Shared.Rent(Length);
        values.CopyTo(normals);
        _mean.CopyTo(values);
        ReadOnlySpan<double[]> columns = CollectionsMarshal.AsSpan(_factorColumns);
        for (int k = 0; k < columns.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(columns[k], normals[k], values, values);
        }

        ArrayPool<double>.Shared.Return(normals);
    }

    private static bool IsSmall(Func<int, int, double> entry, double[] deviations)
    {
        for (int i = 0; i < deviations.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (!(Math.Abs(entry(i, j)) <= Covariance.Tolerance * deviations[i] * deviations[j]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // Cholesky's method, largest remaining variance first. That copes with a singular matrix, and gives the first
    // uniforms, which quasi-Monte Carlo spreads best, the most weight: for a Brownian path it is the Brownian bridge.
    private void Factorise(double[][] rest, double[] deviations)
    {
        while (true)
        {
            int[] open =
            [
                .. Enumerable
                    .Range(0, Length)
                    .Where(i => rest[i][i] > RoundingTolerance * deviations[i] * deviations[i]),
            ];
            if (open.Length == 0)
            {
                return;
            }

            int pivot = open.MaxBy(i => rest[i][i]);
            double[] column = new double[Length];
            TensorPrimitives.Divide(rest[pivot], Math.Sqrt(rest[pivot][pivot]), column);
            for (int i = 0; i < Length; i++)
            {
                TensorPrimitives.MultiplyAdd(column, -column[i], rest[i], rest[i]);
                rest[i][pivot] = 0;
            }

            Array.Clear(rest[pivot]);
            _factorColumns.Add(column);
        }
    }
}
