using HpMlmc.ErrorModel;

namespace HpMlmc.Planning.Rules;

/// <summary>
/// A check before a run stops. A level that has shown only one value, or only one or two events, gives no
/// scale for its error: the next event may be of any size. So it is sampled until it has met a few.
/// </summary>
internal static class EventSearch
{
    public static Purchase Next(Situation run)
    {
        var standing = run.Standing;

        // A statistic that is constant while others vary is not searched, unless it may be an event's indicator. That
        // is searched on level 0 alone, which is the cheapest.
        Goal[] varying = [.. standing.Varying];
        bool IsSearched(int level) =>
            (varying.Length > 0 ? varying : standing.Goals).Any(goal => HasNoScale(goal.Terms[level]))
            || (level == 0 && standing.Goals.Any(goal => goal.Terms[0].LooksLikeIndicator));

        double Samples(TermCost level, int l)
        {
            double affordable = Math.Round(Tuning.LookSamples * Math.Min(1, standing.Terms[0].Work / level.Work));
            double forSwitches =
                l == 0 && !standing.Goals.All(goal => goal.IsFitted)
                    ? Math.Ceiling(Tuning.Visits / run.Study.RarestSwitch)
                    : 0;
            return Math.Max(forSwitches, IsSearched(l) ? Math.Min(Tuning.Growth * level.Samples, affordable) : 0);
        }

        return Purchase.Check(standing, run.Budget, Samples);
    }

    // Where n of M samples are events, the kurtosis is about M/n.
    private static bool HasNoScale(TermSamples level) =>
        level.IsFlat
        || level.Single.Kurtosis
            > Math.Max(Tuning.KurtosisOfEvents, (level.Counts.Total + level.Borrowed) / UnseenEvent.RuleOfThree);
}
