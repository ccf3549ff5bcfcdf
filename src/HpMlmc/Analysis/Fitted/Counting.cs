using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A tail that the fit cannot follow, as the weighted solves of the base show it by themselves.</summary>
/// <remarks>
/// This is adaptive importance sampling. The solves take the place of the model's cloud, and a <see cref="Guide"/>
/// tells where further ones belong. It takes about a thousand solves, but needs no smoothness at all.
/// </remarks>
internal static class Counting
{
    // While no solve has passed the threshold, the search climbs from so many of the highest.
    private const int Climbers = 8;

    // A height counts up to about ten times the usual one.
    private const double MostHeight = 3;

    /// <summary>The base's solves as the finest level would have them. The model stands in for a failed one.</summary>
    public static FittedTail Solves(QuantityModel model, int sign)
    {
        var solves = model.Levels[0].Solves;
        double[][] failed = solves.Failed.Scores;
        var cloud = new Cloud(model.Study.Space.At([.. solves.Points.Scores, .. failed]), [.. solves.Weights, .. failed.Select(solves.WeightAt)]);
        return new(model, cloud, sign, [.. model.Carried[0].Solved, .. failed.Length > 0 ? model.At(solves.Failed) : []]);
    }

    /// <summary>How many solves the model has put on the wrong side of a threshold.</summary>
    /// <inheritdoc cref="Learn" path="/param"/>
    public static int Mistakes(QuantityModel model, int sign, double threshold, bool areFailuresBeyond) =>
        model.Carried.Sum(level => level.Solved.Zip(level.Foretold).Count(one => sign * one.First > threshold != sign * one.Second > threshold))
        + model.Levels.Where(level => areFailuresBeyond && level.Solves.Failed.Count > 0).Sum(level => model.At(level.Solves.Failed).Count(value => sign * value <= threshold));

    /// <summary>Learns where a threshold is passed. It gives null if no solve differs from the others.</summary>
    /// <param name="model">The model.</param>
    /// <param name="sign">The sign of the tail.</param>
    /// <param name="threshold">The threshold.</param>
    /// <param name="areFailuresBeyond">Whether a failed solve counts as beyond it.</param>
    public static Guide? Learn(QuantityModel model, int sign, double threshold, bool areFailuresBeyond)
    {
        double[][] failed = [.. model.Levels.Where(_ => areFailuresBeyond).SelectMany(level => level.Solves.Failed.Scores)];
        double[] values = [.. model.Carried.SelectMany(level => level.Solved).Select(value => sign * value)];
        double from = failed.Length > 0 || values.Max() > threshold ? threshold : values.OrderDescending().ElementAt(Climbers);
        double[] distances = [.. values.Select(value => Math.Abs(value - from)).Where(distance => distance > 0).Order()];
        var warp = new Warp(from, distances.Length > 0 ? distances[distances.Length / 2] : 1);
        Network.Example[] examples =
        [
            .. model
                .Levels.SelectMany(level => level.Solves.Points.Scores)
                .Zip(values, (scores, value) => new Network.Example(scores, value > from, Math.Clamp(warp.Of(value), -MostHeight, MostHeight))),
            .. failed.Select(scores => new Network.Example(scores, true, 0)),
        ];
        return examples.DistinctBy(example => example.IsBeyond).Count() < 2
            ? null
            : new(examples, model.Study.Space.Seed, Threshold.LeastMass, model.Levels[0].Solves.WeightAt);
    }
}
