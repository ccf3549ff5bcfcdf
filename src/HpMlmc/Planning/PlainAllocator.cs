using HpMlmc.Analysis;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>The paper's allocation of independent samples: M̃ = ζ·(lower bound) + (1 − ζ)·M̂, for the quantity that asks for most.</summary>
internal sealed class PlainAllocator : IAllocator
{
    private const double NearEnd = 0.03;
    private const double Margin = 1.005;

    public LevelTarget AtLeast(LevelState? level, long samples) =>
        level is null ? new LevelTarget(samples) : level.Sampled with { Plain = level.Sampled.Plain + Math.Max(0, samples - level.Samples) };

    public IReadOnlyList<Allocation> Allocate(RunState state, IReadOnlyList<Goal> goals, IReadOnlyList<double> zeta)
    {
        IReadOnlyList<SampleSize>[] sizes =
            [.. goals.Select(goal => SampleSizeOptimizer.Optimize(goal.Quantity.Statistics, goal.Tolerance, state.Study.Options.Alpha))];
        Goal[] open = [.. goals.Where(goal => !goal.IsSampled)];
        var allocations = new Allocation[state.Levels.Count];
        for (int l = 0; l < allocations.Length; l++)
        {
            LevelState level = state.Levels[l];
            SampleSize[] asked = [.. sizes.Where((_, g) => open.Length == 0 || !goals[g].IsSampled).Select(size => size[l]).DefaultIfEmpty()];
            var size = new SampleSize { Estimated = asked.Max(one => one.Estimated), LowerBound = asked.Max(one => one.LowerBound) };
            long chosen = size.Estimated - (long)(zeta[l] * (size.Estimated - size.LowerBound));
            allocations[l] = new Allocation(AtLeast(level, open.Length == 0 ? 0 : chosen > level.Samples ? chosen : size.Estimated), size);
        }

        // So small a step is not worth an iteration, so it goes to the estimate, and a little further: counts that just
        // meet the tolerance miss it again half the time.
        double added = allocations.Zip(state.Levels, (allocation, level) => (allocation.Target.Plain - level.Sampled.Plain) * level.Work).Sum();
        if (open.Length > 0 && added < NearEnd * state.TotalWork)
        {
            int noisiest = open[0].Quantity.Corrections.Index().MaxBy(level => level.Item.ErrorVariance).Index;
            for (int l = 0; l < allocations.Length; l++)
            {
                // Rounding can leave the error a hair above the tolerance with every count met.
                long least = state.Levels[l].Samples + (added == 0 && l == noisiest ? 1 : 0);
                long most = state.Study.Options.MaxSamples ?? long.MaxValue;
                allocations[l] = allocations[l] with { Target = AtLeast(state.Levels[l], Math.Max(least, Math.Min(most, (long)(Margin * allocations[l].Size!.Value.Estimated)))) };
            }
        }

        return allocations;
    }

    public double[] Project(RunState state, IReadOnlyList<Goal> goals)
    {
        double[][] counts = [.. goals.Where(goal => !goal.IsSampled).Select(goal => SampleSizeOptimizer.Counts(goal.Quantity.Statistics, goal.Tolerance))];
        return [.. state.Levels.Select((level, l) => counts.Select(count => Math.Ceiling(count[l])).Append(level.Samples).Max())];
    }

    public bool WouldAddTo(RunState state, Goal goal, int level, double variance)
    {
        LevelStatistics[] levels = [.. goal.Quantity.Statistics];
        levels[level] = levels[level] with { Variance = variance };
        return SampleSizeOptimizer.Counts(levels, goal.Tolerance)[level] > levels[level].Samples;
    }
}
