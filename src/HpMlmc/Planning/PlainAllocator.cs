using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>The paper's allocation of independent samples: M̃ = ζ·(lower bound) + (1 − ζ)·M̂, for the quantity that asks for most.</summary>
internal sealed class PlainAllocator : IAllocator
{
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

        // Rounding can leave the error a hair above the tolerance with every count met.
        if (open.Length > 0 && allocations.Select((allocation, l) => allocation.Target == state.Levels[l].Sampled).All(same => same))
        {
            int noisiest = open[0].Quantity.Corrections.Index().MaxBy(level => level.Item.ErrorVariance).Index;
            allocations[noisiest] = allocations[noisiest] with { Target = AtLeast(state.Levels[noisiest], state.Levels[noisiest].Samples + 1) };
        }

        return allocations;
    }

    public double[] Project(RunState state, IReadOnlyList<Goal> goals)
    {
        double[][] counts = [.. goals.Where(goal => !goal.IsSampled).Select(goal => SampleSizeOptimizer.Counts(goal.Quantity.Statistics, goal.Tolerance))];
        return [.. state.Levels.Select((level, l) => counts.Select(count => Math.Ceiling(count[l])).Append(level.Samples).Max())];
    }
}
