using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>Fits polynomials of ever more terms to values at some weighted points, and picks the best.</summary>
/// <remarks>
/// The terms are made orthonormal on the points one after another, by Gram and Schmidt. A further term then only adds
/// to the fit before it, and every fit's leave-one-out residuals are at hand. All vectors hold one entry for each
/// point, times the root of its weight. It is not thread-safe.
/// </remarks>
internal sealed class LeastSquares
{
    // With fewer points for each term, leaving one out would tell too little of the error.
    private const int PointsPerTerm = 2;

    // An even function gains nothing from the odd degrees, so the search goes on through so many groups with no gain.
    private const int Patience = 5;

    // A term depends on the earlier ones if less than this share of its length is left once they are taken out.
    private const double Dependent = 1e-7;

    private readonly InputPolynomials _polynomials;
    private readonly IReadOnlyList<double[]> _terms;
    private readonly double[] _roots;
    private readonly List<(double[] Values, double Mean)> _basis = [];

    /// <param name="polynomials">The terms to choose from.</param>
    /// <param name="terms">Those terms at each point.</param>
    /// <param name="weights">The weight of each point.</param>
    public LeastSquares(InputPolynomials polynomials, IReadOnlyList<double[]> terms, IReadOnlyList<double> weights)
    {
        double total = weights.Sum();
        (_polynomials, _terms, _roots) = (polynomials, terms, [.. weights.Select(weight => Math.Sqrt(weight / total))]);
    }

    public int Count => _roots.Length;

    /// <summary>The fit whose mean is surest.</summary>
    /// <param name="columns">
    /// For each of several values, its size at every point. Their errors add up. Further entries are ignored.
    /// </param>
    public PolynomialFit Fit(IEnumerable<double[]> columns)
    {
        double[][] residuals = [.. columns.Select(column => _roots.Zip(column, (root, y) => root * y).ToArray())];
        (double[] weights, double[] leverages) = (new double[Count], new double[Count]);
        PolynomialFit? best = null;
        (int terms, int idle) = (0, 0);
        foreach (int end in _polynomials.GroupEnds.TakeWhile(end => end == 1 || end * PointsPerTerm <= Count))
        {
            for (; terms < end && Orthonormal(terms) is var (values, mean); terms++)
            {
                AddTo(weights, mean, values);
                TensorPrimitives.MultiplyAdd<double>(values, values, leverages, leverages);
                Array.ForEach(residuals, residual => AddTo(residual, -OrderedSum.Dot(values, residual), values));
            }

            var fit = Judge(residuals, weights, leverages, terms, best?.Spread);
            (best, idle) = best is null || fit.Variance < best.Variance ? (fit, 0) : (best, idle + 1);
            if (terms < end || idle == Patience)
            {
                break;
            }
        }

        return best!;
    }

    private static void AddTo(double[] sum, double factor, double[] values) =>
        TensorPrimitives.MultiplyAdd<double>(values, factor, sum, sum);

    private PolynomialFit Judge(double[][] residuals, double[] weights, double[] leverages, int terms, double? spread)
    {
        double[] squares = new double[Count];
        Array.ForEach(residuals, residual =>
            TensorPrimitives.MultiplyAdd<double>(residual, residual, squares, squares)
        );

        // A point of leverage h is missed by 1/(1 − h) times its residual once it is left out.
        (double variance, double missed) = (0, 0);
        for (int i = 0; i < Count; i++)
        {
            double square = squares[i] / Math.Pow(Math.Max(1 - leverages[i], Dependent), 2);
            (variance, missed) = (variance + (weights[i] * weights[i] * square), missed + square);
        }

        double[] ofValues = [.. weights.Zip(_roots, (weight, root) => weight * root)];
        return new(ofValues, variance, missed, terms, spread ?? missed);
    }

    /// <summary>A term made orthonormal to those before it, with its true mean, or null if they span it.</summary>
    private (double[] Values, double Mean)? Orthonormal(int term)
    {
        if (term == _basis.Count)
        {
            double[] values = [.. _roots.Select((root, point) => root * _terms[point][term])];
            (double mean, double square) = (term == 0 ? 1 : 0, OrderedSum.Dot(values, values));
            foreach (var earlier in _basis)
            {
                double overlap = OrderedSum.Dot(earlier.Values, values);
                AddTo(values, -overlap, earlier.Values);
                mean -= overlap * earlier.Mean;
            }

            double length = Math.Sqrt(OrderedSum.Dot(values, values));
            if (!(length > Dependent * Math.Sqrt(square)))
            {
                return null;
            }

            TensorPrimitives.Divide<double>(values, length, values);
            _basis.Add((values, mean / length));
        }

        return _basis[term];
    }
}
