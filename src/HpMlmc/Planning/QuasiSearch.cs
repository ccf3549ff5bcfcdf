using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>
/// Finds counts that meet one goal for little work, among plain samples, replicates of 2^m points, and the points of a
/// fit.
/// </summary>
/// <param name="levels">Each level's forecast.</param>
/// <param name="least">The counts that each level has or is already promised.</param>
internal sealed class QuasiSearch(IReadOnlyList<QuasiForecast> levels, IReadOnlyList<SampleCounts> least)
{
    // Aiming below the limit spares the iterations that would only make up for noise.
    private const double Aim = 0.9;

    // Each replicate keeps moments of its own, in memory and on disk.
    private const int MostReplicates = 64;

    private readonly SampleCounts[] _counts = [.. least];

    public SampleCounts[] Find()
    {
        (SampleCounts Counts, double Yield)[] steps = [.. _counts.Select((_, level) => BestStep(level))];
        while (Variance() > Aim)
        {
            int best = steps.Index().MaxBy(step => step.Item.Yield).Index;
            _counts[best] = steps[best].Counts;
            steps[best] = BestStep(best);
        }

        // A doubling overshoots, so each level gives back what it can, the costliest first.
        foreach (
            int level in Enumerable
                .Range(0, levels.Count)
                .OrderByDescending(l => (_counts[l].Total - least[l].Total) * levels[l].Work)
        )
        {
            double allowed = levels[level].VarianceAt(_counts[level]) + Math.Max(0, Aim - Variance());
            _counts[level] = Within(level, allowed).Prepend(_counts[level]).MinBy(counts => counts.Total);
        }

        return _counts;
    }

    /// <summary>
    /// The least whole number from a range at which a condition holds that stays true above it, or else the range's
    /// end.
    /// </summary>
    private static double First(double low, double high, Func<double, bool> holds)
    {
        while (high - low > 1e-9 * high)
        {
            double middle = Math.Floor((low + high) / 2);
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return high;
    }

    private double Variance() => levels.Select((level, l) => level.VarianceAt(_counts[l])).Sum();

    /// <summary>
    /// More plain samples, more points or more fit points, whichever cuts the variance most for its work, and that
    /// ratio.
    /// </summary>
    private (SampleCounts Counts, double Yield) BestStep(int level)
    {
        var now = _counts[level];
        double variance = levels[level].VarianceAt(now);
        if (variance == 0)
        {
            return (now, 0);
        }

        // More points take the place of the plain samples that are not drawn yet, and may even cost less.
        SampleCounts[] steps =
        [
            now with
            {
                Plain = now.Plain + Math.Ceiling(now.Total / 4),
            },
            Doublings(level, now.Points).First(counts => levels[level].VarianceAt(counts) < variance),
            now with
            {
                FitPoints = Math.Min(now.FitPoints + Math.Ceiling(now.FitPoints / 4), MostFitPoints(level)),
            },
        ];
        return steps
            .Select(counts =>
                (
                    counts,
                    Yield: (variance - levels[level].VarianceAt(counts))
                        / (Math.Max(counts.Total - now.Total, 0.5) * levels[level].Work)
                )
            )
            .MaxBy(step => step.Yield);
    }

    /// <summary>
    /// The least counts of each kind that keep a level's variance within a bound, as far as they could save work.
    /// </summary>
    private IEnumerable<SampleCounts> Within(int level, double allowed)
    {
        bool Suffices(SampleCounts counts) => levels[level].VarianceAt(counts) <= allowed;

        var floor = least[level];
        double most = _counts[level].Total;
        var replicated = Doublings(level, floor.Points / 2).TakeWhile(counts => counts.Total < most);

        // Replicates cannot be taken back, and points cut the variance faster. So a level starts with the fewest.
        if (floor.Replicates > 0)
        {
            replicated = replicated.Select(counts =>
                counts with
                {
                    Replicates = (int)First(counts.Replicates, Math.Max(counts.Replicates, MostReplicates), r =>
                        Suffices(counts with { Replicates = (int)r })
                    ),
                }
            );
        }

        double fitted = First(floor.FitPoints, MostFitPoints(level), n => Suffices(floor with { FitPoints = n }));
        return replicated
            .Append(floor with { FitPoints = fitted })
            .Prepend(floor with { Plain = First(floor.Plain, most, plain => Suffices(floor with { Plain = plain })) })
            .Where(Suffices);
    }

    /// <summary>Only a polynomial that has begun to fit can tell what more points would gain.</summary>
    private double MostFitPoints(int level) =>
        Math.Max(least[level].FitPoints, levels[level].Error.Seen.IsFitting ? levels[level].Cost.MostFitPoints : 0);

    /// <summary>The level's least counts with ever more points, from twice a number on.</summary>
    private IEnumerable<SampleCounts> Doublings(int level, double points)
    {
        int replicates = Math.Max(least[level].Replicates, LevelTarget.LeastReplicates);
        for (double next = Math.Max(2, 2 * points); double.IsFinite(next); next *= 2)
        {
            yield return least[level] with
            {
                Replicates = replicates,
                Points = next,
            };
        }
    }
}
