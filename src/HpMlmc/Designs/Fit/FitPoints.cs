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
    private readonly Study _study;
    private readonly Dictionary<(Type Sum, int Quantity), TermEstimate?> _terms = [];

    public FitPoints(Study study, Group group, SampleStream stream, SampleBlock block)
    {
        var solves = LocatedSolves.Of(study, group, [(stream, block)]);
        (_study, _solves, _rows) = (study, solves, solves.Rows);
        AsIndependent =
        [
            block.With(
                WeightedSums.Of([.. _rows.Select(row => (row.Fine, row.Coarse))], solves.Weights, group.Level > 0)
            ),
        ];
    }

    private FitPoints(FitPoints points, Func<SampleBlock, SampleBlock> view)
    {
        (_solves, _study) = (points._solves, points._study);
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
            : _terms[(sum.GetType(), sum.Quantity)] =
                _study.IsAutomatic && sum.Integrand(group) is { } integrand
                    ? Fit(integrand, sum.Space(group), group, single)
                    : null;

    private TermEstimate? Fit(Integrand integrand, QuantitySpace space, GroupState group, Scatter single)
    {
        // Points that were placed in a tail say little of the rest, so the few ordinary samples then join them.
        bool isJoined = _study.FitsQuestions && group.Samples <= 2 * _rows.Length;
        var (solves, rows) = isJoined ? (group.Solves(_study), group.Solves(_study).Rows) : (_solves, _rows);
        if (rows.Length <= Tuning.FewestFitted)
        {
            return null;
        }

        double[][] columns = Sketch.Of(rows, space, integrand.Contribution);
        PolynomialMean Through(int count) =>
            PolynomialMean.Of(
                new(
                    solves.Points.Select(Enumerable.Range(0, count)),
                    solves.FitWeights[..count],
                    [.. columns.Select(column => column[..count])]
                ),
                solves.Weights[..count]
            );

        // How fast the error falls is judged against a fit to the points of the trial before.
        int before = (rows.Length + Tuning.Growth - 1) / Tuning.Growth;
        var fit = Through(rows.Length);
        double rate = isJoined
            ? double.NaN
            : Math.Log(Through(before).Variance / fit.Variance) / Math.Log((double)rows.Length / before);
        int freedom = rows.Length - fit.Terms;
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
            RareValue =
                RareValue(single)
                * (
                    solves.InTails > 0
                        ? Math.Pow(
                            _rows.Length
                                * OrderedSum.Dot(solves.Weights, solves.Weights)
                                / Math.Pow(solves.Weights.Sum(), 2),
                            2
                        )
                        : 1
                ),
            Residual = fit.Residual + missed,
            Rate = missed > fit.Residual || double.IsNaN(rate) ? null : rate,
        };
        var values = new Lazy<double[]>(() =>
            integrand.Term(contribution => Mean(rows, fit.Weights, space.Length, contribution))
        );
        return new(() => [.. values.Value], error);
    }

    /// <summary>The sum of the contributions with weights that add up to 1.</summary>
    private static double[] Mean(ValueRow[] rows, double[] weights, int length, Contribution contribution)
    {
        // The weights have both signs, so the first point is taken out of each to keep the rounding small.
        (double[] first, double[] values, double[] mean) = (new double[length], new double[length], new double[length]);
        contribution(rows[0], first);
        for (int point = 1; point < rows.Length; point++)
        {
            contribution(rows[point], values);
            TensorPrimitives.Subtract(values, first, values);
            TensorPrimitives.MultiplyAdd<double>(values, weights[point], mean, mean);
        }

        TensorPrimitives.Add(mean, first, mean);
        return mean;
    }
}
