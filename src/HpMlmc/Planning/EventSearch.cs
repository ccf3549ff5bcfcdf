using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>
/// A check before a run stops. A level that has shown only one value, or only one or two events, gives no
/// scale for its error: the next event may be of any size. So it is sampled until it has met a few.
/// </summary>
internal static class EventSearch
{
    // A level's samples grow by this factor an iteration. A last step that is much smaller is not worth one.
    private const int Growth = 3;
    private const double LeastGrowth = 1.1;

    // A level gives up when it has cost as much as so many samples of level 0.
    private const long MostSamples = 1000;

    private const int FewestEvents = 3;

    public static Purchase Next(Standing standing, IAllocator allocator, Budget budget)
    {
        // A statistic that is constant while others vary is not searched, unless it may be an event's indicator. That
        // is searched on level 0 alone, which is the cheapest.
        Goal[] varying = [.. standing.Varying];
        bool IsSearched(int level) =>
            (varying.Length > 0 ? varying : standing.Goals).Any(goal => HasNoScale(goal.Levels[level]))
            || (level == 0 && standing.Goals.Any(goal => goal.Levels[0].LooksLikeIndicator));

        double Samples(LevelCost level, int l)
        {
            double affordable = Math.Round(MostSamples * Math.Min(1, standing.Levels[0].Work / level.Work));
            return IsSearched(l) ? Math.Min(Growth * level.Samples, affordable) : 0;
        }

        return Purchase.Check(standing, allocator, budget, LeastGrowth, Samples);
    }

    // Where n of M samples are events, the kurtosis is about M/n.
    private static bool HasNoScale(LevelSamples level) =>
        level.IsFlat || level.Single.Kurtosis > Math.Max(Scatter.KurtosisOfEvents, level.Counts.Total / FewestEvents);
}
