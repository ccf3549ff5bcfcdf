using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>
/// The last purchase before a run stops. A level that has shown only one value, or only one or two events, gives no
/// scale for its error: the next event may be of any size. So it is sampled until it has met a few. A level that
/// scatters far less than the one below is searched too, since that one's scatter may have drowned a jump.
/// </summary>
internal static class EventSearch
{
    // A level's samples grow by this factor an iteration. A last step that is much smaller is not worth one.
    private const int Growth = 3;
    private const double LeastGrowth = 1.1;

    // A level gives up when it has cost as much as so many samples of level 0.
    private const long MostSamples = 1000;

    private const int FewestEvents = 3;

    // A variance has fallen suddenly if it is below this share of the one below. A second-order scheme gives 1/16.
    private const double SuddenFall = 0.01;

    // Methods of high order fall like that with no jump, so such a level takes only this share of the run's work.
    private const double WorkAfterFall = 0.12;

    public static Purchase Next(Standing standing, IAllocator allocator, long? sampleLimit)
    {
        // One constant statistic beside others is merely constant. If it may be an event, the cheapest level looks.
        Goal[] varying = [.. standing.Goals.Where(goal => !goal.IsConstant)];
        bool IsSearched(int level) =>
            (varying.Length > 0 ? varying : standing.Goals).Any(goal => HasNoScale(goal.Levels[level]))
            || (level == 0 && standing.Goals.Any(goal => goal.Levels[0].LooksLikeIndicator));

        double Samples(LevelCost level, int l)
        {
            double Within(double wanted, double work)
            {
                double most = Math.Min(
                    Math.Round(work / level.Work),
                    Math.Min(sampleLimit ?? MostSamples, MostSamples)
                );
                return most > LeastGrowth * level.Samples ? Math.Min(wanted, most) : 0;
            }

            return Math.Max(
                IsSearched(l) ? Within(Growth * level.Samples, MostSamples * standing.Levels[0].Work) : 0,
                varying.Any(goal => FallsSuddenly(goal.Levels, l))
                    ? Within(MostSamples, WorkAfterFall * standing.Work)
                    : 0
            );
        }

        return Purchase.AtLeast(standing, allocator, Samples);
    }

    // Level 0 is no correction, and the error model already takes its scatter as a warning.
    private static bool FallsSuddenly(IReadOnlyList<LevelSamples> levels, int level) =>
        level >= 2
        && !levels[level].IsLeftOut
        && levels[level].Single.Variance < SuddenFall * levels[level - 1].Single.Variance;

    // Where n of M samples are events, the kurtosis is about M/n.
    private static bool HasNoScale(LevelSamples level) =>
        level.IsFlat || level.Single.Kurtosis > Math.Max(Scatter.KurtosisOfEvents, level.Counts.Total / FewestEvents);
}
