using System.Numerics.Tensors;
using HpMlmc.Analysis;
using HpMlmc.Analysis.Fitted;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Fit;

/// <summary>The finished points of a group that polynomials are fitted to.</summary>
internal sealed class FitPoints : ISampleSet
{
    private readonly ValueRow[] _rows;
    private readonly LocatedSolves _solves;
    private readonly bool _givesMeans;
    private readonly Dictionary<(Type Sum, int Quantity), TermEstimate?> _terms = [];

    public FitPoints(LocatedSolves solves, SampleBlock block, Group group, bool givesMeans)
    {
        (_solves, _rows, _givesMeans) = (solves, solves.Rows, givesMeans);
        AsIndependent =
        [
            block.With(WeightedSums.Of([.. _rows.Select(row => (row.Fine, row.Coarse))], solves.Weights, group.Level > 0)),
        ];
    }

    private FitPoints(FitPoints points, Func<SampleBlock, SampleBlock> view)
    {
        (_solves, _givesMeans) = (points._solves, points._givesMeans);
        _rows = [.. points._rows.Select(row => row.WithoutCoarse())];
        AsIndependent = points.AsIndependent.Select(view);
    }

    public Extent Size => new(_rows.Length);

    public IEnumerable<SampleBlock> AsIndependent { get; }

    public bool IsCostly => true;

    /// <summary>
    /// The variance of a fitted mean, times its points squared, that an event between the points may add. However well
    /// a polynomial fits, one more point might have the rare square κ·σ².
    /// </summary>
    public static double RareValue(Scatter single) => TermSamples.LeastJumpChance * single.Tails * single.Variance;

    public ISampleSet WithoutCoarse(Func<SampleBlock, SampleBlock> view) => new FitPoints(this, view);

    public TermEstimate? Estimate(ITelescopingSum sum, GroupState group, Scatter single) =>
        _terms.TryGetValue((sum.GetType(), sum.Quantity), out var term)
            ? term
            : _terms[(sum.GetType(), sum.Quantity)] = _givesMeans && _rows.Length > Tuning.FewestFitted && sum.Integrand(group) is { } integrand
                ? Fit(integrand, sum.Space(group), single)
                : null;

    private TermEstimate? Fit(Integrand integrand, QuantitySpace space, Scatter single)
    {
        double[][] columns = Sketch.Of(_rows, space, integrand.Contribution);
        PolynomialMean Through(int count) => PolynomialMean.Of(new(_solves.Points.Select(Enumerable.Range(0, count)), _solves.Weights[..count], [.. columns.Select(column => column[..count])]));

        // How fast the error falls is judged against a fit to the points of the trial before.
        int before = (_rows.Length + Tuning.Growth - 1) / Tuning.Growth;
        var (fit, earlier) = (Through(_rows.Length), Through(before));
        double rate = Math.Log(earlier.Variance / fit.Variance) / Math.Log((double)_rows.Length / before);
        int freedom = _rows.Length - fit.Terms;
        if (freedom < 2 || !double.IsFinite(fit.Variance))
        {
            return null;
        }

        // Where the group's samples as a whole vary over twice as much as the points do, the points have missed events,
        // which count as noise.
        double missed = Math.Max(0, single.Variance - (2 * fit.Spread));
        double variance = fit.Variance + (missed * OrderedSum.Dot(fit.Weights, fit.Weights));

        // The best of several fits looks better than it is, as if it had a few points fewer.
        var error = new DesignError(Size, variance * (1 + ((double)Tuning.FewSamples / freedom)))
        {
            RareValue = RareValue(single),
            Residual = fit.Residual + missed,
            Rate = missed > fit.Residual || double.IsNaN(rate) ? null : rate,
        };
        var values = new Lazy<double[]>(() =>
            integrand.Term(contribution => Mean(fit.Weights, space.Length, contribution))
        );
        return new(() => [.. values.Value], error);
    }

    /// <summary>The sum of the contributions with weights that add up to 1.</summary>
    private double[] Mean(double[] weights, int length, Contribution contribution)
    {
        // The weights have both signs, so the first point is taken out of each to keep the rounding small.
        (double[] first, double[] values, double[] mean) = (new double[length], new double[length], new double[length]);
        contribution(_rows[0], first);
        for (int point = 1; point < _rows.Length; point++)
        {
            contribution(_rows[point], values);
            TensorPrimitives.Subtract(values, first, values);
            TensorPrimitives.MultiplyAdd<double>(values, weights[point], mean, mean);
        }

        TensorPrimitives.Add(mean, first, mean);
        return mean;
    }
}
