using System.Text.Json.Serialization;

namespace HpMlmc.Statistics;

/// <summary>An input whose law has changed.</summary>
internal sealed record LawChange(int Input, ScoreTable Then, ScoreTable Now)
{
    // Slopes are taken over this step in the score.
    private const double Step = 1e-3;

    // A table has a slope if its fourth differences stay below this share of its first. A normal tail gives 0.01.
    private const double MostRoughness = 0.2;

    /// <summary>
    /// Whether both tables give densities. That of a count with many values, or of measurements, is a staircase.
    /// </summary>
    [JsonIgnore]
    public bool HasDensities => IsSmooth(Then) && IsSmooth(Now);

    /// <summary>The score that a value had then, or NaN if it was impossible.</summary>
    public double ScoreThen(double score) => Then.ScoreOf(Now.At(score));

    /// <summary>The density that a value had then, over the present one.</summary>
    public double Ratio(double score)
    {
        static double Density(ScoreTable law, double at) =>
            Math.Exp(-at * at / 2) / (law.At(at + Step) - law.At(at - Step));
        return
            ScoreThen(score) is var then
            && double.IsFinite(then)
            && Density(Then, then) / Density(Now, score) is >= 0 and < double.PositiveInfinity and var ratio
            ? ratio
            : 0;
    }

    private static bool IsSmooth(ScoreTable law)
    {
        static double[] Differences(double[] values) => [.. values.Skip(1).Zip(values, (next, own) => next - own)];
        int outside = (int)(law.Values.Length * (1 - (MovedLaw.Body / ScoreTable.Reach)) / 2);
        double[] first = Differences(law.Values[outside..^outside]);
        return law.Steps is null
            && Differences(Differences(Differences(first)))
                .Zip(first.Skip(1))
                .All(node => Math.Abs(node.First) < MostRoughness * node.Second);
    }
}

/// <summary>The law of points that were drawn while some inputs had other laws.</summary>
internal sealed class MovedLaw(NormalMixture then, LawChange[] changes) : IPointLaw
{
    /// <summary>Densities are compared within so many deviations. Little probability lies further out.</summary>
    public const int Body = 3;

    public double TailShare => then.TailShare;

    public double Ratio(double[] scores, bool ofTailsAlone = false)
    {
        (double[] moved, double ratio) = ([.. scores], 1);
        foreach (var change in changes)
        {
            (moved[change.Input], ratio) = (
                change.ScoreThen(scores[change.Input]),
                ratio * change.Ratio(scores[change.Input])
            );
        }

        return ratio > 0 ? ratio * then.Ratio(moved, ofTailsAlone) : 0;
    }

    public double LeastRatio() =>
        changes.Aggregate(then.LeastRatio(), (ratio, change) =>
            ratio * Enumerable.Range(-Body, (2 * Body) + 1).Min(score => change.Ratio(score))
        );

    public double ChanceBeyond(double distance)
    {
        double Further(LawChange change) =>
            Math.Max(0, Math.Max(change.ScoreThen(distance), -change.ScoreThen(-distance)) - distance);
        return Math.Sqrt(changes.Sum(change => Math.Pow(Further(change), 2))) is >= 0 and var further
            ? then.ChanceBeyond(distance + further)
            : 0;
    }
}
