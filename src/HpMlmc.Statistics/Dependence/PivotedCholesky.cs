namespace HpMlmc.Statistics;

/// <summary>
/// Cholesky's method, taking next the value that those before it explain least. It stops when they explain all, so a
/// singular matrix is no trouble, and a smooth field needs few columns. It asks for the entries as it needs them.
/// </summary>
internal static class PivotedCholesky
{
    // Less than this share of a variance is rounding, and dividing by it would only magnify that.
    private const double Explained = 1e-12;

    // A later value must lead by this share to be taken first, so that last bits do not break the ties of a grid.
    private const double Lead = 1e-3;

    /// <summary>The factor, or null if the matrix is not positive semi-definite.</summary>
    /// <param name="scales">What each row of the factor is multiplied by in the end.</param>
    /// <param name="entry">The matrix, with a diagonal of at most 1.</param>
    public static CovarianceFactor? TryFactorise(double[] scales, Func<int, int, double> entry)
    {
        List<int> open = [.. Enumerable.Range(0, scales.Length)];
        double[] unexplained = [.. open.Select(i => entry(i, i))];
        double[][] rows = [.. open.Select(_ => new double[1])];
        int rank = 0;
        for (; NextPivot(open, unexplained) is int pivot; rank++)
        {
            open.Remove(pivot);
            Array.Resize(ref rows[pivot], rank + 1);
            double diagonal = rows[pivot][rank] = Math.Sqrt(unexplained[pivot]);
            ReadOnlySpan<double> pivotRow = rows[pivot].AsSpan(0, rank);
            foreach (int i in open)
            {
                if (rows[i].Length == rank)
                {
                    Array.Resize(ref rows[i], Math.Min(2 * rank, scales.Length));
                }

                double weight = rows[i][rank] = (entry(i, pivot) - OrderedSum.Dot(pivotRow, rows[i])) / diagonal;
                unexplained[i] -= weight * weight;
                if (!(unexplained[i] >= -Covariance.Tolerance))
                {
                    return null;
                }
            }
        }

        // The values that were never a pivot have no variance left, so they may have no covariance left either.
        open.ForEach(i => Array.Resize(ref rows[i], rank));
        bool IsMet(int i, int j) => Math.Abs(entry(i, j) - OrderedSum.Dot(rows[i], rows[j])) <= Covariance.Tolerance;
        return open.All(i => open.TakeWhile(j => j < i).All(j => IsMet(i, j)))
            ? new CovarianceFactor(rows, scales)
            : null;
    }

    private static int? NextPivot(List<int> open, double[] unexplained)
    {
        (int? pivot, double toBeat) = (null, Explained);
        foreach (int i in open)
        {
            if (unexplained[i] > toBeat)
            {
                (pivot, toBeat) = (i, unexplained[i] * (1 + Lead));
            }
        }

        return pivot;
    }
}
