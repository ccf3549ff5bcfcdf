using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>A least-squares fit that grows term by term, and that some points are withheld from.</summary>
/// <remarks>
/// Each term is made orthonormal to those before it, by Gram and Schmidt, so it only adds to the fit. A vector has one
/// entry for each point, times the root of its weight, and the withheld points come last. They are in no inner product,
/// but follow every step.
/// </remarks>
internal sealed class FoldFit
{
    // A term depends on the earlier ones if less than this share of its square is left once they are taken out.
    private const double Dependent = 1e-12;

    // Where the terms explain the companion too, its slope means nothing. This share of its square then holds it at 0.
    private const double Ridge = 1e-3;

    // A term may be so many times as large over all inputs as at the points before it is suspected of swinging, and
    // this share of any more counts.
    private const double UsualInflation = 8;
    private const double SwingShare = 0.25;

    private readonly int[] _order;
    private readonly double[][] _values;
    private readonly double[][] _companions;
    private readonly List<Candidate> _basis = [];
    private readonly List<(double Slope, double Loss, double Swing)> _steps = [];

    // Each orthonormal vector as a sum of the terms so far. It is null if swings do not matter.
    private readonly List<double[]>? _sums;
    private double _ridge;

    /// <param name="data">What to fit.</param>
    /// <param name="isWithheld">Tells the points that the fit must not see.</param>
    public FoldFit(FitData data, Func<int, bool> isWithheld)
    {
        var all = Enumerable.Range(0, data.Points.Count).ToLookup(isWithheld);
        (_order, Seen) = ([.. all[false], .. all[true]], all[false].Count());
        Points = data.Points.Select(_order);
        Roots = Array.ConvertAll(_order, point => Math.Sqrt(data.Weights[point]));
        double[] Weighted(double[] column)
        {
            double[] weighted = Array.ConvertAll(_order, point => column[point]);
            TensorPrimitives.Multiply<double>(weighted, Roots, weighted);
            return weighted;
        }

        (_values, _companions) = (Array.ConvertAll(data.Values, Weighted), Array.ConvertAll(data.Companions, Weighted));
        _sums = data.MaySwing ? null : [];
        Add(Prepare(Monomial.Constant));
    }

    public PointTable Points { get; }

    public double[] Roots { get; }

    /// <summary>How many points the fit sees.</summary>
    public int Seen { get; }

    public IEnumerable<int> Withheld => _order.Skip(Seen);

    public int Count => _basis.Count;

    /// <summary>The sum of the squares that the fit leaves at the points which it sees.</summary>
    public double Rest { get; private set; }

    public IEnumerable<Monomial> Terms => _basis.Select(term => term.Term);

    /// <summary>
    /// The factor of the companion in the fit of so many terms. With none, only a constant is fitted.
    /// </summary>
    public double Slope(int terms) => terms == 0 ? 0 : _steps[Math.Min(terms, Count) - 1].Slope;

    /// <summary>The weighted squares by which that fit misses the withheld points, times its swing.</summary>
    public double Loss(int terms) => terms == 0 ? ConstantLoss : Swing(terms) * _steps[Math.Min(terms, Count) - 1].Loss;

    /// <summary>
    /// How many times more that fit may miss over all inputs than at the points. A sum of terms that is small at the
    /// points can be huge beyond the outermost, where no withheld point would notice.
    /// </summary>
    public double Swing(int terms) => terms == 0 ? 1 : _steps[Math.Min(terms, Count) - 1].Swing;

    /// <summary>Whether a term with some gain would add more to the swing than it takes from the misses.</summary>
    public bool Swings(Candidate candidate, double gain) =>
        SwingWith(SumOf(candidate)) * (Rest - gain) > Swing(Count) * Rest;

    private double ConstantLoss { get; set; }

    private (double Values, double Mixed, double Companions) Squares { get; set; }

    /// <summary>What is left of the few columns that have the most left.</summary>
    public double[][] Residuals(int most) =>
        [
            .. _values
                .Select((_, column) => Residual(column, Slope(Count)))
                .OrderByDescending(rest => Dot(rest, rest))
                .Take(most),
        ];

    public double Dot(double[] left, double[] right) => OrderedSum.Dot(left.AsSpan(0, Seen), right);

    /// <summary>A term with all of the fit so far taken out.</summary>
    public Candidate Prepare(Monomial term)
    {
        double[] vector = [.. Roots];
        Points.Multiply(term, vector);
        return new(term, vector, Dot(vector, vector));
    }

    /// <summary>By how much a term would lower <see cref="Rest"/>, or −1 if the earlier terms span it.</summary>
    public double Gain(Candidate candidate)
    {
        double square = CatchUp(candidate);
        if (!(square > Dependent * candidate.Square))
        {
            return -1;
        }

        var (values, mixed, companions) = Squares;
        for (int column = 0; column < _values.Length; column++)
        {
            double own = Dot(candidate.Vector, _values[column]);
            double other = _companions.Length > 0 ? Dot(candidate.Vector, _companions[column]) : 0;
            (values, mixed, companions) = (
                values - (own * own / square),
                mixed - (own * other / square),
                companions - (other * other / square)
            );
        }

        return Math.Max(0, Rest - values + (SlopeOf(values, mixed, companions) * mixed));
    }

    public void Add(Candidate candidate)
    {
        double length = Math.Sqrt(CatchUp(candidate));
        double[] sum = SumOf(candidate);
        double swing = SwingWith(sum);
        _sums?.Add(sum);
        TensorPrimitives.Multiply(candidate.Vector, 1 / length, candidate.Vector);
        candidate.Overlaps.Add(length);
        _basis.Add(candidate);
        foreach (double[] column in _values.Concat(_companions))
        {
            TensorPrimitives.MultiplyAdd<double>(candidate.Vector, -Dot(candidate.Vector, column), column, column);
        }

        double values = _values.Sum(column => Dot(column, column));
        Squares = (values, _companions.Zip(_values, Dot).Sum(), _companions.Sum(column => Dot(column, column)));
        if (Count == 1)
        {
            (_ridge, ConstantLoss) = (Ridge * Squares.Companions, LossWith(0));
        }

        double slope = SlopeOf(values, Squares.Mixed, Squares.Companions);
        Rest = Math.Max(0, values - (slope * Squares.Mixed));
        _steps.Add((slope, LossWith(slope), swing));
    }

    /// <summary>For each of the first terms, the weight of every point's value in its coefficient.</summary>
    public double[][] Projector(int terms)
    {
        double[][] rows = [.. _basis.Take(Math.Max(terms, 1)).Select(term => term.Vector[..Seen])];
        for (int j = rows.Length - 1; j >= 0; j--)
        {
            var overlaps = _basis[j].Overlaps;
            TensorPrimitives.Multiply(rows[j], 1 / overlaps[j], rows[j]);
            for (int i = 0; i < j; i++)
            {
                TensorPrimitives.MultiplyAdd<double>(rows[j], -overlaps[i], rows[i], rows[i]);
            }
        }

        return Array.ConvertAll(rows, row =>
        {
            double[] weights = new double[_order.Length];
            for (int i = 0; i < Seen; i++)
            {
                weights[_order[i]] = row[i] * Roots[i];
            }

            return weights;
        });
    }

    /// <summary>The coefficients of the terms in a candidate's vector, at length 1. It must have caught up.</summary>
    private double[] SumOf(Candidate candidate)
    {
        if (_sums is null)
        {
            return [];
        }

        double[] sum = [.. new double[Count], 1];
        foreach ((int j, double[] earlier) in _sums.Index())
        {
            TensorPrimitives.MultiplyAdd(earlier, -candidate.Overlaps[j], sum.AsSpan(0, j + 1), sum.AsSpan(0, j + 1));
        }

        TensorPrimitives.Divide(sum, Math.Sqrt(Dot(candidate.Vector, candidate.Vector)), sum);
        return sum;
    }

    // The terms are orthonormal over all inputs, so a sum's mean square there is that of its coefficients.
    private double SwingWith(double[] sum) =>
        Math.Max(Swing(Count), 1 + (SwingShare * ((OrderedSum.Dot(sum, sum) * Dot(Roots, Roots)) - UsualInflation)));

    private double[] Residual(int column, double slope)
    {
        double[] rest = [.. _values[column]];
        if (slope != 0)
        {
            TensorPrimitives.MultiplyAdd<double>(_companions[column], -slope, rest, rest);
        }

        return rest;
    }

    private double LossWith(double slope)
    {
        double loss = 0;
        for (int column = 0; column < _values.Length; column++)
        {
            for (int i = Seen; i < _order.Length; i++)
            {
                double miss = _values[column][i] - (slope == 0 ? 0 : slope * _companions[column][i]);
                loss += miss * miss;
            }
        }

        return loss;
    }

    // The slope shrinks to 0 where it explains no more than any one further term would by chance.
    private double SlopeOf(double values, double mixed, double companions)
    {
        double explained = mixed * mixed / (companions + _ridge);
        double chance = Math.Max(0, values - explained) / Math.Max(1, Seen - Count - 1);
        return explained > chance && Seen > Count + 1 ? (1 - (chance / explained)) * explained / mixed : 0;
    }

    /// <summary>Takes the terms that were added since out of a candidate, and gives the square that is left.</summary>
    private double CatchUp(Candidate candidate)
    {
        for (int j = candidate.Overlaps.Count; j < Count; j++)
        {
            candidate.Overlaps.Add(Dot(_basis[j].Vector, candidate.Vector));
            TensorPrimitives.MultiplyAdd<double>(
                _basis[j].Vector,
                -candidate.Overlaps[j],
                candidate.Vector,
                candidate.Vector
            );
        }

        return Dot(candidate.Vector, candidate.Vector);
    }

    /// <summary>A term, what is left of it at the points, and its square there before anything was taken out.</summary>
    internal sealed record Candidate(Monomial Term, double[] Vector, double Square)
    {
        public List<double> Overlaps { get; } = [];
    }
}
