using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>A group's kept solves with their places among the inputs, whatever laws they were drawn from.</summary>
/// <remarks>
/// They count as drawn from the mixture of those laws, which is the balance heuristic of Veach and Guibas. A solve's
/// weight is then small wherever any one law has many points.
/// </remarks>
internal sealed class LocatedSolves
{
    // A fit's time grows with its points, so it takes only the first of the samples that were not made for it.
    private const int MostOrdinary = 4096;

    private readonly KeyValuePair<NormalMixture, int>[] _laws;

    private LocatedSolves(InputSpace space, (ValueRow Row, double[] Scores, NormalMixture Law)[] solves)
    {
        Rows = [.. solves.Select(solve => solve.Row)];
        Points = space.At([.. solves.Select(solve => solve.Scores)]);
        _laws = [.. solves.CountBy(solve => solve.Law)];
        Weights = [.. Points.Scores.Select(WeightAt)];
    }

    public ValueRow[] Rows { get; }

    public PointTable Points { get; }

    /// <summary>The probability that each solve stands for.</summary>
    public double[] Weights { get; }

    public int Count => Rows.Length;

    /// <summary>About how many were placed in tails.</summary>
    public double InTails => _laws.Sum(law => law.Value * law.Key.TailShare);

    /// <summary>Their weights in a fit. The tails that solves were placed in count as much as all the rest.</summary>
    public double[] FitWeights
    {
        get
        {
            double inTails = InTails;
            double Tails(double[] scores) =>
                inTails > 0 ? _laws.Sum(law => law.Value * law.Key.Ratio(scores, ofTailsAlone: true)) / inTails : 0;
            return field ??= [.. Points.Scores.Zip(Weights, (scores, weight) => weight * (1 + Tails(scores)))];
        }
    }

    public static LocatedSolves Of(
        Study study,
        Group group,
        IEnumerable<(SampleStream Stream, SampleBlock Block)> blocks
    )
    {
        var solves = blocks
            .SelectMany(held => ValueRow.All(group, held.Block), (held, row) => (held.Stream, Row: row))
            .GroupBy(one => study.Design(one.Stream.Design).KeepsValues)
            .SelectMany(kind => kind.Key ? kind : kind.OrderBy(one => one.Row.Index).Take(MostOrdinary));
        return new(
            study.Space,
            [
                .. from one in solves
                let place = study.Design(one.Stream.Design).Locate(@group, one.Stream.Copy, one.Row.Index)
                where place is not null
                select (one.Row, place.Value.Scores, place.Value.Law),
            ]
        );
    }

    /// <summary>The probability that a solve at some scores would stand for.</summary>
    public double WeightAt(double[] scores) => 1 / _laws.Sum(law => law.Value * law.Key.Ratio(scores));

    /// <summary>The visits that the solves lack to have met any half-space at a distance, at 95% confidence.</summary>
    public double LackingVisits(double distance) =>
        Math.Max(0, UnseenEvent.RuleOfThree - _laws.Sum(law => law.Value * law.Key.ChanceBeyond(distance)));
}
