using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitting;

/// <summary>Writes what one point adds to each value of a statistic.</summary>
internal delegate void Contribution(FitRow point, Span<double> values);

/// <summary>The finished points of a level that polynomials are fitted to.</summary>
internal sealed class FitPoints
{
    // A fit's time grows with its points, and beyond so many quasi-Monte Carlo is about as good.
    private const int MostPoints = 8192;

    // The values at a level's points are kept, and take at most 128 MiB.
    private const int MostNumbers = 1 << 24;

    // How fast the error falls is judged against a fit to the first points, which are fewer by this factor.
    private const int Earlier = 3;

    private readonly double[] _weights;
    private readonly LeastSquares _all;
    private readonly LeastSquares _earlier;
    private readonly Dictionary<(string Sum, int Quantity), FittedTerm> _terms = [];

    public FitPoints(Study study, SampleStream stream, SampleBlock block)
    {
        int length = block.Correction.Length;
        FitRow[] rows = [.. block.Rows.Each(FitRow.Width(stream, length)).Select(row => new FitRow(row, length))];
        var polynomials = study.Polynomials;
        (double[] weights, double[][] terms) = (new double[rows.Length], new double[rows.Length][]);
        double[] scores = new double[polynomials.Dimension];
        for (int i = 0; i < rows.Length; i++)
        {
            FitDesign.Fill(study.Options.Seed, stream.Level, rows[i].Index, scores);
            (weights[i], terms[i]) = (FitDesign.Weight(scores), polynomials.At(scores));
        }

        (Rows, _weights, _all) = (rows, weights, new(polynomials, terms, weights));
        _earlier = new(polynomials, terms, weights[..((rows.Length + Earlier - 1) / Earlier)]);
    }

    private FitPoints(FitPoints points, IReadOnlyList<FitRow> rows) =>
        (Rows, _weights, _all, _earlier) = (rows, points._weights, points._all, points._earlier);

    public IReadOnlyList<FitRow> Rows { get; }

    /// <summary>
    /// The most points that a level's polynomial may be fitted to, which is 0 where it can have none.
    /// </summary>
    public static int Most(Study study, LevelLayout layout) =>
        study is { IsAutomatic: true, Model.Inputs.Dimension: > 0 and <= InputPolynomials.MostInputs }
        && layout.Length <= ValueSums.MostHeldValues
            ? Math.Min(MostPoints, MostNumbers / ((layout.Below is null ? 1 : 2) * layout.Length))
            : 0;

    /// <summary>The moments that as many ordinary samples would be expected to have.</summary>
    public HeldSums Moments(bool isPaired) =>
        WeightedSums.Of([.. Rows.Select(row => (row.Fine, row.Coarse))], _weights, isPaired);

    public FitPoints WithoutCoarse() => new(this, [.. Rows.Select(row => row.WithoutCoarse())]);

    /// <summary>The term of a named sum for a quantity, which is fitted only when it is first asked for.</summary>
    public FittedTerm Term(string sum, int quantity, Func<FittedTerm> fit) =>
        _terms.TryGetValue((sum, quantity), out var term) ? term : _terms[(sum, quantity)] = fit();

    /// <summary>Fits a statistic's contributions, and gives the weights of their mean and what its error is.</summary>
    public (double[] Weights, FitScatter Scatter) Fit(QuantitySpace space, Contribution contribution)
    {
        double[][] columns = Sketch.Of(Rows, space, contribution);
        var (fit, earlier) = (_all.Fit(columns), _earlier.Fit(columns));
        double rate = Math.Log(earlier.Variance / fit.Variance) / Math.Log((double)_all.Count / _earlier.Count);
        var scatter = new FitScatter(fit.Variance, fit.Residual, rate, _all.Count - fit.Terms)
        {
            Spread = fit.Spread,
            SquaredWeights = OrderedSum.Dot(fit.Weights, fit.Weights),
        };
        return (fit.Weights, scatter);
    }

    /// <summary>The sum of the contributions with weights that add up to 1.</summary>
    public double[] Mean(double[] weights, int length, Contribution contribution)
    {
        // The weights have both signs, so the first point is taken out of each to keep the rounding small.
        (double[] first, double[] values, double[] mean) = (new double[length], new double[length], new double[length]);
        contribution(Rows[0], first);
        for (int point = 1; point < Rows.Count; point++)
        {
            contribution(Rows[point], values);
            TensorPrimitives.Subtract(values, first, values);
            TensorPrimitives.MultiplyAdd<double>(values, weights[point], mean, mean);
        }

        TensorPrimitives.Add(mean, first, mean);
        return mean;
    }
}
