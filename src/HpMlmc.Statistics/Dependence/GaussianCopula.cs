using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>
/// A vector of dependent values, each with its own distribution, to add to <see cref="RandomInputs"/>. They rise and
/// fall together as correlated normals do, which are chosen so that the values have the given rank correlations,
/// or with <see cref="FromPearson"/> the given ordinary ones.
/// </summary>
public sealed class GaussianCopula : IDependence
{
    private const int MaxLength = 1024;

    // An error gives the reachable correlations to four decimals.
    private const int RangeDecimals = 4;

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
        _marginals = Require(marginals, rankCorrelation, nameof(rankCorrelation));
        int n = _marginals.Length;
        var ranks = Array.ConvertAll(_marginals, marginal => new Ranks(marginal));
        foreach ((int i, int j) in Pairs(n))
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
        _description = Describe(nameof(GaussianCopula), _marginals, rankCorrelation);
    }

    private GaussianCopula(Marginal[] marginals, CovarianceFactor factor, string description) =>
        (_marginals, _factor, _description) = (marginals, factor, description);

    /// <summary>The number of values.</summary>
    public int Length => _marginals.Length;

    /// <summary>
    /// Joins the distributions so that the values themselves have the given correlations, which is known as Nataf's
    /// transformation.
    /// </summary>
    /// <param name="marginals">The distribution of each value, with a finite variance; from 1 to 1,024 of them.</param>
    /// <param name="correlation">
    /// Pearson's correlation of each pair, which is their covariance over both deviations: a symmetric matrix with 1 on
    /// its diagonal. If the normals' matrix is indefinite only by rounding, it is repaired.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A marginal has no finite variance, a pair cannot have its correlation, or the normals' matrix is not valid.
    /// </exception>
    public static GaussianCopula FromPearson(IEnumerable<IUnivariateDistribution> marginals, double[,] correlation)
    {
        var laws = Require(marginals, correlation, nameof(correlation));
        string Name(int i) => NumberText.Abridge(laws[i].Description);
        StandardisedSteps[] steps =
        [
            .. laws.Select(
                (law, i) =>
                    StandardisedSteps.Of(law)
                    ?? throw new ArgumentException(
                        $"The marginal at index {i}, {Name(i)}, has no finite variance, or one that rests on draws "
                            + "rarer than 1e-12. So it has no Pearson correlation to meet. Truncate it, or give rank "
                            + "correlations to the constructor of GaussianCopula.",
                        nameof(marginals)
                    )
            ),
        ];
        foreach ((int i, int j) in Pairs(laws.Length))
        {
            var pair = new PearsonCorrelation(steps[i], steps[j]);
            if (!pair.Reaches(correlation[i, j]))
            {
                // Rounded inwards, so that either end may be copied from the message. Adding zero turns -0 into 0.
                double End(double sign) =>
                    Math.Round(
                        pair.Limit(sign) + (sign * PearsonCorrelation.Accuracy),
                        RangeDecimals,
                        MidpointRounding.ToZero
                    ) + 0.0;
                throw new ArgumentException(
                    Invariant($"The entry [{i}, {j}] is {correlation[i, j]}, but {Name(i)} and {Name(j)} can only ")
                        + Invariant($"have a Pearson correlation from {End(-1)} to {End(1)}, however they are joined."),
                    nameof(correlation)
                );
            }
        }

        (_, var factor) = Covariance.Factorise(
            laws.Length,
            (i, j) => correlation[i, j],
            hasOneUnit: true,
            nameof(correlation),
            "The normals behind the values need stronger correlations than the values have, so a valid matrix may "
                + "become invalid.",
            (i, j, entry) => new PearsonCorrelation(steps[i], steps[j]).OfNormalsFor(entry),
            " after Nataf's transformation"
        );
        return new(laws, factor, Describe($"{nameof(GaussianCopula)}.{nameof(FromPearson)}", laws, correlation));
    }

    string IDependence.Describe() => _description;

    void IDependence.Correlate(Span<double> values) => _factor.Correlate(values);

    double IDependence.Entry(int index, double normal) =>
        _marginals[index].Quantile(UnitInterval.Clamp(Normal.CDF(0, 1, normal)));

    private static IEnumerable<(int Row, int Column)> Pairs(int size) =>
        Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)));

    private static string Describe(string kind, Marginal[] marginals, double[,] matrix) =>
        $"{kind}([{string.Join(", ", marginals.Select(marginal => marginal.Description))}], "
        + $"[{NumberText.Join([.. Pairs(marginals.Length).Select(pair => matrix[pair.Row, pair.Column])])}])";

    private static Marginal[] Require(
        IEnumerable<IUnivariateDistribution> marginals,
        double[,] matrix,
        string parameter
    )
    {
        ArgumentNullException.ThrowIfNull(marginals);
        ArgumentNullException.ThrowIfNull(matrix, parameter);
        IUnivariateDistribution[] given = [.. marginals.Take(MaxLength + 1)];
        if (given.Length is 0 or > MaxLength)
        {
            throw new ArgumentException($"A copula needs from 1 to {MaxLength} marginals.", nameof(marginals));
        }

        RequireCorrelations(matrix, given.Length, parameter);
        return [.. given.Select((marginal, i) => Marginal.Require(marginal, $"The marginal at index {i}"))];
    }

    private static void RequireCorrelations(double[,] matrix, int size, string parameter)
    {
        (int rows, int columns) = (matrix.GetLength(0), matrix.GetLength(1));
        if (rows != size || columns != size)
        {
            throw new ArgumentException(
                $"The matrix is {rows} by {columns}, but there are {size} marginals.",
                parameter
            );
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double entry = matrix[i, j];
                if (!((i == j ? Math.Abs(entry - 1) : Math.Abs(entry) - 1) <= Covariance.Tolerance))
                {
                    throw new ArgumentException(
                        "Correlations lie from -1 to 1, with 1 on the diagonal, "
                            + Invariant($"but the entry [{i}, {j}] is {entry}."),
                        parameter
                    );
                }
            }
        }
    }
}
