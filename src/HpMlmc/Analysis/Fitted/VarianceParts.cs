using System.Numerics.Tensors;
using HpMlmc.Analysis.Moments;
using HpMlmc.ErrorModel;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>
/// The shares of a quantity's variance that some classes of a model's terms have, as Sobol′ indices are.
/// </summary>
/// <remarks>
/// With r what the model g misses, a class has its variance in g, plus twice the mean of r times its part of g, plus
/// some share of the variance of r. Withheld solves give the second. The third is unknown, and counts as error.
/// </remarks>
internal sealed class VarianceParts
{
    // That unknown share is bounded. With this part of the bound as its error, even the bound is within the tolerance.
    private const double BoundShare = 0.7;

    // What the fit adds beyond the outermost solves counts as missed. It is summed in such steps.
    private const double FarStep = 0.1;

    private readonly QuantityModel _model;
    private readonly Func<Monomial, int[]> _classesOf;
    private readonly Dictionary<Monomial, int[]> _known = [];

    // The whole variance is one more class, after all others.
    private readonly int _whole;

    // The inner product of the whole model with that up to each level.
    private readonly double[][] _upTo;
    private readonly double[][][] _corrections;
    private readonly double[] _missed;
    private readonly List<(Monomial Term, double[] Values)> _first = [];

    public VarianceParts(QuantityModel model, int classes, Func<Monomial, int[]> classesOf)
    {
        (_model, _classesOf, _whole) = (model, classesOf, classes);
        _upTo = [.. model.Levels.Select(_ => new double[classes + 1])];
        _corrections = [.. model.Levels.Select(level => new double[level.Solves.Count][])];
        _missed = new double[model.Levels.Count];
        for (int place = 0; place < CrossFit.Places; place++)
        {
            Add(place);
        }

        _missed[0] = Math.Max(_missed[0], Disagreement(model.Levels[0]));
        _missed[0] += Extrapolated(model.Levels[0]);
    }

    /// <summary>The variance of the model and of what it misses.</summary>
    public double Variance => Corrected(_whole) + _missed.Sum();

    public Answer Share(int index, double valueSize)
    {
        double whole = Math.Max(Corrected(_whole), _missed.Sum());
        double share = Math.Clamp(Corrected(index) / whole, 0, 1);
        double[][] own =
        [
            .. _corrections.Select(level =>
                Array.ConvertAll(level, solve => (solve[index] - (share * solve[_whole])) / whole)
            ),
        ];

        // A share follows a small change of the model linearly. So its increments shrink as the corrections do, even
        // where those of the coarse levels are large.
        double UpTo(int level) =>
            2 * (_upTo[Math.Max(level, 0)][index] - (share * _upTo[Math.Max(level, 0)][_whole])) / whole;
        double[] sampled =
        [
            .. own.Select(
                (terms, level) =>
                    new Scatter(terms.Sum(term => term * term)).Expected(_model.Levels[level].Solves.Counted)
            ),
        ];
        double deviation = _missed.Sum(Math.Sqrt);
        double bound = BoundShare * Math.Max(share, 1 - share) * deviation * deviation / Variance;

        // One more solve of the base may be a rare value, with three times the usual square.
        double rare =
            TermSamples.LeastJumpChance * Math.Pow(Scatter.NormalKurtosis / _model.Levels[0].Solves.Counted, 2);
        double VarianceOf(double variance, int level) =>
            variance
            + (deviation > 0 ? bound * bound * Math.Sqrt(_missed[level]) / deviation : 0)
            + (level == 0 ? rare : 0);
        return new(
            share,
            [.. own.Select((terms, level) => UpTo(level) - UpTo(level - 1) + terms.Sum())],
            [.. sampled.Select(VarianceOf)]
        )
        {
            IncrementVariances = sampled,
            Rounding = rounding => VarianceSum.Shift(whole, rounding * valueSize) / whole,
        };
    }

    /// <summary>
    /// Fits to different solves are further from the truth than from their mean, also where no solve lies.
    /// </summary>
    private double Disagreement(LevelFit level)
    {
        double gain = _model.GainAbove(0, null);
        double Scatter(IEnumerable<double[]> found)
        {
            double[][] all =
            [
                .. found,
                .. Enumerable.Repeat(new double[level.Space.Length], CrossFit.Places - found.Count()),
            ];
            double[] mean = [.. all[0].Select((_, i) => all.Average(values => values[i]))];
            return all.Average(values =>
                Math.Pow(level.Space.Norm([.. values.Zip(mean, (own, usual) => own - usual)]), 2)
            );
        }

        return gain * gain * _first.GroupBy(one => one.Term, one => one.Values).Sum(Scatter);
    }

    /// <summary>The mean square by which each input's own effect goes on growing beyond its outermost solves.</summary>
    private double Extrapolated(LevelFit level)
    {
        var solved = level.Solves.Points;
        double Beyond(IGrouping<int, (Monomial Term, double[] Values)> effect, int side)
        {
            double edge = solved.Scores.Max(point => side * point[effect.Key]);
            double[] scores =
            [
                .. Enumerable
                    .Range(0, 2 + (int)Math.Max(0, (NormalPart.MostScore - edge) / FarStep))
                    .Select(i => edge + (i * FarStep)),
            ];
            var line = new PointTable(
                [solved.Families[effect.Key]],
                [.. scores.Select(score => new[] { side * score })]
            );
            double Square(int i)
            {
                double[] growth = new double[level.Space.Length];
                foreach ((var term, double[] values) in effect)
                {
                    double[] column = line.Column(0, term.Factors[0].Degree);
                    TensorPrimitives.MultiplyAdd<double>(
                        values,
                        (column[i] - column[0]) / CrossFit.Places,
                        growth,
                        growth
                    );
                }

                return Math.Pow(level.Space.Norm(growth), 2);
            }

            double[] squares = [.. scores.Select((_, i) => Square(i))];
            return scores
                .Skip(1)
                .Select((score, i) => (squares[i + 1] - squares[i]) * ScoreTable.Probability(-score))
                .Sum();
        }

        var effects = _first.Where(one => one.Term.Factors.Length == 1).GroupBy(one => one.Term.Factors[0].Input);
        return Math.Pow(_model.GainAbove(0, null), 2)
            * effects.Sum(effect => Math.Abs(Beyond(effect, 1)) + Math.Abs(Beyond(effect, -1)));
    }

    private double Corrected(int index) =>
        _upTo[^1][index] + _corrections.Sum(level => level.Sum(solve => solve[index]));

    private void Add(int place)
    {
        var levels = _model.Levels;
        var own = levels.Select(level => level.Coefficients(place)).ToArray();
        _first.AddRange(own[0]);
        OrderedDictionary<Monomial, double[]> sum = [];
        List<KeyValuePair<Monomial, double[]>[]> partial = [];
        for (int l = 0; l < levels.Count; l++)
        {
            _model.AddLevel(sum, l, place, own[l]);
            partial.Add([.. sum]);
        }

        double[] weights = [.. levels[^1].Space.Weights];
        foreach ((int l, var terms) in partial.Index())
        {
            foreach ((var term, double[] values) in terms)
            {
                double[] finest = new double[weights.Length];
                TensorPrimitives.Multiply<double>(_model.Carry(values, l, place: null), weights, finest);
                Spread(term, OrderedSum.Dot(finest, sum[term]) / CrossFit.Places, _upTo[l]);
            }
        }

        foreach ((int l, var level) in levels.Index())
        {
            int[] withheld = [.. CrossFit.Withheld(place, level.Solves.Count)];
            var points = level.Solves.Points.Select(withheld);
            double[][] terms = [.. sum.Keys.Select(points.At)];
            foreach ((int i, double[] miss) in level.MissesIn(place, own[l]).Index())
            {
                (double[] carried, double weight) = (_model.Carry(miss, l, place), level.Solves.Weights[withheld[i]]);
                _missed[l] += level.Swing * weight * Math.Pow(levels[^1].Space.Norm(carried), 2);
                TensorPrimitives.Multiply<double>(carried, weights, carried);
                double[] parts = _corrections[l][withheld[i]] = new double[_whole + 1];
                foreach ((int j, var (term, values)) in sum.Index())
                {
                    Spread(term, 2 * weight * terms[j][i] * OrderedSum.Dot(values, carried), parts);
                }
            }
        }
    }

    private void Spread(Monomial term, double amount, double[] classes)
    {
        foreach (
            int index in _known.GetValueOrDefault(term)
                ?? (_known[term] = term.Factors.Length == 0 ? [] : [.. _classesOf(term), _whole])
        )
        {
            classes[index] += amount;
        }
    }
}
