using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>A user's covariance, checked, and scaled so that its entries may have any units.</summary>
internal sealed class Covariance
{
    /// <summary>A scaled entry may be off by this much, which covers single precision.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>
    /// A repair moves no correlation by more than this, which is as much as rounding to two decimals may.
    /// </summary>
    public const double MaxRepair = 0.005;

    // All correlations are weakened by each of these shares in turn, until the matrix is valid. The shares above
    // MaxRepair serve only to tell the user, in the error, how much would be needed.
    private static readonly double[] _weakenings =
    [
        0,
        1e-8,
        1e-6,
        1e-5,
        1e-4,
        1e-3,
        0.002,
        MaxRepair,
        0.01,
        0.02,
        0.05,
        0.1,
        0.2,
        0.3,
        0.5,
    ];

    private readonly Func<int, int, double> _entry;

    private Covariance(Func<int, int, double> entry, double[] scales) => (_entry, Scales) = (entry, scales);

    /// <summary>The standard deviations, except that none is as small as rounding.</summary>
    public double[] Scales { get; }

    /// <summary>The entry over the scales of its row and column: a correlation.</summary>
    public double this[int row, int column] => _entry(row, column) / Scales[row] / Scales[column];

    /// <summary>The scaled matrix and its factor, repaired if it is invalid only by rounding.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="entry">The entry in a row and a column.</param>
    /// <param name="hasOneUnit">Whether the variances can be compared, so that a tiny one is known to be noise.</param>
    /// <param name="parameter">The user's name for the matrix, for errors.</param>
    /// <param name="advice">A sentence for the error, on how an indefinite matrix comes about.</param>
    /// <param name="adjust">Turns the correlation of a row and a column into that of the normals behind them.</param>
    /// <param name="stage">Words for the error, with a space in front, on when the matrix must be valid.</param>
    /// <exception cref="ArgumentException">It is more invalid than that. The message gives the remedy.</exception>
    public static (Covariance Matrix, CovarianceFactor Factor) Factorise(
        int size,
        Func<int, int, double> entry,
        bool hasOneUnit,
        string parameter,
        string advice,
        Func<int, int, double, double>? adjust = null,
        string stage = ""
    )
    {
        string fault = "";
        foreach (double[] scales in CovarianceScales.Of(size, entry, hasOneUnit))
        {
            var matrix = new Covariance(entry, scales);
            if (matrix.FirstBadEntry() is var (i, j))
            {
                fault = $"must be symmetric and finite, with no negative variance; see its entry [{i}, {j}].";
                continue;
            }

            var weakened = matrix.WeakenUntilValid(adjust ?? ((_, _, correlation) => correlation));
            if (weakened is { } repair && repair.Share <= MaxRepair)
            {
                return (matrix, repair.Factor);
            }

            fault =
                $"must be positive semi-definite{stage}, and is further from that than a repair of rounding may go. "
                + advice;
            if (weakened is var (share, _))
            {
                fault += Invariant($" Multiplying every entry off the diagonal by {1 - share:G3} would make it valid.");
            }
        }

        throw new ArgumentException($"The {parameter} {fault}", parameter);
    }

    private (int Row, int Column)? FirstBadEntry()
    {
        for (int i = 0; i < Scales.Length; i++)
        {
            for (int j = i; j >= 0; j--)
            {
                double allowed = Tolerance * Scales[i] * Scales[j];
                if (!(Math.Abs(_entry(i, j) - _entry(j, i)) <= allowed) || (i == j && _entry(i, i) < -allowed))
                {
                    return (i, j);
                }
            }
        }

        return null;
    }

    private (double Share, CovarianceFactor Factor)? WeakenUntilValid(Func<int, int, double, double> adjust)
    {
        foreach (double share in _weakenings)
        {
            var factor = PivotedCholesky.TryFactorise(Scales, (i, j) =>
                i == j ? this[i, i] : adjust(i, j, (1 - share) * this[i, j])
            );
            if (factor is not null)
            {
                return (share, factor);
            }
        }

        return null;
    }
}
