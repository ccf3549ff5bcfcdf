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

    // A variance below this share of the largest may be a zero with a rounding error, as at a measured point.
    private const double NoiseShare = 1e-8;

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
    private readonly string _parameter;

    /// <param name="size">The number of rows.</param>
    /// <param name="entry">The entry in a row and a column.</param>
    /// <param name="hasOneUnit">Whether the variances can be compared, so that a tiny one is known to be noise.</param>
    /// <param name="parameter">The user's name for the matrix, for errors.</param>
    public Covariance(int size, Func<int, int, double> entry, bool hasOneUnit, string parameter)
    {
        (_entry, _parameter) = (entry, parameter);
        double[] variances = [.. Enumerable.Range(0, size).Select(i => entry(i, i))];
        double noise = Math.Max(NoiseShare * variances.Where(double.IsFinite).DefaultIfEmpty().Max(), double.Epsilon);
        Scales = Array.ConvertAll(variances, v => Math.Sqrt(v > (hasOneUnit ? noise : 0) ? v : noise));
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j >= 0; j--)
            {
                double allowed = Tolerance * Scales[i] * Scales[j];
                if (!(Math.Abs(entry(i, j) - entry(j, i)) <= allowed) || (i == j && variances[i] < -allowed))
                {
                    throw new ArgumentException(
                        $"The {parameter} must be symmetric and finite, with no negative variance; "
                            + $"see its entry [{i}, {j}].",
                        parameter
                    );
                }
            }
        }
    }

    /// <summary>The standard deviations, except that none is zero.</summary>
    public double[] Scales { get; }

    /// <summary>The entry over the scales of its row and column: a correlation.</summary>
    public double this[int row, int column] => _entry(row, column) / Scales[row] / Scales[column];

    /// <summary>The factor of the matrix, repaired if it is indefinite only by rounding.</summary>
    /// <param name="advice">A sentence for the error, on how such a matrix comes about.</param>
    /// <param name="adjust">Turns the correlation of a row and a column into that of the normals behind them.</param>
    /// <exception cref="ArgumentException">It is more indefinite than that. The message gives the remedy.</exception>
    public CovarianceFactor Factorise(string advice, Func<int, int, double, double>? adjust = null)
    {
        adjust ??= (_, _, correlation) => correlation;
        string remedy = "";
        foreach (double share in _weakenings)
        {
            var factor = PivotedCholesky.TryFactorise(Scales, (i, j) =>
                i == j ? this[i, i] : adjust(i, j, (1 - share) * this[i, j])
            );
            if (factor is not null && share <= MaxRepair)
            {
                return factor;
            }

            if (factor is not null)
            {
                remedy = Invariant($" Multiplying every entry off the diagonal by {1 - share:G3} would make it valid.");
                break;
            }
        }

        throw new ArgumentException(
            $"The {_parameter} must be positive semi-definite, and is further from that than a repair of rounding "
                + $"may go. {advice}{remedy}",
            _parameter
        );
    }
}
