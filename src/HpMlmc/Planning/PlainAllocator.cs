using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>
/// The paper's allocation of independent samples: M̃ = ζ·(lower bound) + (1 − ζ)·M̂, for the goal that asks for most.
/// </summary>
/// <param name="alpha">The probability α that a lower bound exceeds the optimal count.</param>
/// <param name="mostSamples">The most samples that a level may have.</param>
internal sealed class PlainAllocator(double alpha, long mostSamples) : IAllocator
{
    // A step that adds less than this share of the work is not worth an iteration, so it goes to the estimate.
    private const double NearEnd = 0.03;

    // It goes a little further, since counts that just meet the tolerance miss it again half the time.
    private const double Margin = 1.005;

    // Enough for counts and variances to agree within a few percent.
    private const int Rounds = 6;

    public LevelTarget AtLeast(LevelCost? level, long samples) =>
        level is null
            ? new LevelTarget(samples)
            : level.Sampled with
            {
                Plain = level.Sampled.Plain + Math.Max(0, samples - level.Samples),
            };

    public IReadOnlyList<Allocation> Allocate(Standing standing, IReadOnlyList<double> zeta)
    {
        Goal[] open = [.. standing.Goals.Where(goal => !goal.IsSampled)];
        IReadOnlyList<SampleSize>[] sizes =
        [
            .. (open.Length > 0 ? open : standing.Goals).Select(goal =>
                SampleSizeOptimizer.ForError(Statistics(standing, goal), goal.Allowed.Sampling, alpha)
            ),
        ];
        var allocations = new Allocation[standing.Levels.Count];
        for (int l = 0; l < allocations.Length; l++)
        {
            var level = standing.Levels[l];
            SampleSize[] asked = [.. sizes.Select(size => size[l]).DefaultIfEmpty()];
            var size = new SampleSize
            {
                Estimated = asked.Max(one => one.Estimated),
                LowerBound = asked.Max(one => one.LowerBound),
            };
            long chosen = size.Estimated - (long)(zeta[l] * (size.Estimated - size.LowerBound));
            allocations[l] = new Allocation(
                AtLeast(
                    level,
                    open.Length == 0 ? 0
                        : chosen > level.Samples ? chosen
                        : size.Estimated
                ),
                size
            );
        }

        double added = standing.AddedWork(Allocation.Totals(standing, allocations));
        if (open.Length > 0 && added < NearEnd * standing.Work)
        {
            int noisiest = open[0].NoisiestLevel();
            for (int l = 0; l < allocations.Length; l++)
            {
                // Rounding can leave the error a hair above the tolerance with every count met.
                long least = standing.Levels[l].Samples + (added == 0 && l == noisiest ? 1 : 0);
                long beyond = Math.Min(mostSamples, (long)(Margin * allocations[l].Size!.Value.Estimated));
                allocations[l] = allocations[l] with { Target = AtLeast(standing.Levels[l], Math.Max(least, beyond)) };
            }
        }

        return allocations;
    }

    public double[] Project(Standing standing)
    {
        double[][] counts =
        [
            .. standing
                .Goals.Where(goal => !goal.IsSampled)
                .Select(goal => SampleSizeOptimizer.Counts(Statistics(standing, goal), goal.Allowed.Sampling)),
        ];
        return
        [
            .. standing.Levels.Select(
                (level, l) => counts.Select(count => Math.Ceiling(count[l])).Append(level.Counts.Total).Max()
            ),
        ];
    }

    /// <summary>
    /// The figures for the optimizer. The doubt in a variance falls as the samples come in, so each variance is the one
    /// that holds at the count which it asks for.
    /// </summary>
    private static LevelStatistics[] Statistics(Standing standing, Goal goal)
    {
        double[] totals = [.. standing.Levels.Select(level => level.Counts.Total)];
        for (int round = 0; ; round++)
        {
            var errors = goal.Errors(totals);
            LevelStatistics[] statistics =
            [
                .. standing.Levels.Select(
                    (level, l) =>
                        new LevelStatistics
                        {
                            Samples = (long)level.Counts.Total,
                            Variance = errors[l].SampleVarianceAt(totals[l]),
                            ExcessKurtosis = errors[l].Seen.Single.Kurtosis - Scatter.NormalKurtosis,
                            Work = level.Work,
                            WorkDeviation = level.WorkDeviation,
                        }
                ),
            ];
            if (round == Rounds)
            {
                return statistics;
            }

            // A count that is too high asks for one that is too low, so each round goes half the way.
            double[] asked = SampleSizeOptimizer.Counts(statistics, goal.Allowed.Sampling);
            totals =
            [
                .. standing.Levels.Select(
                    (level, l) =>
                        Math.Clamp(Math.Sqrt(totals[l]) * Math.Sqrt(asked[l]), level.Counts.Total, double.MaxValue)
                ),
            ];
        }
    }
}
