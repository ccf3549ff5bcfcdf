using System.Numerics;
using HpMlmc.Analysis;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Shares plain samples and low-discrepancy points among the levels. A level takes replicates only where they save work.</summary>
/// <param name="isPilot">Whether the first samples are to show what the points gain. A warm-up is plain, since it may be all that a level needs.</param>
internal sealed class QuasiAllocator(bool isPilot) : IAllocator
{
    public LevelTarget AtLeast(LevelState? level, long samples)
    {
        LevelTarget target = level?.Sampled ?? new LevelTarget(0);
        long missing = Math.Max(0, samples - (level?.Samples ?? 0));
        if (isPilot && target.Replicates == 0 && missing >= 2 * LevelTarget.LeastReplicates)
        {
            long points = 1L << BitOperations.Log2((ulong)(missing / LevelTarget.LeastReplicates));
            return new LevelTarget(target.Plain + (missing % points), (int)(missing / points), points);
        }

        while (target.Replicates > 0 && target.Replicates * target.Points <= missing)
        {
            missing -= target.Replicates * target.Points;
            target = target with { Points = 2 * target.Points };
        }

        return target with { Plain = target.Plain + missing };
    }

    public IReadOnlyList<Allocation> Allocate(RunState state, IReadOnlyList<Goal> goals, IReadOnlyList<double> zeta)
    {
        LevelTarget[] Targets(Func<int, double> zetaOf) => [.. Search(state, goals, zetaOf).Select(counts => counts.ToTarget())];
        bool Adds(LevelTarget[] targets) => !targets.SequenceEqual(state.Levels.Select(level => level.Sampled));

        LevelTarget[] estimated = Targets(_ => 0);
        LevelTarget[] lower = Targets(_ => 1);

        // The budget was checked against the estimate, so no level may go beyond it.
        LevelTarget[] chosen = [.. Targets(level => zeta[level]).Zip(estimated, (bold, most) => bold.Total() <= most.Total() ? bold : most)];
        chosen = Adds(chosen) ? chosen : estimated;

        // Skipped samples can leave an error above its forecast.
        if (!Adds(chosen) && goals.FirstOrDefault(goal => !goal.IsSampled) is { } open)
        {
            int noisiest = open.Quantity.Corrections.Index().MaxBy(level => level.Item.ErrorVariance).Index;
            chosen[noisiest] = AtLeast(state.Levels[noisiest], 2 * state.Levels[noisiest].Samples);
        }

        return [.. chosen.Select((target, l) =>
        {
            long Finished(LevelTarget planned) => planned.Total() - state.Levels[l].Pooled.Skipped;

            long most = Finished(estimated[l]);
            return new Allocation(target, new SampleSize { Estimated = most, LowerBound = Math.Min(Math.Min(Finished(lower[l]), Finished(target)), most) });
        })];
    }

    public double[] Project(RunState state, IReadOnlyList<Goal> goals) =>
        [.. Search(state, goals, _ => 0).Zip(state.Levels, (counts, level) => counts.Total - level.Pooled.Skipped)];

    public bool WouldAddTo(RunState state, Goal goal, int level, double variance)
    {
        QuasiCounts[] sampled = Sampled(state);
        QuasiForecast[] forecasts = [.. sampled.Select((_, l) => new QuasiForecast(state, goal, l, 0, l == level ? variance : null))];
        return new QuasiSearch(forecasts, sampled).Find()[level] != sampled[level];
    }

    private static QuasiCounts[] Sampled(RunState state) => [.. state.Levels.Select(level => QuasiCounts.Of(level.Sampled))];

    /// <summary>Meets the goals in turn. The farthest goes first, since its samples mostly serve the others too.</summary>
    private static QuasiCounts[] Search(RunState state, IReadOnlyList<Goal> goals, Func<int, double> zeta) =>
        goals.OrderByDescending(goal => goal.Quantity.StatisticalError / goal.Tolerance).Aggregate(
            Sampled(state),
            (least, goal) => new QuasiSearch([.. least.Select((_, l) => new QuasiForecast(state, goal, l, zeta(l)))], least).Find());
}
