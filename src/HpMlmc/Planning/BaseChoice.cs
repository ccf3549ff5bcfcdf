using HpMlmc.Analysis;
using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>
/// Decides whether to leave out coarse levels. The sum then starts on a finer one, the base, which is solved alone.
/// </summary>
internal static class BaseChoice
{
    // The work that is left must fall to this share, since both forecasts are rough and there is no way back.
    private const double Gain = 0.7;

    // Up to this kurtosis a level's scatter is not made of rare events.
    private const double MostKurtosis = 8;

    // Corrections that scatter less than this share of the base leave a finer level much like it.
    private const double SmallCorrections = 0.5;

    /// <summary>
    /// A base that saves work, and the standing with it before its first sample, or null if none does.
    /// </summary>
    /// <param name="state">The run so far.</param>
    /// <param name="standing">Its goals, as far as the budget reaches.</param>
    /// <param name="demands">The statistic behind each goal.</param>
    /// <param name="allocator">Projects the work.</param>
    public static (int Level, Standing Standing)? Cheaper(
        RunState state,
        Standing standing,
        IReadOnlyList<Demand> demands,
        IAllocator allocator
    )
    {
        if (standing.Varying.Any(goal => HasRareEvents(goal.Levels[0])))
        {
            return null;
        }

        double WorkLeft(Standing at) => at.AddedWork(allocator.Project(at));

        (int, Standing)? best = null;
        double least = Gain * WorkLeft(standing);
        double[] solveWork = LevelState.SolveWork(state.Levels);
        double kurtosis = state.Terms[0].Corrections.Max(quantity => quantity.Scatter.Tails);
        LevelError[][] errors = [.. standing.Varying.Select(goal => goal.Errors())];
        bool MayGo(LevelState level) => errors.All(goal => IsWellKnown(goal[level.Layout.Level]));
        foreach (var paired in state.Levels.Skip(state.Base + 1).TakeWhile(MayGo))
        {
            int level = paired.Layout.Level;
            if (least <= paired.Samples * solveWork[level])
            {
                continue;
            }

            var other = On(state, standing, demands, paired.AsIfAlone(solveWork[level], kurtosis));
            if (WorkLeft(other) is var work && work < least)
            {
                (best, least) = ((level, other), work);
            }
        }

        return best;
    }

    /// <summary>
    /// A new base starts afresh, and may never meet the events that the present one has met. Long tails that a
    /// polynomial explains are no such events.
    /// </summary>
    private static bool HasRareEvents(LevelSamples present) => present.IsRough && present.Single.Tails > MostKurtosis;

    /// <summary>
    /// A correction that is left out is no longer sampled for the statistical error, and the bias is still judged by
    /// it. So its scatter must not come from rare events, seen or unseen, whose rate only many more samples would tell.
    /// </summary>
    private static bool IsWellKnown(LevelError correction) =>
        correction.Seen is { Counts.Total: var samples, Single: var scatter }
        && scatter.Tails <= MostKurtosis
        && samples >= SamplesToShowTails(scatter)
        && correction.ShowsItsVariance(samples);

    private static Standing On(RunState state, Standing standing, IReadOnlyList<Demand> demands, LevelState alone)
    {
        int level = alone.Layout.Level;

        // If the corrections in between are small, the new base will scatter much as the present one does. The forecast
        // then takes the present one's figures, since they rest on far more samples.
        bool isLikeBase = standing.Varying.All(goal =>
            goal.Levels.Take(level + 1).Skip(1).Where(term => !term.IsLeftOut).Sum(term => term.UnexplainedDeviation)
            < SmallCorrections * goal.Levels[0].UnexplainedDeviation
        );
        Goal Rebased(Goal goal, Demand demand) =>
            goal with
            {
                Levels =
                [
                    isLikeBase ? goal.Levels[0] : AtLeastAsWide(demand.Estimate.Observe(alone), goal.Levels[0]),
                    .. goal.Levels.Select((term, l) => term with { IsLeftOut = l <= level }).Skip(1),
                ],
                BaseRate = QuasiForecast.ObservedRate(goal.Errors()[0]),
            };

        var cost = Standing.CostOf(state.Study, alone);
        var counts = isLikeBase ? standing.Levels[0].Counts : cost.Counts;
        cost = cost with
        {
            // A new base starts with the warm-up of level 0, which it must be able to afford.
            Counts = counts with
            {
                Plain = Math.Max(counts.Plain, cost.Counts.Plain + standing.WarmUp(0)),
            },
            Seconds = cost.Seconds * alone.Work / standing.Levels[level].Work,
        };
        var rebased = standing with
        {
            Levels = [cost, .. standing.Levels.Skip(1)],
            Goals = [.. standing.Goals.Zip(demands, Rebased)],
        };

        // What the old base has cost stays spent.
        return rebased with
        {
            AbandonedWork = rebased.AbandonedWork + standing.Work - rebased.Work,
        };
    }

    /// <summary>
    /// A few samples may scatter little by chance. So the new base is taken to scatter at least as the present one
    /// does, and that floor falls once it has enough samples to show the present one's tails.
    /// </summary>
    private static LevelSamples AtLeastAsWide(LevelSamples seen, LevelSamples present)
    {
        double least = present.Single.Variance * Math.Min(1, SamplesToShowTails(present.Single) / seen.Counts.Total);
        double factor = least / seen.Single.Variance;
        return !(factor > 1) ? seen
            : !double.IsFinite(factor) ? new LevelSamples(new SampleCounts(seen.Counts.Total), present.Single)
            : seen with
            {
                Single = seen.Single with { Variance = least },
                Replicate = seen.Replicate with { Variance = factor * seen.Replicate.Variance },
                Fit = seen.Fit is { } fit ? fit with { Jackknife = factor * fit.Jackknife } : null,
            };
    }

    /// <summary>Values that make a kurtosis κ come about once in κ samples, so fewer than this may miss them.</summary>
    private static double SamplesToShowTails(Scatter scatter) => UnseenEvent.RuleOfThree * scatter.Tails;
}
