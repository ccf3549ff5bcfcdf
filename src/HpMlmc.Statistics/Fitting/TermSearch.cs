using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>Chooses a fit's next terms among the neighbours of those that it has.</summary>
/// <remarks>
/// This is orthogonal matching pursuit. Among many terms one fits noise by chance, so each must gain as much as it
/// takes to name it among its kind. Simple terms therefore come first.
/// </remarks>
internal sealed class TermSearch(FoldFit fit, IReadOnlyCollection<Monomial> likely)
{
    // With up to so many inputs, every product of two is tried even if neither matters alone.
    private const int MostPairedInputs = 24;

    // So many inputs are suspected of acting together, if the residual's size follows them by so many standard errors.
    private const int MostSuspects = 4;
    private const double Suspicion = 2.5;

    // An even function gains nothing from the odd degrees, and a wave little from the first few.
    private const int Stride = 2;
    private const int FirstDegrees = 4;

    // A field's few largest residuals speak for all its values when terms are sifted.
    private const int SiftedColumns = 3;

    // A round sifts at most about so many products, which takes a few hundredths of a second.
    private const double MostProducts = 6e7;

    // A round weighs so many terms beyond twice those that it adds.
    private const int Spares = 12;

    private readonly HashSet<Monomial> _likely = [.. likely];
    private readonly double[] _prices =
    [
        .. Enumerable
            .Range(0, OrthogonalFamily.MostDegree + 1)
            .Select(degree => 2 * Math.Log(fit.Points.Families.Count * degree)),
    ];
    private readonly HashSet<Monomial> _used = [.. fit.Terms];
    private readonly Dictionary<(int, int), double> _meanSquares = [];

    private int Inputs => fit.Points.Families.Count;

    private double Noise => fit.Rest / fit.Seen;

    /// <summary>Adds terms until the fit has so many, or none of those at hand is left.</summary>
    public void Grow(int terms)
    {
        if (!(fit.Rest > 0) || terms <= fit.Count)
        {
            return;
        }

        List<(FoldFit.Candidate Candidate, double Price)> open =
        [
            .. Sift((2 * (terms - fit.Count)) + Spares).Select(term => (fit.Prepare(term), Price(term))),
        ];
        while (fit.Count < terms && fit.Rest > 0 && open.Count > 0)
        {
            (int best, double most, double gained) = (0, double.NegativeInfinity, 0);
            for (int i = 0; i < open.Count; i++)
            {
                // A term that the others span comes first, to be dropped for good.
                double gain = fit.Gain(open[i].Candidate);
                double worth = gain < 0 ? double.PositiveInfinity : (gain / Noise) - open[i].Price;
                (best, most, gained) = worth > most ? (i, worth, gain) : (best, most, gained);
            }

            var chosen = open[best].Candidate;
            open.RemoveAt(best);
            if (gained < 0)
            {
                _used.Add(chosen.Term);
                open.RemoveAll(one => fit.Gain(one.Candidate) < 0 && _used.Add(one.Candidate.Term));
            }
            else if (!fit.Swings(chosen, gained))
            {
                fit.Add(chosen);
                _used.Add(chosen.Term);
            }
        }
    }

    /// <summary>Twice the logarithm of the number of terms that are as simple.</summary>
    private double Price(Monomial term)
    {
        double price = 0;
        foreach (var factor in term.Factors)
        {
            price += Price(factor.Degree);
        }

        return _likely.Contains(term) ? price / 2 : price;
    }

    private double Price(int degree) => _prices[degree];

    /// <summary>The terms that go best with the residuals, if the overlap with the earlier terms is ignored.</summary>
    private Monomial[] Sift(int count)
    {
        double[][] residuals = fit.Residuals(SiftedColumns);
        double noise = residuals.Sum(rest => fit.Dot(rest, rest)) / fit.Seen;
        PriorityQueue<Monomial, double> best = new();
        HashSet<Monomial> offered = [];
        double Least() =>
            best.Count < count || !best.TryPeek(out _, out double least) ? double.NegativeInfinity : least;
        void Offer(Monomial term, double worth)
        {
            if (worth > Least() && !_used.Contains(term) && offered.Add(term))
            {
                best.Enqueue(term, worth);
                _ = best.Count > count ? best.Dequeue() : null;
            }
        }

        double[] column = new double[fit.Seen];
        double Fill(Monomial term)
        {
            fit.Roots.AsSpan(0, fit.Seen).CopyTo(column);
            fit.Points.Multiply(term, column);
            return fit.Dot(column, column);
        }

        double[][] moved = [.. residuals.Select(_ => new double[fit.Seen])];
        Monomial[] parents =
        [
            .. fit
                .Terms.Concat(Seeds(residuals[0]))
                .Distinct()
                .Take(1 + (int)(MostProducts / Stride / Inputs / fit.Seen / moved.Length)),
        ];
        foreach (
            var term in parents.SelectMany(OtherDegrees).Concat(likely).Where(term => !_used.Contains(term)).Distinct()
        )
        {
            double square = Fill(term);
            Offer(term, (Explained(residuals, column) / square / noise) - Price(term));
        }

        foreach (var parent in parents)
        {
            (double square, double price) = (Fill(parent), Price(parent));
            for (int i = 0; i < moved.Length; i++)
            {
                TensorPrimitives.Multiply(column, residuals[i].AsSpan(0, fit.Seen), moved[i]);
            }

            for (int input = 0; input < Inputs; input++)
            {
                int most =
                    parent.DegreeOf(input) > 0 ? 0
                    : parent.Factors.Length > 0 ? Stride
                    : FirstDegrees;
                for (int degree = Math.Min(most, fit.Points.MostDegree(input)); degree > 0; degree--)
                {
                    double gain =
                        Explained(moved, fit.Points.Column(input, degree)) / square / MeanSquare(input, degree);
                    if ((gain / noise) - price - Price(degree) is var worth && worth > Least())
                    {
                        Offer(parent.With(input, degree), worth);
                    }
                }
            }
        }

        return [.. best.UnorderedItems.Select(item => item.Element)];
    }

    private double Explained(double[][] residuals, double[] column)
    {
        double sum = 0;
        foreach (double[] rest in residuals)
        {
            double product = fit.Dot(rest, column);
            sum += product * product;
        }

        return sum;
    }

    /// <summary>
    /// Products that may be worth extending although they gain nothing alone. Inputs that act only together show by the
    /// size of the residual, which grows towards their ends.
    /// </summary>
    private IEnumerable<Monomial> Seeds(double[] residual)
    {
        int[] inputs = [.. Enumerable.Range(0, Inputs).Where(input => fit.Points.MostDegree(input) > 0)];
        double[] sizes = new double[fit.Seen];
        TensorPrimitives.Abs(residual.AsSpan(0, fit.Seen), sizes);
        var roots = fit.Roots.AsSpan(0, fit.Seen);
        TensorPrimitives.MultiplyAdd(roots, -OrderedSum.Dot(sizes, roots) / OrderedSum.Dot(roots, roots), sizes, sizes);
        TensorPrimitives.Multiply(sizes, roots, sizes);
        double noise = Math.Sqrt(fit.Dot(sizes, sizes));
        double Sign(int input) =>
            Math.Abs(fit.Dot(sizes, fit.Points.Column(input, Math.Min(2, fit.Points.MostDegree(input))))) / noise;
        int[] suspects = [.. inputs.Where(input => Sign(input) > Suspicion).OrderByDescending(Sign).Take(MostSuspects)];
        Monomial Of(int input) => Monomial.Constant.With(input, 1);
        return
        [
            .. (Inputs <= MostPairedInputs ? inputs : suspects).Select(Of),
            .. suspects.SelectMany((first, i) => suspects.Skip(i + 1).Select(second => Of(first).With(second, 1))),
        ];
    }

    private IEnumerable<Monomial> OtherDegrees(Monomial parent) =>
        from factor in parent.Factors
        from degree in Enumerable.Range(factor.Degree - Stride, (2 * Stride) + 1)
        where degree >= 0 && degree != factor.Degree && degree <= fit.Points.MostDegree(factor.Input)
        select parent.With(factor.Input, degree);

    private double MeanSquare(int input, int degree)
    {
        if (!_meanSquares.TryGetValue((input, degree), out double square))
        {
            double[] column = new double[fit.Points.Count];
            TensorPrimitives.Multiply<double>(fit.Roots, fit.Points.Column(input, degree), column);
            _meanSquares[(input, degree)] = square = fit.Dot(column, column) / fit.Dot(fit.Roots, fit.Roots);
        }

        return square;
    }
}
