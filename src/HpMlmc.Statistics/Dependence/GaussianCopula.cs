using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>
/// A vector of dependent values, each with its own distribution, to add to <see cref="RandomInputs"/>. They rise and
/// fall together as correlated normals do, which are chosen so that the values have the given rank correlations.
/// </summary>
public sealed class GaussianCopula : IDependence
{
    private const int MaxLength = 1024;

    private readonly Marginal[] _marginals;
    private readonly CovarianceFactor _factor;
    private readonly string _description;

    /// <summary>Joins the distributions.</summary>
    /// <param name="marginals">The distribution of each value; from 1 to 1,024 of them.</param>
    /// <param name="rankCorrelation">
    /// Spearman's correlation of each pair, with tied values sharing their mean rank: a symmetric matrix with 1 on its
    /// diagonal. If it is indefinite only by rounding, it is repaired.
    /// </param>
    /// <exception cref="ArgumentException">No Gaussian copula gives these values these correlations.</exception>
    public GaussianCopula(IEnumerable<IUnivariateDistribution> marginals, double[,] rankCorrelation)
    {
        ArgumentNullException.ThrowIfNull(marginals);
        ArgumentNullException.ThrowIfNull(rankCorrelation);
        IUnivariateDistribution[] given = [.. marginals.Take(MaxLength + 1)];
        int n = given.Length;
        if (n is 0 or > MaxLength)
        {
            throw new ArgumentException($"A copula needs from 1 to {MaxLength} marginals.", nameof(marginals));
        }

        RequireCorrelations(rankCorrelation, n);
        _marginals = [.. given.Select((marginal, i) => Marginal.Require(marginal, $"The marginal at index {i}"))];
        var ranks = Array.ConvertAll(_marginals, marginal => new Ranks(marginal));
        (int Row, int Column)[] pairs =
        [
            .. Enumerable.Range(0, n).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j))),
        ];
        foreach ((int i, int j) in pairs)
        {
            if (new RankCorrelation(ranks[i], ranks[j]).LimitPassedBy(rankCorrelation[i, j]) is double limit)
            {
                throw new ArgumentException(
                    Invariant($"The entry [{i}, {j}] is {rankCorrelation[i, j]}, but these two marginals have so many ")
                        + Invariant($"tied values that their rank correlation cannot go beyond {limit:F3}."),
                    nameof(rankCorrelation)
                );
            }
        }

        (_, _factor) = Covariance.Factorise(
            n,
            (i, j) => rankCorrelation[i, j],
            hasOneUnit: true,
            nameof(rankCorrelation),
            "So must the correlation of the normals behind it, which is a little stronger. "
                + "Check the signs, or give more digits.",
            (i, j, correlation) => new RankCorrelation(ranks[i], ranks[j]).OfNormalsFor(correlation)
        );
        _description =
            $"GaussianCopula([{string.Join(", ", _marginals.Select(marginal => marginal.Description))}], "
            + $"[{NumberText.Join([.. pairs.Select(pair => rankCorrelation[pair.Row, pair.Column])])}])";
    }

    /// <summary>The number of values.</summary>
    public int Length => _marginals.Length;

    string IDependence.Describe() => _description;

    void IDependence.Correlate(Span<double> values)
    {
        _factor.Correlate(values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _marginals[i].Quantile(UnitInterval.Clamp(Normal.CDF(0, 1, values[i])));
        }
    }

    private static void RequireCorrelations(double[,] rankCorrelation, int size)
    {
        (int rows, int columns) = (rankCorrelation.GetLength(0), rankCorrelation.GetLength(1));
        if (rows != size || columns != size)
        {
            throw new ArgumentException(
                $"The matrix is {rows} by {columns}, but there are {size} marginals.",
                nameof(rankCorrelation)
            );
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double entry = rankCorrelation[i, j];
                if (!((i == j ? Math.Abs(entry - 1) : Math.Abs(entry) - 1) <= Covariance.Tolerance))
                {
                    throw new ArgumentException(
                        "Correlations lie from -1 to 1, with 1 on the diagonal, "
                            + Invariant($"but the entry [{i}, {j}] is {entry}."),
                        nameof(rankCorrelation)
                    );
                }
            }
        }
    }
}
