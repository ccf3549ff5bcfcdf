using System.Collections.Immutable;
using System.Numerics.Tensors;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Results;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>Turns the model of a quantity into one that stands without the solves and the solver.</summary>
internal sealed class Handover(QuantityState quantity, QuantityModel model)
{
    // The fits of so many places are kept. With many solves there are no other ones.
    private const int Versions = CrossFit.Places / 2;

    // The coefficients of a quantity take at most 16 MiB. A large field keeps one fit, and its largest terms.
    private const int MostNumbers = 1 << 21;

    // All pairs of 8 inputs are listed.
    private const int MostPairs = 28;

    // A report shows the inputs with this share of the variance, and so many inputs, values of each and solves.
    private const double Matters = 0.01;
    private const int MostEffects = 8;
    private const int EffectPoints = 41;
    private const int MostChecks = 300;

    // An effect is drawn over the middle 99% of an input's probability.
    private const double EffectReach = 2.576;

    private Study Study => quantity.Study;

    private int Finest => model.Levels[^1].Group.Group.Level;

    /// <summary>The run's model, which is fitted at its first use, or null if there can be none.</summary>
    public static FittedModel? Of(RunState state)
    {
        var study = state.Study;
        var used = state.Quantities[0].Terms.Where(term => !term.IsLeftOut).ToArray();
        return
            study.WhyNoFit is not null || used.Length == 0 || used.Any(term => term.Samples.Solves(study).Counted < 2)
            ? null
            : new(() =>
                new(
                    study.Map,
                    Repeating<OrthogonalFamily>.Of(study.Space.Families),
                    used[^1].Level,
                    [.. state.Quantities.Select(one => new Handover(one, one.Questions.Fitted.Model!).Fit())]
                )
            );
    }

    private QuantityFit Fit()
    {
        var space = model.Levels[^1].Space;
        (var sums, double[] squares) = Sum();
        var mean = new OrderedDictionary<Monomial, double[]>();
        foreach ((var term, double[] values) in sums.SelectMany(sum => sum))
        {
            double[] total = mean.GetValueOrDefault(term) ?? (mean[term] = new double[space.Length]);
            TensorPrimitives.MultiplyAdd<double>(values, 1.0 / Versions, total, total);
        }

        int length = Math.Max(space.Length, Study.Model.Quantities[quantity.Index].GetOutputSpace(Finest).Length);
        Monomial[] terms =
        [
            .. mean
                .Keys.OrderByDescending(term =>
                    term.Factors.Length == 0 ? double.PositiveInfinity : space.Norm(mean[term])
                )
                .Take(Math.Max(1, MostNumbers / length)),
        ];
        foreach (var dropped in mean.Keys.Except(terms))
        {
            TensorPrimitives.MultiplyAdd<double>(mean[dropped], mean[dropped], squares, squares);
        }

        ImmutableArray<double> Coefficients(OrderedDictionary<Monomial, double[]> sum) =>
            [.. terms.SelectMany(term => Output(sum.GetValueOrDefault(term) ?? new double[space.Length]))];
        bool isScalar = space.Length == 1;
        return new(
            quantity.Name,
            [
                .. terms.Select(term =>
                    term.Factors.SelectMany(factor => new[] { factor.Input, factor.Degree }).ToArray()
                ),
            ],
            (long)Versions * terms.Length * length <= MostNumbers
                ? [.. sums.Select(Coefficients)]
                : [Coefficients(mean)],
            [.. Output([.. squares.Select(Math.Sqrt)]).Select(Math.Abs)],
            Pairs(terms),
            isScalar ? new Handover(quantity, quantity.Questions.Fitted.ForVariances!).Effects() : [],
            isScalar ? [.. model.Levels.Zip(model.Carried, Check)] : []
        );
    }

    private static FitCheck Check(LevelFit level, (double[] Foretold, double[] Solved) values)
    {
        int[] shown = level.Solves.Thinned((level.Solves.Count + MostChecks - 1) / MostChecks);
        return new(
            level.Group.Group.Level,
            [.. shown.Select(solve => values.Foretold[solve])],
            [.. shown.Select(solve => values.Solved[solve])]
        );
    }

    /// <summary>The polynomial of each version, and the mean square that they miss of each value.</summary>
    private (OrderedDictionary<Monomial, double[]>[], double[]) Sum()
    {
        OrderedDictionary<Monomial, double[]>[] sums =
        [
            .. Enumerable.Range(0, Versions).Select(_ => new OrderedDictionary<Monomial, double[]>()),
        ];
        double[] squares = new double[model.Levels[^1].Space.Length];
        foreach ((int l, var level) in model.Levels.Index())
        {
            double[] weights = level.Solves.Weights;
            double total = Enumerable
                .Range(0, Versions)
                .SelectMany(place => CrossFit.Withheld(place, weights.Length))
                .Sum(solve => weights[solve]);
            for (int place = 0; place < Versions; place++)
            {
                var own = level.Coefficients(place);
                model.AddLevel(sums[place], l, place, own);
                foreach (
                    (int solve, double[] miss) in CrossFit
                        .Withheld(place, weights.Length)
                        .Zip(level.MissesIn(place, own))
                )
                {
                    double[] carried = model.Carry(miss, l, place);
                    TensorPrimitives.Multiply<double>(carried, carried, carried);
                    TensorPrimitives.MultiplyAdd<double>(carried, weights[solve] / total, squares, squares);
                }
            }
        }

        return (sums, squares);
    }

    private double[] Output(double[] values)
    {
        var source = Study.Model.Quantities[quantity.Index];
        double[] output = new double[source.GetOutputSpace(Finest).Length];
        source.ToOutput(Finest, values, output);
        return output;
    }

    private StatisticEstimate[] Pairs(Monomial[] bySize)
    {
        var asked = Study.Options.Statistics.FirstOrDefault(one => one.NeedsMixedInputs) ?? Statistic.SobolIndices();
        var (groups, fitted) = (TableShape.GroupsOf(Study.Model, asked), quantity.Questions.Fitted);
        var groupsOf = fitted.GroupsOf(groups);
        var all =
            from second in Enumerable.Range(0, groups.Length)
            from first in Enumerable.Range(0, second)
            select (first, second);
        var found = bySize.Select(groupsOf).Where(own => own.Length == 2).Select(own => (own[0], own[1]));
        (int First, int Second)[] pairs = [.. (all.Skip(MostPairs).Any() ? found.Distinct() : all).Take(MostPairs)];
        int[] Classes(Monomial term) =>
            groupsOf(term) is [var first, var second] && Array.IndexOf(pairs, (first, second)) is >= 0 and var at
                ? [at]
                : [];
        var shares =
            pairs.Length > 0 && quantity.VarianceMismatch is null ? fitted.Shares(pairs.Length, Classes) : null;
        return
        [
            .. pairs
                .Zip(shares ?? [], (pair, share) =>
                    share
                        .Publish(
                            StatisticKind.SobolIndices,
                            $"pair {groups[pair.First].Name} and {groups[pair.Second].Name}",
                            null
                        )
                        .Within(0, 1)
                )
                .OrderByDescending(index => index.Value),
        ];
    }

    // A value that depends on others has no effect of its own.
    private MeanEffect[] Effects()
    {
        (var sums, double[] missed) = Sum();
        var polynomial = Polynomial.Sum(
            sums.Select(sum =>
                (1.0 / Versions, new Polynomial([.. sum.Keys], [.. sum.Values.Select(values => values[0])]))
            )
        );
        var (map, terms) = (Study.Map, polynomial.Terms.Zip(polynomial.Coefficients).ToArray());
        double variance =
            missed[0] + terms.Where(term => term.First.Factors.Length > 0).Sum(term => term.Second * term.Second);
        double Share(int input) =>
            terms
                .Where(term => term.First.Factors is [var only] && only.Input == input)
                .Sum(term => term.Second * term.Second) / variance;
        MeanEffect Effect(int input)
        {
            var law = map.Laws.At(input);
            double[] scores = law.Steps is null
                ?
                [
                    .. Enumerable
                        .Range(0, EffectPoints)
                        .Select(i =>
                            law.ScoreOf(
                                double.Lerp(law.At(-EffectReach), law.At(EffectReach), i / (EffectPoints - 1.0))
                            )
                        ),
                ]
                :
                [
                    .. law
                        .Values.Zip(law.Atoms())
                        .Where(atom => atom.Second.Mass > Matters * Matters)
                        .Select(atom => law.ScoreOf(atom.First)),
                ];
            var own = terms.Where(term => term.First.Factors.All(factor => factor.Input == input)).ToArray();
            var points = new PointTable(
                Study.Space.Bounded,
                [.. scores.Select(score => Enumerable.Repeat(score, Study.Space.Dimension).ToArray())]
            );
            double[] means = new Polynomial(
                [.. own.Select(term => term.First)],
                [.. own.Select(term => term.Second)]
            ).At(points);
            return new(
                map.ValueNames()[input],
                Share(input),
                [.. scores.Select(law.At)],
                [.. means],
                law.Steps is not null
            );
        }

        var independent = map
            .Units.Where((_, unit) => map.Inverses[unit] is null)
            .SelectMany(unit => Enumerable.Range(unit.Offset, unit.Length));
        return quantity.IsRounding(variance)
            ? []
            :
            [
                .. independent
                    .Where(input => Share(input) >= Matters)
                    .OrderByDescending(Share)
                    .Take(MostEffects)
                    .Select(Effect),
            ];
    }
}
