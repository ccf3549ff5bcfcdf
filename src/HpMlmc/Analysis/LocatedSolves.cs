using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>A group's kept solves with their places among the inputs, whatever laws they were drawn from.</summary>
/// <remarks>
/// They count as drawn from the mixture of those laws, which is the balance heuristic of Veach and Guibas. A solve's
/// weight is then small wherever any one law has many points. One of no known law has the weight 0.
/// </remarks>
internal sealed class LocatedSolves
{
    /// <summary>
    /// A fit's time grows with its points, so it takes only the first of those that were not made for it.
    /// </summary>
    public const int MostOrdinary = 4096;

    private readonly Solve[] _solves;
    private readonly (IPointLaw Law, int Points)[] _laws;

    private bool _isForVariances;

    private LocatedSolves(Study study, Group group, Solve[] own, EarlierBatch[] earlier)
    {
        int length = study.Layout(group.Level).Length;
        var borrowed = earlier.SelectMany(batch =>
            batch.Rows.Zip(batch.Scores, (row, scores) =>
                new Solve(new ValueRow(row.AsMemory(), length, group.Coarse is not null), scores, batch.Law)
            )
        );
        _solves = [.. own.Where(solve => solve.Row is not null), .. borrowed];
        _laws =
        [
            .. own.CountBy(solve => solve.Law!).Select(law => (law.Key, law.Value)),
            .. earlier.Where(batch => batch.Law is not null).Select(batch => (batch.Law!, batch.Origin!.Points)),
        ];
        (Rows, Points) = (
            [.. _solves.Select(solve => solve.Row!.Value)],
            study.Space.At([.. _solves.Select(solve => solve.Scores)])
        );
        Weights = [.. _solves.Select(solve => solve.Law is null ? 0 : WeightAt(solve.Scores))];
        Failed = study.Space.At([.. own.Where(solve => solve.Row is null).Select(solve => solve.Scores)]);
        Counted = Weights.Count(weight => weight > 0);
    }

    public ValueRow[] Rows { get; private set; }

    public PointTable Points { get; private set; }

    /// <summary>Where solves have failed, and were left out.</summary>
    public PointTable Failed { get; }

    /// <summary>The probability that each solve stands for.</summary>
    public double[] Weights { get; }

    public int Count => Rows.Length;

    /// <summary>How many have a weight, and so bear on an error.</summary>
    public int Counted { get; }

    /// <summary>About how many were placed in tails.</summary>
    public double InTails => _laws.Sum(law => law.Points * law.Law.TailShare);

    /// <summary>As how many random inputs they count where they lie thinnest.</summary>
    public double LeastDensity => _laws.Sum(law => law.Points * law.Law.LeastRatio());

    /// <summary>Whether a fit takes them for the tails that some were placed in.</summary>
    public bool IsForTails => InTails > 0 && !_isForVariances;

    /// <summary>Their weights in a fit. The tails that solves were placed in count as much as all the rest.</summary>
    public double[] FitWeights
    {
        get => field ??= Weigh(InTails);
        private set;
    }

    public static LocatedSolves Of(
        Study study,
        Group group,
        IEnumerable<(SampleStream Stream, SampleBlock Block)> blocks,
        IEnumerable<EarlierBatch> earlier
    )
    {
        IEnumerable<(SampleStream Stream, long Index, ValueRow? Row)> Attempts(
            (SampleStream Stream, SampleBlock Block) held
        )
        {
            var (stream, block) = held;
            var rows = ValueRow.All(group, block);

            // A gap among kept solves is a failed one, unless the block was stored before solves were kept.
            long end = Math.Min(block.End, ValueRow.Limit(study, stream));
            var gaps =
                block.Skipped > 0 && end > block.Start && end - block.Start - rows.Length <= block.Skipped
                    ? Enumerable
                        .Range((int)block.Start, (int)(end - block.Start))
                        .Except(rows.Select(row => (int)row.Index))
                    : [];
            return
            [
                .. rows.Select(row => (stream, row.Index, (ValueRow?)row)),
                .. gaps.Select(index => (stream, (long)index, (ValueRow?)null)),
            ];
        }

        var solves =
            from kind in blocks.SelectMany(Attempts).GroupBy(one => study.Design(one.Stream.Design).KeepsValues)
            from one in kind.Key ? kind : kind.OrderBy(one => one.Index).Take(MostOrdinary)
            let place = study.Design(one.Stream.Design).Locate(@group, one.Stream.Copy, one.Index)
            where place is not null
            select new Solve(one.Row, place.Value.Scores, place.Value.Law);
        return new(study, group, [.. solves], [.. earlier]);
    }

    /// <summary>The probability that a solve at some scores would stand for.</summary>
    public double WeightAt(double[] scores) =>
        _laws.Sum(law => law.Points * law.Law.Ratio(scores)) is > 0 and var density ? 1 / density : 1;

    /// <summary>The visits that the solves lack to have met any half-space at a distance, at 95% confidence.</summary>
    public double LackingVisits(double distance) =>
        Math.Max(0, UnseenEvent.RuleOfThree - _laws.Sum(law => law.Points * law.Law.ChanceBeyond(distance)));

    /// <summary>A block with the moments that these solves show, as if they were its own samples.</summary>
    public SampleBlock Moments(SampleBlock block, Group group) =>
        block.With(
            WeightedSums.Of([.. Rows.Select(row => (row.Fine, row.Coarse))], Weights, group.Level > 0, block.Count)
        );

    /// <summary>The solves as a fit for variances takes them, to which the tails matter little.</summary>
    public LocatedSolves ForVariances(InputSpace space)
    {
        var view = (LocatedSolves)MemberwiseClone();
        (view.Points, view.FitWeights, view._isForVariances) = (
            new(space.Bounded, Points.Scores),
            Weigh(inTails: 0),
            true
        );
        return view;
    }

    /// <summary>The solves with other values.</summary>
    public LocatedSolves With(Func<ValueRow, ValueRow> change)
    {
        var view = (LocatedSolves)MemberwiseClone();
        view.Rows = [.. Rows.Select(change)];
        return view;
    }

    /// <summary>The first of the solves of each law, one in so many.</summary>
    public int[] Thinned(int factor) =>
        [
            .. Enumerable
                .Range(0, Count)
                .GroupBy(i => _solves[i].Law)
                .SelectMany(same => same.Take((same.Count() + factor - 1) / factor)),
        ];

    private double[] Weigh(double inTails)
    {
        var wide = new NormalMixture([NormalPart.Wide(Points.Families.Count)]);
        double Tails(double[] scores) =>
            inTails > 0 ? _laws.Sum(law => law.Points * law.Law.Ratio(scores, ofTailsAlone: true)) / inTails : 0;

        // Solves of no known law are taken for wide ones, so that one far out does not bend the fit.
        double Guessed(double[] scores) =>
            1 / ((1 / WeightAt(scores)) + ((Count - Counted) * Math.Max(1, wide.Ratio(scores))));
        return
        [
            .. Points.Scores.Zip(Weights, (scores, weight) =>
                (Count > Counted ? Guessed(scores) : weight) * (1 + Tails(scores))
            ),
        ];
    }

    private sealed record Solve(ValueRow? Row, double[] Scores, IPointLaw? Law);
}
