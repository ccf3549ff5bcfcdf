using HpMlmc.ErrorModel;
using HpMlmc.Results;
using HpMlmc.Statistics;
using static HpMlmc.Statistics.Vectors;

namespace HpMlmc.Analysis.Fitted;

/// <summary>What an engineer reads off a small probability, beside its size.</summary>
/// <param name="at">The threshold.</param>
/// <param name="cover">The law that covers the inputs beyond it.</param>
internal sealed class TailDetails(Threshold at, NormalMixture cover)
{
    // Two most likely points that lie closer than about 25° are those of one region.
    private const double Alike = 0.9;

    // A region with less than this share may be noise of the fit.
    private const double LeastShare = 0.01;

    // The curve has so many points, and ends at this share of the probability.
    private const int CurvePoints = 14;
    private const double CurveEnd = 0.2;

    // The curve's cloud lies at so many distances on the way out, with so many points in each copy.
    private const int Rings = 4;
    private const int CloudSize = 256;

    private FittedTail Tail => at.Tail;

    private InputSpace Space => Tail.Model.Study.Space;

    public FailureRegion[] Regions()
    {
        // The model has most of the probability, and solves have the rest, where it saw nothing coming.
        (double[] Scores, double Mass)[] points =
        [
            .. Tail.Beyond(at.Value).Select(one => (Tail.Cloud.Scores(one.Point), Tail.Cloud.Weights[one.Point])),
            .. at.Leads.Skip(Tail.Guide is null ? 0 : 1).SelectMany(level => level.Found),
        ];
        double[] Values(double[][] scores) =>
            Tail.Guide?.At(scores) ?? Array.ConvertAll(Tail.Model.At(Space.At(scores)), value => Tail.Sign * value);
        double[][] inModel = [.. Tail.Beyond(at.Value).Select(one => Tail.Cloud.Scores(one.Point))];
        var aims = cover.Parts.Select(part => part.Mean).Distinct().Where(mean => mean.ContainsAnyExcept(0));
        var starts = aims.Select(mean => inModel.MaxBy(point => Cosine(point, mean)))
            .Append(inModel.MinBy(Length))
            .OfType<double[]>()
            .Distinct();
        var search = new NearestPoint(Values, Tail.Guide is null ? at.Value : 0);
        List<double[]> centres = [];
        foreach (
            double[] centre in starts
                .Select(search.From)
                .Concat(at.Leads.SelectMany(level => level.Nearest))
                .OrderBy(Length)
        )
        {
            bool isRemote =
                centres is [var first, ..]
                && ScoreTable.Probability(-Length(centre))
                    < LeastShare * LeastShare * ScoreTable.Probability(-Length(first));
            if (Length(centre) > 0 && !isRemote && centres.TrueForAll(known => Cosine(known, centre) < Alike))
            {
                centres.Add(centre);
            }
        }

        var masses = points
            .Where(_ => centres.Count > 0)
            .GroupBy(point => centres.MaxBy(centre => Cosine(centre, point.Scores))!, point => point.Mass)
            .Select(same => (Centre: same.Key, Mass: same.Sum()))
            .ToArray();
        double total = masses.Sum(region => region.Mass);
        return
        [
            .. masses
                .Where(region => region.Mass >= LeastShare * total)
                .OrderByDescending(region => region.Mass)
                .Select(region => Describe(region.Centre, region.Mass / total)),
        ];
    }

    public TailPoint[] Curve()
    {
        var rings = Enumerable
            .Range(1, Rings - 1)
            .SelectMany(ring =>
                cover
                    .Scaled(1)
                    .Select(part =>
                        NormalPart.Centred(Space.Dimension) with
                        {
                            Share = part.Share,
                            Mean = [.. part.Mean.Select(score => score * ring / Rings)],
                        }
                    )
            );
        var tail = Tail.Guide is not null
            ? Tail
            : Tail.Model.Tail(
                new Cloud(Space, new([.. Space.Own.Scaled(1), .. rings, .. cover.Scaled(1)]), CloudSize),
                Tail.Sign
            );
        double last = CurveEnd * Math.Max(Threshold.LeastMass, Tail.MassAbove(at.Value));
        TailPoint Point(Threshold threshold)
        {
            (double mass, double margin) = (
                Math.Clamp(threshold.MassAbove(threshold.Value), 0, 1),
                TotalError.StandardErrors * Math.Sqrt(threshold.Variances.Sum())
            );
            return new(Tail.Sign * threshold.Value, mass, new(Math.Max(0, mass - margin), Math.Min(1, mass + margin)));
        }

        var values = Enumerable
            .Range(0, CurvePoints)
            .Select(i => tail.ValueAt(0.5 * Math.Pow(2 * last, i / (CurvePoints - 1.0))))
            .Distinct()
            .Where(value => value != at.Value);
        TailPoint[] points =
        [
            .. values
                .Select(value => new Threshold(tail, value, at.FailureSide))
                .Append(at)
                .OrderBy(threshold => threshold.Value)
                .Select(Point),
        ];

        // A probability is no less than one further out, and no more than one further in.
        TailPoint Bounded(TailPoint point, int i)
        {
            double upper = points[..(i + 1)].Min(other => other.Interval.Upper);
            double lower = Math.Min(upper, points[i..].Max(other => other.Interval.Lower));
            return new(point.Threshold, Math.Clamp(point.Probability, lower, upper), new(lower, upper));
        }

        return [.. points.Select(Bounded)];
    }

    private static double Cosine(double[] left, double[] right) =>
        OrderedSum.Dot(left, right) / Length(left) / Length(right);

    private FailureRegion Describe(double[] scores, double share)
    {
        var inputs = Tail.Model.Study.Model.Inputs!;
        double Part(int offset, int length) =>
            scores.Skip(offset).Take(length).Sum(score => score * score) / OrderedSum.Dot(scores, scores);
        var importance = inputs
            .Units.Zip(inputs.Dependences)
            .SelectMany(unit =>
                unit.Second is null
                    ? unit.First.ValueNames().Select((name, i) => (name, Part(unit.First.Offset + i, 1)))
                    : [(unit.First.Name, Part(unit.First.Offset, unit.First.Length))]
            );
        return new()
        {
            Share = share,
            Point = inputs
                .Units.SelectMany(unit => unit.ValueNames())
                .Zip(inputs.FromScores(scores).Values.ToArray())
                .DistinctBy(value => value.First)
                .ToDictionary(),
            Distance = Length(scores),
            Importance = importance.DistinctBy(value => value.Item1).ToDictionary(),
        };
    }
}
