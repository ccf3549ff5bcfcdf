using System.Collections.Immutable;
using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Results;
using HpMlmc.Statistics;
using Terms = System.Collections.Generic.OrderedDictionary<HpMlmc.Statistics.Monomial, double[]>;

namespace HpMlmc.Analysis.Fitted;

/// <summary>Turns the model of a quantity into one that stands without the solves and the solver.</summary>
internal sealed class Handover(QuantityState quantity, QuantityModel model)
{
    // The fits of so many places are kept. With many solves there are no other ones.
    private const int Versions = CrossFit.Places / 2;

    // The coefficients of all quantities take at most 16 MiB. A large field keeps one fit, and its largest terms.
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
            : new(
                study.Later<StoredFit>(() =>
                    new(
                        study.Map,
                        Repeating<OrthogonalFamily>.Of(study.Space.Families),
                        used[^1].Level,
                        [.. state.Quantities.Select(one => new Handover(one, one.Questions.Fitted.Model!).Fit())]
                    )
                )
            );
    }

    private QuantityFit Fit()
    {
        var space = model.Levels[^1].Space;
        int most = Math.Max(1, MostNumbers / Study.Model.Quantities.Sum(one => one.GetOutputSpace(Finest).Length));
        bool keepsVersions = Versions * model.Levels.SelectMany(level => level.Terms).Distinct().Count() <= most;
        var (mean, versions) = (new Terms(), new List<Terms>());
        double[] misses = Sum(version =>
        {
            versions.AddRange(keepsVersions ? [version] : []);
            foreach ((var term, double[] values) in version)
            {
                double[] total = mean.GetValueOrDefault(term) ?? (mean[term] = new double[space.Length]);
                TensorPrimitives.MultiplyAdd<double>(values, 1.0 / Versions, total, total);
            }
        });
        Monomial[] terms =
        [
            .. mean
                .Keys.OrderByDescending(term =>
                    term.Factors.Length == 0 ? double.PositiveInfinity : space.Norm(mean[term])
                )
                .Take(most),
        ];
        foreach (var dropped in mean.Keys.Except(terms))
        {
            TensorPrimitives.Hypot<double>(misses, Output(mean[dropped]), misses);
        }

        ImmutableArray<double> Coefficients(Terms sum)
        {
            var all = ImmutableArray.CreateBuilder<double>(terms.Length * misses.Length);
            Array.ForEach(terms, term => all.AddRange(Output(sum.GetValueOrDefault(term) ?? new double[space.Length])));
            return all.MoveToImmutable();
        }

        bool isScalar = space.Length == 1;
        return new(
            quantity.Name,
            [
                .. terms.Select(term =>
                    term.Factors.SelectMany(factor => new[] { factor.Input, factor.Degree }).ToArray()
                ),
            ],
            [.. (keepsVersions ? versions : [mean]).Select(Coefficients)],
            [.. misses],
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

    /// <summary>Shows the polynomial of each version, and gives the root mean square miss of each output.</summary>
    private double[] Sum(Action<Terms> show)
    {
        int length = Study.Model.Quantities[quantity.Index].GetOutputSpace(Finest).Length;
        double[][] squares = [.. model.Levels.Select(_ => new double[length])];
        void AddMisses(int l, int place, (Monomial, double[])[] own)
        {
            (double[] weights, double total) = (model.Levels[l].Solves.Weights, model.Levels[l].Solves.Weights.Sum());
            var misses = CrossFit.Withheld(place, weights.Length).Zip(model.Levels[l].MissesIn(place, own));
            foreach ((int solve, double[] miss) in misses)
            {
                // An output mixes values with both signs, so it is taken before the square.
                double[] output = Output(model.Carry(miss, l, place));
                TensorPrimitives.Multiply<double>(output, output, output);
                TensorPrimitives.MultiplyAdd<double>(output, weights[solve] / total, squares[l], squares[l]);
            }
        }

        for (int place = 0; place < Versions; place++)
        {
            Terms sum = [];
            foreach ((int l, var level) in model.Levels.Index())
            {
                var own = level.Coefficients(place);
                bool isShared = CrossFit.Folds(level.Solves.Count) == Versions;
                AddMisses(l, place, own);
                AddMisses(l, place + Versions, isShared ? own : level.Coefficients(place + Versions));
                model.AddLevel(sum, l, place, own);
            }

            show(sum);
        }

        // Levels tend to miss the same feature, so their misses add up. Those of a few solves may be small by chance.
        double[] cautions = [.. model.Levels.Select(level => new Scatter(1).Expected(level.Solves.Counted))];
        return [.. squares[0].Select((_, i) => squares.Zip(cautions, (own, by) => Math.Sqrt(by * own[i])).Sum())];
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
        List<Terms> sums = [];
        double miss = Sum(sums.Add)[0];
        var polynomial = Polynomial.Sum(
            sums.Select(sum =>
                (1.0 / Versions, new Polynomial([.. sum.Keys], [.. sum.Values.Select(values => values[0])]))
            )
        );
        var (map, terms) = (Study.Map, polynomial.Terms.Zip(polynomial.Coefficients).ToArray());
        double variance =
            (miss * miss) + terms.Where(term => term.First.Factors.Length > 0).Sum(term => term.Second * term.Second);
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
