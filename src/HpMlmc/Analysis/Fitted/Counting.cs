using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A tail that the fit cannot follow, as the weighted solves of the base show it by themselves.</summary>
/// <remarks>
/// This is adaptive importance sampling. The solves take the place of the model's cloud, and a <see cref="Guide"/>
/// tells where further ones belong. It takes a thousand solves or more, but needs no smoothness at all.
/// </remarks>
/// <param name="tail">The solves.</param>
/// <param name="threshold">The threshold.</param>
/// <param name="areFailuresBeyond">Whether a failed solve counts as beyond it.</param>
internal sealed class Counting(FittedTail tail, double threshold, bool areFailuresBeyond)
{
    // While no solve has passed the threshold, the search climbs from so many of the highest.
    private const int Climbers = 8;

    // A height counts up to about ten times the usual one.
    private const double MostHeight = 3;

    // A coarser level gives the guide at most so many examples, so that it does not outvote the finest.
    private const int MostOfALevel = 1024;

    // An error of so many times what is allowed is itself little more than a guess.
    private const double FarOff = 8;

    private QuantityModel Model => tail.Model;

    private IEnumerable<PointTable> Failed =>
        Model.Levels.Select(level => level.Solves.Failed).Where(failed => areFailuresBeyond && failed.Count > 0);

    /// <summary>The base's solves as the finest level would have them. The model stands in for a failed one.</summary>
    public static FittedTail Solves(QuantityModel model, int sign)
    {
        var solves = model.Levels[0].Solves;
        double[][] failed = solves.Failed.Scores;
        var cloud = new Cloud(
            model.Study.Space.At([.. solves.Points.Scores, .. failed]),
            [.. solves.Weights, .. failed.Select(solves.WeightAt)]
        );
        return new(
            model,
            cloud,
            sign,
            [.. model.Carried[0].Solved, .. failed.Length > 0 ? model.At(solves.Failed) : []]
        );
    }

    /// <summary>
    /// The surer of the fit's answer and the count's, with the share of the next solves that the guide is to place. It
    /// is null where the fit has made no mistake, or the solves do not differ.
    /// </summary>
    /// <param name="fitted">The fit's answer.</param>
    /// <param name="answer">Answers by a tail.</param>
    /// <param name="allowed">The standard error that an answer may have, given its value, or 0.</param>
    public (Answer Answer, NormalMixture Cover, double Share)? Challenge(
        Answer fitted,
        Func<FittedTail, Answer> answer,
        Func<double, double> allowed
    )
    {
        int mistakes =
            Model.Carried.Sum(level =>
                level.Solved.Zip(level.Foretold).Count(one => IsBeyond(one.First) != IsBeyond(one.Second))
            ) + Failed.Sum(failed => Model.At(failed).Count(value => !IsBeyond(value)));
        bool isInSight = tail.MassAbove(threshold) > 0 || fitted.Value != 0;
        if ((mistakes == 0 && isInSight) || Learn() is not { } guide)
        {
            return null;
        }

        tail.Guide = guide;
        var counted = answer(tail);

        // An estimate that is far too small has a small error too, so errors count beside the tolerances. While both
        // are far from those, the mistakes at withheld solves tell more.
        double Shortfall(Answer one) =>
            allowed(1) == 0 ? one.BaseVariance
            : allowed(one.Value) is > 0 and var error ? Math.Min(FarOff, Math.Sqrt(one.BaseVariance) / error)
            : FarOff;
        double share = Model.IsCounted
            ? 1
            : Math.Max(Tuning.SideShare, 1 / (1 + Math.Pow((guide.Mistakes + 1.0) / (mistakes + 1), 2)));
        bool isSurer =
            Model.IsCounted
            || (Shortfall(counted) == Shortfall(fitted) ? share > 0.5 : Shortfall(counted) < Shortfall(fitted));
        var cover = RareValueCover.AddTo(guide.Cover, tail, threshold);
        return isSurer && (tail.MassAbove(threshold) > 0 || counted.Value != 0)
            ? (counted, cover, share > 0.5 ? 1 : share)
            : (fitted, cover, share);
    }

    private bool IsBeyond(double value) => tail.Sign * value > threshold;

    private Guide? Learn()
    {
        double[][] failed = [.. Failed.SelectMany(points => points.Scores)];
        double[] values = [.. Model.Carried.SelectMany(level => level.Solved).Select(value => tail.Sign * value)];
        double limit =
            failed.Length > 0 || values.Max() > threshold ? threshold : values.OrderDescending().ElementAt(Climbers);
        double[] distances =
        [
            .. values.Select(value => Math.Abs(value - limit)).Where(distance => distance > 0).Order(),
        ];
        var warp = new Warp(limit, distances.Length > 0 ? distances[distances.Length / 2] : 1);
        int most = Math.Max(MostOfALevel, Model.Levels[^1].Solves.Count);
        Network.Example[] examples =
        [
            .. from level in Model.Levels.Zip(Model.Carried)
            let solves = level.First.Solves
            from i in solves.Thinned((solves.Count + most - 1) / most)
            let value = tail.Sign * level.Second.Solved[i]
            select new Network.Example(
                solves.Points.Scores[i],
                value > limit,
                Math.Clamp(warp.Of(value), -MostHeight, MostHeight)
            ),
            .. failed.Select(scores => new Network.Example(scores, IsBeyond: true, Height: 0)),
        ];
        return examples.DistinctBy(example => example.IsBeyond).Count() < 2
            ? null
            : new(examples, Model.Study.Space.Seed, Threshold.LeastMass, Model.Levels[0].Solves.WeightAt);
    }
}
