using System.Numerics.Tensors;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A level's values as a multiple of those of the level below, plus a polynomial in the inputs.</summary>
/// <remarks>There is one fit in each place of a <see cref="CrossFit"/>, and each solve is withheld from one.</remarks>
internal sealed class LevelFit
{
    // Bumps often do better on a trend of a few terms, which does not swing about a kink.
    private const int SimpleTerms = 8;

    private readonly (int Offset, int Length) _at;
    private readonly double _weight;
    private readonly FitData _data;
    private readonly double[] _slopes;
    private readonly CrossFit.Fold[]? _ofField;

    /// <summary>The likely terms are those of the level below. The group must have two solves.</summary>
    public LevelFit(
        Study study,
        GroupState group,
        LocatedSolves solves,
        int quantity,
        IReadOnlyCollection<Monomial> likely
    )
    {
        (Group, Solves, Space) = (group, solves, group.Layout.Spaces[quantity]);
        (_at, _weight) = (
            (group.Layout.Offset(quantity), Space.Length),
            study.Frozen.WeightsOf(group.Group)?[quantity] ?? 1
        );
        _data = new FitData(
            Solves.Points,
            Solves.FitWeights,
            Sketch.Of(Solves.Rows, Space, (row, values) => Rest(row, 0, values))
        )
        {
            Companions = group.Group.Coarse is null
                ? []
                : Sketch.Of(Solves.Rows, Space, (row, values) => Coarse(row).CopyTo(values)),
            Likely = likely,
            IsHasty = Solves.IsForTails,
        };
        IsCounted =
            group.Group.Coarse is not null
            && Space.Length == 1
            && Solves.Rows.DistinctBy(row => row.Fine.Span[_at.Offset]).Count() <= 2;
        var folds = IsCounted ? CrossFit.Of(_data, mostTerms: 0) : CrossFit.Of(_data);
        _slopes = [.. folds.Select(fold => fold.Slope)];
        Swing = folds.Average(fold => fold.Swing);
        Terms = [.. folds.SelectMany(fold => fold.Terms).Distinct()];
        if (Space.Length > 1)
        {
            _ofField = folds;
            return;
        }

        Fine = [.. Solves.Rows.Select(row => row.Fine.Span[_at.Offset])];
        Adopt([.. Through(folds, Rests).Select(trend => new Surface(trend))]);
    }

    public GroupState Group { get; }

    public LocatedSolves Solves { get; }

    public QuantitySpace Space { get; }

    /// <summary>Whether it corrects an output that is only pass or fail. A fit would blur the two values.</summary>
    public bool IsCounted { get; }

    /// <inheritdoc cref="FoldFit.Swing"/>
    public double Swing { get; }

    /// <summary>The terms that any of the fits has.</summary>
    public Monomial[] Terms { get; }

    /// <summary>What is added to the level below in each place, for a quantity of one value.</summary>
    public Surface[] Added { get; private set; } = [];

    /// <summary>The mean of those.</summary>
    public Surface Average { get; private set; } = new(Polynomial.Zero);

    /// <summary>Its value in each solve.</summary>
    public double[] Fine { get; } = [];

    /// <summary>The most by which a solve differs from the level below.</summary>
    public double LargestCorrection => Solves.Rows.Max(row => Math.Abs(Rest(row, slope: 0)));

    /// <summary>By how much its value exceeds the fit from which the solve was withheld.</summary>
    public double[] Misses { get; private set; } = [];

    /// <summary>Evaluates a function of each place at the solves that are withheld there.</summary>
    public static double[] AtSolves(LocatedSolves solves, Func<int, PointTable, double[]> function)
    {
        double[] values = new double[solves.Count];
        for (int place = 0; place < CrossFit.Places; place++)
        {
            int[] withheld = [.. CrossFit.Withheld(place, solves.Count)];
            double[] own = function(place, solves.Points.Select(withheld));
            for (int i = 0; i < own.Length; i++)
            {
                values[withheld[i]] = own[i];
            }
        }

        return values;
    }

    /// <summary>The multiple of the level below in a place, or on average.</summary>
    public double Gain(int? place) =>
        Group.Group.Coarse is null ? 0 : _weight * (1 + (place is { } own ? _slopes[own] : _slopes.Average()));

    /// <summary>The best of this fit and of some with bumps or a warp.</summary>
    /// <param name="local">Offers the bumps.</param>
    /// <param name="warp">A warp to try, on a level that is solved alone.</param>
    /// <param name="loss">Judges the misses at the solves.</param>
    public LevelFit Refined(LocalFit local, Warp? warp, Func<double[], double> loss)
    {
        IEnumerable<Surface[]> Offers(Polynomial[] trends, FitData data, Func<int, double[]> values) =>
            local.Offers(
                [
                    trends,
                    Through(
                        CrossFit.Of(data, mostTerms: Math.Min(SimpleTerms, Solves.Points.Families.Count + 1)),
                        values
                    ),
                ],
                values
            );
        var offers = Offers(
            [.. Added.Select(surface => surface.Trend)],
            _data with
            {
                Companions = [],
                Values = [Rests(0)],
            },
            Rests
        );
        if (warp is not null)
        {
            double[] values = Array.ConvertAll(Fine, warp.Of);
            var data = _data with { Values = [values] };
            var trends = Through(CrossFit.Of(data), _ => values);
            var warped = Offers(trends, data, _ => values).Prepend([.. trends.Select(trend => new Surface(trend))]);
            offers = offers.Concat(
                warped.Select(offer => Array.ConvertAll(offer, surface => surface with { Warp = warp }))
            );
        }

        // The best of many looks better than it is, so the plain polynomial stays unless it is clearly beaten.
        var best = offers.Select(offer => ((LevelFit)MemberwiseClone()).Adopt(offer)).MinBy(fit => loss(fit.Misses))!;
        return loss(best.Misses) < Tuning.Gain * loss(Misses) ? best : this;
    }

    /// <summary>The polynomial in a place, with a coefficient for each of the quantity's values.</summary>
    public (Monomial Term, double[] Values)[] Coefficients(int place)
    {
        if (_ofField?[place] is not { } fold)
        {
            return
            [
                .. Added[place]
                    .Trend.Terms.Zip(Added[place].Trend.Coefficients, (term, value) => (term, new[] { value })),
            ];
        }

        (double[] first, double[] values) = (new double[Space.Length], new double[Space.Length]);
        Rest(Solves.Rows[0], fold.Slope, first);
        double[][] sums = [.. fold.Terms.Select((_, term) => term == 0 ? [.. first] : new double[Space.Length])];
        for (int point = 1; point < Solves.Count; point++)
        {
            Rest(Solves.Rows[point], fold.Slope, values);
            TensorPrimitives.Subtract(values, first, values);
            for (int term = 0; term < sums.Length; term++)
            {
                TensorPrimitives.MultiplyAdd<double>(values, fold.Projector[term][point], sums[term], sums[term]);
            }
        }

        return [.. fold.Terms.Zip(sums)];
    }

    /// <summary>What the polynomial of a place misses at each solve that is withheld there.</summary>
    public IEnumerable<double[]> MissesIn(int place, (Monomial Term, double[] Values)[] coefficients)
    {
        int[] withheld = [.. CrossFit.Withheld(place, Solves.Count)];
        var points = Solves.Points.Select(withheld);
        double[][] terms = [.. coefficients.Select(one => points.At(one.Term))];
        foreach ((int i, int solve) in withheld.Index())
        {
            double[] rest = new double[Space.Length];
            Rest(Solves.Rows[solve], _slopes[place], rest);
            for (int term = 0; term < terms.Length; term++)
            {
                TensorPrimitives.MultiplyAdd<double>(coefficients[term].Values, -terms[term][i], rest, rest);
            }

            yield return rest;
        }
    }

    private static Polynomial[] Through(CrossFit.Fold[] folds, Func<int, double[]> values)
    {
        Dictionary<CrossFit.Fold, Polynomial> known = [];
        return
        [
            .. folds.Select(
                (fold, place) => known.GetValueOrDefault(fold) ?? (known[fold] = fold.Through(values(place)))
            ),
        ];
    }

    private LevelFit Adopt(Surface[] added)
    {
        (Added, Average) = (added, Surface.Mean(added));
        Misses =
        [
            .. AtSolves(Solves, (place, points) => added[place].At(points))
                .Select((value, i) => Rest(Solves.Rows[i], _slopes[i % CrossFit.Places]) - value),
        ];
        return this;
    }

    private double[] Rests(int place) => [.. Solves.Rows.Select(row => Rest(row, _slopes[place]))];

    private ReadOnlySpan<double> Coarse(ValueRow row) =>
        row.Coarse.IsEmpty ? [] : row.Coarse.Span.Slice(_at.Offset, _at.Length);

    /// <summary>What a solve leaves to the polynomial: its correction, less a slope times its coarse values.</summary>
    private void Rest(ValueRow row, double slope, Span<double> values)
    {
        row.Fine.Span.Slice(_at.Offset, _at.Length).CopyTo(values);
        var coarse = Coarse(row);
        for (int i = 0; i < coarse.Length; i++)
        {
            values[i] = values[i] - coarse[i] - (slope * coarse[i]);
        }
    }

    private double Rest(ValueRow row, double slope)
    {
        double value = 0;
        Rest(row, slope, new(ref value));
        return value;
    }
}
