using System.Numerics.Tensors;
using HpMlmc.Analysis;
using HpMlmc.Analysis.Fitted;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Fit;

/// <summary>The finished points of a group that polynomials are fitted to.</summary>
internal sealed class FitPoints : ISampleSet
{
    /// <summary>A fit also takes up to so many ordinary samples. More are better used by their own design.</summary>
    public const int MostJoined = 128;

    // The weights of wide points leave them this share of the worth of random ones, whatever the number of inputs.
    private const double WorthOfWide = 0.5;

    private readonly LocatedSolves _solves;
    private readonly Study _study;
    private readonly Dictionary<(Type Sum, int Quantity), TermEstimate?> _terms = [];

    public FitPoints(Study study, Group group, SampleStream stream, SampleBlock block)
    {
        var solves = LocatedSolves.Of(study, group, [(stream, block)], []);
        (_study, _solves) = (study, solves);
        AsIndependent = [solves.Moments(block, group)];
    }

    private FitPoints(FitPoints points, Func<SampleBlock, SampleBlock> view)
    {
        (_solves, _study) = (points._solves, points._study);

        AsIndependent = points.AsIndependent.Select(view);
    }

    public Extent Size => new(_solves.Count);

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

    public LocatedSolves Located(GroupState group) =>
        group.Blocks.Count > 0
        && (group.Samples - _solves.Count <= Math.Max(_solves.Count, MostJoined) || _study.EarlierOf(group.Group).Any())
            ? group.Solves(_study)
            : _solves;

    private TermEstimate? Fit(Integrand integrand, QuantitySpace space, GroupState group, Scatter single)
    {
        var solves = Located(group);
        if (Math.Min(solves.Count - 1, solves.Counted) < Tuning.FewestFitted)
        {
            return null;
        }

        var rows = group.Group.Coarse is null ? [.. solves.Rows.Select(row => row.WithoutCoarse())] : solves.Rows;

        // Solves that were placed for a question are too few for a product. Each value of a factor needs its own
        // coefficients.
        var factors = _study.FitsQuestions && space.Length <= Sketch.MostColumns ? integrand.Factors : null;
        var fitted = factors is null ? solves : solves.ForVariances(_study.Space);
        double[][] columns = factors is var (left, right)
            ? [.. Columns(rows, space.Length, left), .. Columns(rows, space.Length, right)]
            : Sketch.Of(rows, space, integrand.Contribution);
        (Func<double[]> Values, FitError Error) Through(int[] points)
        {
            double[] Some(double[] all) => Array.ConvertAll(points, point => all[point]);
            var data = new FitData(
                fitted.Points.Select(points),
                Some(fitted.FitWeights),
                Array.ConvertAll(columns, Some)
            )
            {
                IsHasty = fitted.IsForTails,
                IsForMoment = true,
            };
            (double[] found, var error) = factors is null
                ? PolynomialMean.Of(data, Some(solves.Weights))
                : PolynomialCovariance.Of(data, Some(solves.Weights), space.Weights);
            return (
                () =>
                    factors is null
                        ? integrand.Term(contribution => Mean(rows, found, space.Length, contribution))
                        : found,
                error
            );
        }

        // How fast the error falls is judged against a fit to as few points as the trial before had.
        var (term, fit) = Through([.. Enumerable.Range(0, solves.Count)]);
        int[] fewer = solves.Thinned(Tuning.Growth);
        double rate = _study.FitsQuestions
            ? double.NaN
            : Math.Log(Through(fewer).Error.Variance / fit.Variance) / Math.Log((double)solves.Count / fewer.Length);
        int freedom = Math.Min(solves.Counted, solves.Count - fit.Terms);
        if (freedom < 2 || !double.IsFinite(fit.Variance))
        {
            return null;
        }

        // Where the group's samples as a whole vary over twice as much as the points do, the points have missed events,
        // which count as noise. The best of several fits looks better than it is, as if it had a few points fewer.
        double missed = Math.Max(0, single.Variance - (2 * fit.Spread));
        double effective = Math.Pow(solves.Weights.Sum(), 2) / OrderedSum.Dot(solves.Weights, solves.Weights);
        double variance = (fit.Variance + (missed / effective)) * (1 + ((double)Tuning.FewSamples / freedom));

        // The ordinary samples that it has taken are blended in once more, and must not count twice.
        double ordinary =
            solves == _solves || single.Variance == 0 ? 0 : (group.Samples - _solves.Count) / single.Variance;

        var error = new DesignError(Size, variance / (1 - Math.Min(Tuning.Trust, variance * ordinary)))
        {
            RareValue = RareValue(single),
            Given =
                solves == _solves && solves.InTails == 0
                    ? 0
                    : Math.Min(solves.Counted, effective / WorthOfWide) - _solves.Count,
            Residual = fit.Residual + missed,
            Rate = missed > fit.Residual || double.IsNaN(rate) ? null : rate,
        };
        var values = new Lazy<double[]>(term);
        return new(() => [.. values.Value], error);
    }

    private static double[][] Columns(ValueRow[] rows, int length, Contribution contribution)
    {
        double[][] values = [.. rows.Select(_ => new double[length])];
        for (int point = 0; point < rows.Length; point++)
        {
            contribution(rows[point], values[point]);
        }

        return [.. Enumerable.Range(0, length).Select(i => Array.ConvertAll(values, point => point[i]))];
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
