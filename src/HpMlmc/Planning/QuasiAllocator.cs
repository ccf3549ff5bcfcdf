using System.Numerics;
using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>
/// Shares plain samples and low-discrepancy points among the levels. A level takes replicates, or more points for a
/// polynomial that it has tried, only where they save work.
/// </summary>
/// <param name="isPilot">
/// Whether the first samples are to show what the points gain. A warm-up is plain, since it may be all that a level
/// needs.
/// </param>
internal sealed class QuasiAllocator(bool isPilot) : IAllocator
{
    // Fit points that fall short of their number by less than this factor are not worth an iteration.
    private const double LeastGrowth = 1.1;

    public LevelTarget AtLeast(LevelCost? level, long samples)
    {
        var target = level?.Sampled ?? new LevelTarget(0);
        long missing = Math.Max(0, samples - (level?.Samples ?? 0));
        if (isPilot && target.Replicates == 0 && missing >= 2 * LevelTarget.LeastReplicates)
        {
            long points = 1L << BitOperations.Log2((ulong)(missing / LevelTarget.LeastReplicates));
            return new LevelTarget(target.Plain + (missing % points), (int)(missing / points), points);
        }

        // Samples help most where the level has most of them.
        if (level is not null && target.FitPoints > Math.Max(target.Plain, target.Replicates * target.Points))
        {
            long fitted = Math.Clamp(level.MostFitPoints - target.FitPoints, 0, missing);
            (target, missing) = (target with { FitPoints = target.FitPoints + fitted }, missing - fitted);
        }

        while (target.Replicates > 0 && target.Replicates * target.Points <= missing)
        {
            missing -= target.Replicates * target.Points;
            target = target with { Points = 2 * target.Points };
        }

        return target with
        {
            Plain = target.Plain + missing,
        };
    }

    public IReadOnlyList<Allocation> Allocate(Standing standing, IReadOnlyList<double> zeta)
    {
        LevelTarget[] Targets(Func<int, double> zetaOf) =>
            [.. standing.Levels.Zip(Search(standing, zetaOf), (level, counts) => level.TargetOf(counts))];
        bool Adds(LevelTarget[] targets) => !targets.SequenceEqual(standing.Levels.Select(level => level.Sampled));

        var estimated = Targets(_ => 0);
        var lower = Targets(_ => 1);

        // The budget was checked against the estimate, so no level may go beyond it.
        LevelTarget[] chosen =
        [
            .. Targets(level => zeta[level]).Zip(estimated, (bold, most) => bold.Total() <= most.Total() ? bold : most),
        ];
        chosen = Adds(chosen) ? chosen : estimated;

        // Skipped samples can leave an error above its forecast.
        if (!Adds(chosen) && standing.Goals.FirstOrDefault(goal => !goal.IsSampled) is { } open)
        {
            int noisiest = open.NoisiestLevel();
            chosen[noisiest] = AtLeast(standing.Levels[noisiest], 2 * standing.Levels[noisiest].Samples);
        }

        return
        [
            .. chosen.Select(
                (target, l) =>
                {
                    long Finished(LevelTarget planned) => planned.Total() - standing.Levels[l].Skipped;

                    long most = Finished(estimated[l]);
                    long least = Math.Min(Math.Min(Finished(lower[l]), Finished(target)), most);
                    return new Allocation(target, new SampleSize { Estimated = most, LowerBound = least });
                }
            ),
        ];
    }

    public double[] Project(Standing standing) => [.. Search(standing, _ => 0).Select(counts => counts.Total)];

    /// <summary>
    /// Meets the goals in turn. The farthest goes first, since its samples mostly serve the others too.
    /// </summary>
    private static SampleCounts[] Search(Standing standing, Func<int, double> zeta)
    {
        SampleCounts[] least = [.. standing.Levels.Select(level => level.Counts)];
        foreach (var goal in standing.Goals.OrderByDescending(goal => goal.StatisticalError / goal.Allowed.Sampling))
        {
            QuasiForecast[] Forecasts(SampleCounts[] expected) =>
                QuasiForecast.Of(standing, goal, [.. expected.Select(counts => counts.Total)], zeta);
            SampleCounts[] Find(SampleCounts[] expected) =>
                goal.IsSampled ? least : new QuasiSearch(Forecasts(expected), least).Find();

            var first = Find(least);

            // If the base's estimate would rest on its fit, the fit must have enough points to meet a narrow feature,
            // however small its error looks.
            double fewest = Math.Min(FitTrial.FewestPoints(goal, level: 0), standing.Levels[0].MostFitPoints);
            if (fewest > LeastGrowth * least[0].FitPoints && Forecasts(first)[0].RestsOnFit(first[0]))
            {
                least[0] = least[0] with { FitPoints = Math.Ceiling(fewest) };
            }

            // Samples on one level also rule out rare events on the next, which a second search can count on.
            least = Find(first);
        }

        return least;
    }
}
