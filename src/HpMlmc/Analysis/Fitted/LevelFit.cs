using System.Numerics.Tensors;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A level's values as a multiple of those of the level below, plus a polynomial in the inputs.</summary>
/// <remarks>There is one fit in each place of a <see cref="CrossFit"/>, and each solve is withheld from one.</remarks>
internal sealed class LevelFit
{
    private readonly (int Offset, int Length) _at;
    private readonly double _weight;
    private readonly double[] _slopes;
    private readonly CrossFit.Fold[]? _ofField;

    /// <summary>The likely terms are those of the level below. The group must have two solves.</summary>
    public LevelFit(Study study, GroupState group, int quantity, IReadOnlyCollection<Monomial> likely)
    {
        (Group, Solves, Space) = (group, group.Solves(study), group.Layout.Spaces[quantity]);
        (_at, _weight) = ((group.Layout.Offset(quantity), Space.Length), study.Frozen.WeightsOf(group.Group)?[quantity] ?? 1);
        var data = new FitData(Solves.Points, Solves.FitWeights, Sketch.Of(Solves.Rows, Space, (row, values) => Rest(row, 0, values)))
        {
            Companions = group.Group.Coarse is null ? [] : Sketch.Of(Solves.Rows, Space, (row, values) => Coarse(row).CopyTo(values)),
            Likely = likely,
        };
        var folds = CrossFit.Of(data);
        _slopes = [.. folds.Select(fold => fold.Slope)];
        Terms = [.. folds.SelectMany(fold => fold.Terms).Distinct()];
        if (Space.Length > 1)
        {
            _ofField = folds;
            return;
        }

        var polynomials = folds.Distinct().ToDictionary(fold => fold, fold => fold.Through([.. Solves.Rows.Select(row => Rest(row, fold.Slope))]));
        Added = [.. folds.Select(fold => polynomials[fold])];
        Fine = [.. Solves.Rows.Select(row => row.Fine.Span[_at.Offset])];
        Misses = AtSolves(Solves, (place, points) => Added[place].At(points));
        for (int i = 0; i < Misses.Length; i++)
        {
            Misses[i] = Rest(Solves.Rows[i], _slopes[i % CrossFit.Places]) - Misses[i];
        }
    }

    public GroupState Group { get; }

    public LocatedSolves Solves { get; }

    public QuantitySpace Space { get; }

    /// <summary>The terms that any of the fits has.</summary>
    public Monomial[] Terms { get; }

    /// <summary>The polynomial in each place, for a quantity of one value.</summary>
    public Polynomial[] Added { get; } = [];

    /// <summary>Its value in each solve.</summary>
    public double[] Fine { get; } = [];

    /// <summary>By how much that exceeds the fit from which the solve was withheld.</summary>
    public double[] Misses { get; } = [];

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

    /// <summary>The multiple of the level below.</summary>
    public double Gain(int place) => Group.Group.Coarse is null ? 0 : _weight * (1 + _slopes[place]);

    /// <summary>The polynomial in a place, with a coefficient for each of the quantity's values.</summary>
    public (Monomial Term, double[] Values)[] Coefficients(int place)
    {
        if (_ofField?[place] is not { } fold)
        {
            return [.. Added[place].Terms.Zip(Added[place].Coefficients, (term, value) => (term, new[] { value }))];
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

    private ReadOnlySpan<double> Coarse(ValueRow row) => row.Coarse.IsEmpty ? [] : row.Coarse.Span.Slice(_at.Offset, _at.Length);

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
