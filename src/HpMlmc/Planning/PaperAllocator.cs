using HpMlmc.ErrorModel;

namespace HpMlmc.Planning;

/// <summary>The paper's allocation: M̃ = ζ·(lower bound) + (1 − ζ)·M̂, for the goal that asks for most.</summary>
/// <param name="alpha">The probability α that a lower bound exceeds the optimal count.</param>
/// <param name="mostSamples">The most samples that a level may have.</param>
internal sealed class PaperAllocator(double alpha, long mostSamples) : IAllocator
{
    // Enough for counts and variances to agree within a few percent.
    private const int Rounds = 6;

    public IReadOnlyList<Allocation> Allocate(Standing standing, IReadOnlyList<double> zeta)
    {
        Goal[] open = [.. standing.Goals.Where(goal => !goal.IsSampled)];
        var sizes = (open.Length > 0 ? open : standing.Goals).Select(goal => Sizes(standing, goal)).ToArray();
        var allocations = new Allocation[standing.Terms.Count];
        for (int l = 0; l < allocations.Length; l++)
        {
            var level = standing.Terms[l];
            SampleSize[] asked = [.. sizes.Select(size => size[l]).DefaultIfEmpty()];
            var size = new SampleSize
            {
                Estimated = asked.Max(one => one.Estimated),
                LowerBound = asked.Max(one => one.LowerBound),
            };
            long chosen = size.Estimated - (long)(zeta[l] * (size.Estimated - size.LowerBound));
            long next = chosen > level.Samples ? chosen : size.Estimated;
            allocations[l] = new(standing.AtLeast(l, open.Length == 0 ? 0 : next), size);
        }

        // A step that is not worth an iteration goes beyond the estimate, since counts that just meet the tolerance
        // miss it again half the time.
        double added = standing.AddedWork(standing.Totals(allocations));
        if (open.Length > 0 && added < Tuning.SmallShare * standing.Work)
        {
            int noisiest = open[0].NoisiestTerm();
            for (int l = 0; l < allocations.Length; l++)
            {
                // Rounding can leave the error a hair above the tolerance with every count met.
                long least = standing.Terms[l].Samples + (added == 0 && l == noisiest ? 1 : 0);
                long beyond = Math.Min(
                    mostSamples,
                    (long)((1 + (Tuning.SmallShare / 2)) * allocations[l].Size!.Value.Estimated)
                );
                allocations[l] = allocations[l] with { Target = standing.AtLeast(l, Math.Max(least, beyond)) };
            }
        }

        return allocations;
    }

    public double[] Project(Standing standing)
    {
        var open = standing.Goals.Where(goal => !goal.IsSampled);
        double[] Counts(Goal goal) =>
            [
                .. SampleSizeOptimizer
                    .Counts(Statistics(standing, goal), goal.Allowed.Sampling)
                    .Zip(goal.Terms, (count, term) => count + term.Unusable.Total),
            ];
        double[][] counts = [.. open.Select(Counts)];
        double Most(TermCost level, int l) =>
            counts.Select(one => Math.Ceiling(one[l])).Append(level.Counts.Total).Max();
        return [.. standing.Terms.Select(Most)];
    }

    private SampleSize[] Sizes(Standing standing, Goal goal)
    {
        static SampleSize Beyond(SampleSize size, long unusable) =>
            new() { Estimated = size.Estimated + unusable, LowerBound = size.LowerBound + unusable };
        var sizes = SampleSizeOptimizer.ForError(Statistics(standing, goal), goal.Allowed.Sampling, alpha);
        return [.. sizes.Zip(goal.Terms, (size, term) => Beyond(size, (long)term.Unusable.Total))];
    }

    /// <summary>
    /// The figures for the optimizer. The doubt in a variance falls as the samples come in, so each variance is the one
    /// that holds at the count which it asks for.
    /// </summary>
    private static LevelStatistics[] Statistics(Standing standing, Goal goal)
    {
        double[] usable = [.. standing.Terms.Zip(goal.Terms, (cost, term) => cost.Counts.Total - term.Unusable.Total)];
        double[] totals = usable;
        for (int round = 0; ; round++)
        {
            var errors = goal.Errors(totals);
            LevelStatistics Of(TermCost level, int l) =>
                new()
                {
                    Samples = (long)usable[l],
                    Variance = errors[l].SampleVarianceAt(totals[l]),
                    ExcessKurtosis = errors[l].Seen.Single.Kurtosis - Scatter.NormalKurtosis,
                    Work = level.Work,
                    WorkDeviation = level.WorkDeviation,
                };
            LevelStatistics[] statistics = [.. standing.Terms.Select(Of)];
            if (round == Rounds)
            {
                return statistics;
            }

            // A count that is too high asks for one that is too low, so each round goes half the way.
            double[] asked = SampleSizeOptimizer.Counts(statistics, goal.Allowed.Sampling);
            double Between(TermCost level, int l) =>
                Math.Clamp(Math.Sqrt(totals[l]) * Math.Sqrt(asked[l]), usable[l], double.MaxValue);
            totals = [.. standing.Terms.Select(Between)];
        }
    }
}
